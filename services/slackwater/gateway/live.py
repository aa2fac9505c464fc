"""The gateway's view of each plant: its state from the log, and the latest results of every stage."""

import asyncio
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import NoReturn

import structlog
from starlette.exceptions import HTTPException

from slackwater.bus.connection import Bus, BusError
from slackwater.bus.log import append_events, head_of_log
from slackwater.bus.log_follower import LogFollower
from slackwater.bus.records import Clock
from slackwater.bus.results import ResultsFollower
from slackwater.plant.events import Event
from slackwater.results.plan import RESULT_TYPES, Plan, assemble
from slackwater.values import did_you_mean

LONGEST_WAIT = 10.0
"""Seconds for which a request waits for others to catch up, before it is told to ask again."""

_LOOK_FOR_PLANTS_EVERY = 2.0

log = structlog.get_logger()


class LivePlant:
    def __init__(self, bus: Bus, name: str, clock: Clock) -> None:
        self.name, self.clock = name, clock
        self.log = LogFollower(bus, name, clock)
        self.stages = ResultsFollower(bus, name)
        self.bus = bus

    @contextmanager
    def calling(self, listener: Callable[[], None]) -> Iterator[None]:
        """Has the listener called after each change of the log or the results."""
        for follower in (self.log, self.stages):
            follower.listeners.append(listener)
        try:
            yield
        finally:
            for follower in (self.log, self.stages):
                follower.listeners.remove(listener)

    async def store(self, events: Sequence[Event]) -> int:
        return await append_events(self.bus, self.name, events)

    async def plan(self) -> Plan:
        return assemble(await self.log.state(), self.stages.results)

    async def catch_up(self, *stages: str) -> None:
        """Waits until this view, and the results of these stages, reflect all that the log holds now."""
        head = await head_of_log(self.bus, self.name)
        try:
            async with asyncio.timeout(LONGEST_WAIT):
                await self.log.reached(head)
                if stages:
                    await self.stages.reached(head, *stages)
        except TimeoutError:
            behind = [stage for stage in RESULT_TYPES if stage in stages and self.stages.position(stage) < head]
            _ask_again(f"still catching up with the log: {', '.join(behind) or 'the gateway'}")


class LivePlants:
    """Follows every plant that has a log, whoever defined it."""

    def __init__(self, bus: Bus, clock: Clock) -> None:
        self.bus = bus
        self.on_loaded: list[Callable[[LivePlant], None]] = []
        self._clock = clock
        self._loading: dict[str, asyncio.Task[LivePlant]] = {}
        self._plants: list[LivePlant] = []

    @property
    def loaded(self) -> list[LivePlant]:
        return [task.result() for _, task in sorted(self._loading.items()) if task.done() and not task.exception()]

    async def get(self, name: str) -> LivePlant | None:
        if name not in self._loading:
            await self.look_for_plants()
        if (loading := self._loading.get(name)) is None:
            return None
        if not loading.done() and not (await asyncio.wait([loading], timeout=LONGEST_WAIT))[0]:
            _ask_again("still catching up with the log: the gateway")
        return loading.result()

    async def look_for_plants(self) -> list[str]:
        names = await self.bus.plants()
        for name in names:
            if name not in self._loading:
                self._loading[name] = asyncio.create_task(self._load(name))
        return names

    async def follow(self) -> None:
        """Until it is cancelled."""
        try:
            while True:
                try:
                    await self.look_for_plants()
                except BusError as error:
                    log.warning("cannot list the plants", cause=str(error))
                await asyncio.sleep(_LOOK_FOR_PLANTS_EVERY)
        finally:
            for loading in self._loading.values():
                loading.cancel()
            await asyncio.gather(*(follower.stop() for plant in self._plants for follower in (plant.log, plant.stages)))

    async def _load(self, name: str) -> LivePlant:
        plant = LivePlant(self.bus, name, self._clock)
        self._plants.append(plant)
        await asyncio.gather(plant.log.start(), plant.stages.start())
        for listener in self.on_loaded:
            listener(plant)
        return plant


def unknown(kind: str, name: str, known: Sequence[str]) -> NoReturn:
    raise HTTPException(404, f"there is no {kind} {name!r:.210}{did_you_mean(name, known)}")


def _ask_again(cause: str) -> NoReturn:
    raise HTTPException(503, cause, {"Retry-After": "1"})
