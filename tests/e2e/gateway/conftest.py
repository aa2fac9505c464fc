"""One running system serves all these tests. Each has a plant of its own in it."""

import itertools
from urllib.parse import quote

import httpx
import pytest

from slackwater.client import Client
from tests.e2e.gateway.bakery import bakery
from tests.running import PATIENCE, running

_numbers = itertools.count(1)


@pytest.fixture(scope="session")
def system(tmp_path_factory):
    with running(tmp_path_factory.mktemp("system"), []) as system:
        yield system


@pytest.fixture
def name():
    return f"bakery-{next(_numbers)}"


@pytest.fixture
def client(system, name):
    with Client(system.url, name, patience=PATIENCE) as client:
        client.apply(bakery(name))
        yield client


@pytest.fixture
def http(system, client, name):
    """Takes the rest of a route of the test's plant."""
    with httpx.Client(
        base_url=f"{system.url}/v1/plants/{quote(name, safe='')}", timeout=PATIENCE, trust_env=False
    ) as http:
        yield http
