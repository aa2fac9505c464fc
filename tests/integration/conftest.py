import itertools
import signal

import pytest

from slackwater.bus.connection import Bus
from tests.brokers import PATIENCE, Broker

_numbers = itertools.count(1)


@pytest.fixture(autouse=True)
def no_endless_wait():
    before = signal.signal(signal.SIGALRM, lambda *_: pytest.fail("what the test waits for did not happen"))
    signal.alarm(2 * PATIENCE)
    yield
    signal.alarm(0)
    signal.signal(signal.SIGALRM, before)


@pytest.fixture(scope="module")
def broker(tmp_path_factory):
    with Broker(tmp_path_factory.mktemp("nats")) as broker:
        yield broker


@pytest.fixture
async def bus(broker):
    async with await Bus.connect(broker.url, patience=PATIENCE) as bus:
        yield bus


@pytest.fixture
def name():
    """Of a plant that no other test uses."""
    return f"plant{next(_numbers)}"
