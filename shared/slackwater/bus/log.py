"""Writes to a plant's log. A position is the sequence number of a message in it."""

import asyncio
from collections.abc import Iterable
from itertools import islice

from slackwater.bus.connection import Bus, Overtaken
from slackwater.bus.streams import log_stream
from slackwater.bus.subjects import subject
from slackwater.plant.definition import Plant
from slackwater.plant.events import Event

_IN_FLIGHT = 64


async def define_plant(bus: Bus, plant: Plant) -> int:
    """Returns the position of the definition, which is an earlier one if nothing has changed."""
    await bus.create_streams(plant.name)
    where, body = subject(plant.name, "definition"), plant.to_json().encode()
    while True:
        current = await bus.latest(log_stream(plant.name), where)
        if current and current.body == body:
            return current.sequence
        try:
            return await bus.store(where, body, replaces=current.sequence if current else 0)
        except Overtaken:
            await asyncio.sleep(0.05)


async def append_events(bus: Bus, plant: str, events: Iterable[Event]) -> int:
    """Returns the last position once every event is on disk. After a `BusError`, it is safe to send them all again."""
    position, rest = 0, iter(events)
    while some := list(islice(rest, _IN_FLIGHT)):
        storing = (bus.store(subject(plant, "events", event.asset), event.to_json().encode()) for event in some)
        position = max(await asyncio.gather(*storing))
    return position


async def head_of_log(bus: Bus, plant: str) -> int:
    return await bus.last_sequence(log_stream(plant))
