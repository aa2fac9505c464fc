"""From a failure to its opportunity alert, in a whole system that is replanning, beside a bare relay.

`slackwater up` runs 1,000 assets of 20 jobs on the wall clock. One client publishes 100 events a second at fixed times,
a tenth of them failures. Latency runs from when a failure was due to be sent until that client hears its alert. A
failure with no work worth offering raises no alert, and is left out.

The relay is a process that answers each failure in the log with one message in the alert stream. It gets the same
events, server settings and streams, and has the machine to itself.

A virtual machine's host may hold back its processors, which ruins a tail. The row says how much Linux saw withheld.
"""

import asyncio
import json
import multiprocessing
import tempfile
import time
from itertools import count, islice
from pathlib import Path

import nats
import numpy as np
from nats.aio.msg import Msg
from numpy.typing import NDArray

from benchmarks.row import Row, spoken
from benchmarks.works import happenings, works
from slackwater.bus.connection import Bus
from slackwater.bus.streams import log_stream
from slackwater.plant.definition import Plant
from slackwater.plant.times import parse_time
from tests.brokers import Broker, until
from tests.running import running

MACHINES, RATE, SECONDS = 1000, 100, 45
EVENTS, ALERTS = "slackwater.works.events", "slackwater.works.alerts.opportunity"


def measure() -> list[Row]:
    plant = works(MACHINES, time.time())
    with tempfile.TemporaryDirectory() as folder, Broker(Path(folder)) as broker:
        bare = asyncio.run(_relayed(broker.url, plant))
    with tempfile.TemporaryDirectory() as folder, running(Path(folder), [], clock="wall") as system:
        system.client.apply(plant)
        system.plan()
        before = _processor_ticks()
        ours = asyncio.run(_latencies(system.nats_url, plant))
        ticks = _processor_ticks() - before
    (p50, p99), (bare_p50, bare_p99) = np.percentile(ours, [50, 99]), np.percentile(bare, [50, 99])
    return [
        Row(
            f"Event to opportunity alert: {MACHINES:,} assets, {RATE} events a second, replanning under way",
            f"p50 {spoken(p50)}, p99 {spoken(p99)}",
            f"bare relay p50 {spoken(bare_p50)}, p99 {spoken(bare_p99)}",
            f"p99 {p99 / bare_p99:.1f} times; {len(ours)} of {len(bare)} failures were opportunities; "
            f"the host withheld {ticks[-1] / ticks.sum():.1%}",
            "p99 within 5 times",
            bool(p99 <= 5 * bare_p99),
        )
    ]


def _processor_ticks() -> NDArray[np.int64]:
    """By use, since the machine started. The last are those stolen."""
    return np.array(Path("/proc/stat").read_text().split()[1:9], dtype=np.int64)


async def _latencies(url: str, plant: Plant) -> list[float]:
    failed: dict[str, float] = {}
    heard: dict[str, float] = {}

    async def hear(message: Msg) -> None:
        heard[json.loads(message.data)["id"].rpartition("/")[2]] = time.time()

    async with await nats.connect(url) as client, asyncio.TaskGroup() as sending:
        await client.subscribe(ALERTS, cb=hear)
        start = time.time() + 0.1
        for event in islice(happenings(plant, (start + n / RATE for n in count())), RATE * SECONDS):
            due = parse_time(event["at"])
            await asyncio.sleep(due - time.time())
            if "failure" in event:
                failed[event["id"]] = due
            sending.create_task(client.jetstream().publish(f"{EVENTS}.{event['asset']}", json.dumps(event).encode()))
        await asyncio.sleep(2)
    return [heard[failure] - due for failure, due in failed.items() if failure in heard]


async def _relayed(url: str, plant: Plant) -> list[float]:
    relay = multiprocessing.get_context("spawn").Process(target=_relay, args=(url,))
    async with await Bus.connect(url) as bus:
        await bus.create_streams(plant.name)
        relay.start()
        try:
            await until(lambda: bus.jetstream.consumers_info(log_stream(plant.name)))
            return await _latencies(url, plant)
        finally:
            relay.kill()


def _relay(url: str) -> None:
    async def serve() -> None:
        jetstream = (await nats.connect(url)).jetstream()
        async for message in (await jetstream.subscribe(f"{EVENTS}.>", ordered_consumer=True)).messages:
            if "failure" in json.loads(message.data):
                await jetstream.publish(ALERTS, message.data)

    asyncio.run(serve())
