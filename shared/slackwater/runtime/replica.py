"""One process of a service: it finds the plants, and plans its share of them."""

import asyncio
from contextlib import suppress

import structlog
from nats.aio.msg import Msg

from slackwater.bus.connection import Bus, BusError
from slackwater.bus.leases import Leases
from slackwater.bus.log_follower import LogFollower
from slackwater.bus.subjects import ANY_DEFINITION
from slackwater.runtime import metrics
from slackwater.runtime.plant_runner import PlantRunner
from slackwater.runtime.service import Service
from slackwater.runtime.settings import Settings
from slackwater.runtime.workers import Workers

_PLANTS_AT_ONCE = 4
_RENEWALS_IN_A_LEASE = 5

log = structlog.get_logger()


class Replica:
    def __init__(self, service: Service, bus: Bus, settings: Settings) -> None:
        self._service, self._bus, self._settings = service, bus, settings
        self._workers = {stage.name: Workers(stage.name, _PLANTS_AT_ONCE) for stage in service.stages}
        self._running: dict[str, tuple[PlantRunner, asyncio.Task[None]]] = {}
        self._defined = asyncio.Event()

    def log_of(self, plant: str) -> LogFollower | None:
        """If this replica plans the plant, and has caught up."""
        return self._running[plant][0].log if plant in self._running else None

    async def run(self, name: str) -> None:
        leases = Leases(self._bus, self._service.name, name, self._settings.lease)
        await self._bus.client.subscribe(ANY_DEFINITION, cb=self._on_definition)
        try:
            while True:
                self._defined.clear()
                try:
                    await leases.renew(await self._bus.plants())
                except BusError as error:
                    log.warning("trying again", cause=str(error))
                await self._keep_only(leases.held)
                for plant in leases.held - self._running.keys():
                    runner = PlantRunner(plant, self._service, self._bus, self._settings)
                    self._running[plant] = runner, asyncio.create_task(runner.run(leases, self._workers))
                metrics.PLANTS.set(len(self._running))
                with suppress(TimeoutError):
                    async with asyncio.timeout(leases.seconds / _RENEWALS_IN_A_LEASE):
                        await self._defined.wait()
        finally:
            await self._keep_only(set())
            with suppress(TimeoutError):
                await asyncio.wait_for(leases.leave(), 1)

    async def _keep_only(self, plants: set[str]) -> None:
        for plant in self._running.keys() - plants:
            _, task = self._running.pop(plant)
            task.cancel()
            await asyncio.wait([task])
            log.info("gave up the plant", plant=plant)

    async def _on_definition(self, _: Msg) -> None:
        self._defined.set()
