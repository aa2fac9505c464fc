"""Records what this release stores: `python -m tests.stored.record tests/stored/VERSION`.

The folder holds a plant file and its events. This adds the data folder of a system that was sent them,
and a backup of it. Record a new folder when a format changes, and never touch that of a release.
"""

import asyncio
import sys
import tarfile
import tempfile
from pathlib import Path

from google.protobuf import json_format

from slackwater.bus.connection import Bus
from slackwater.bus.log_follower import LogFollower
from slackwater.bus.subjects import subject
from slackwater.files.event_file import read_events
from slackwater.files.plant_file import read_plant
from slackwater.v1.events_pb2 import Event
from tests.running import running


async def send(url, plant, events):
    """JSON and protobuf in turn, then a message that is refused. A snapshot follows."""
    async with await Bus.connect(url) as bus:
        for number, event in enumerate(events):
            as_json = event.to_json()
            body = json_format.Parse(as_json, Event()).SerializeToString() if number % 2 else as_json.encode()
            await bus.store(subject(plant, "events", event.asset), body)
        await bus.store(subject(plant, "events", "press"), b"nonsense")
        async with LogFollower(bus, plant, "events") as log:
            await log.save_snapshot()


def record(sample, scratch):
    plant = read_plant(sample / "plant.yaml")
    with running(scratch, sample / "plant.yaml") as system:
        asyncio.run(send(system.nats_url, plant.name, read_events(sample / "events.jsonl", plant)))
        system.plan()
        system.command("backup", sample / "plants.backup").check_returncode()
    with tarfile.open(sample / "data.tar.xz", "w:xz") as archive:
        archive.add(scratch / "data/nats/jetstream", "jetstream")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        record(Path(sys.argv[1]), Path(scratch))
