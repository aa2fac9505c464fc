"""What each RPC of a service does, on plain data. Its name says which kind it is."""

from collections.abc import AsyncGenerator, Awaitable, Callable
from contextlib import aclosing
from functools import partial
from typing import Any

from slackwater.bus.alerts import watch_alerts
from slackwater.bus.connection import Bus
from slackwater.bus.log_follower import LogFollower
from slackwater.bus.results import ResultsFollower, latest_result, watch_results
from slackwater.calculators import Calculator
from slackwater.runtime.access import Grant
from slackwater.runtime.replica import Replica
from slackwater.runtime.service import Service
from slackwater.runtime.settings import Settings
from slackwater.runtime.workers import Workers
from slackwater.stages import Query
from slackwater.values import InputError, Value, did_you_mean, parse

Data = dict[str, Any]
Single = Callable[[Data, Grant], Awaitable[Value]]
Stream = Callable[[Data, Grant], AsyncGenerator[Data]]

_QUESTIONS_AT_ONCE = 4
_LONGEST_NAME = 201
"""One more than any asset has. NATS hangs up on a very long subject."""


class UnknownError(InputError):
    """There is no such plant, or no result for the asset."""


class Answers:
    def __init__(self, service: Service, bus: Bus, settings: Settings, replica: Replica) -> None:
        self._bus, self._clock, self._replica = bus, settings.clock, replica
        self._workers = Workers("rpc", _QUESTIONS_AT_ONCE)
        self.single: dict[str, Single] = {
            **{calculator.rpc: partial(self._calculate, calculator) for calculator in service.calculators},
            **{query.rpc: partial(self._ask, query) for query in service.queries},
            **{f"Get{stage.name.title()}": partial(self._get, stage.name) for stage in service.stages},
        }
        self.streams: dict[str, Stream] = {
            **{f"Watch{stage.name.title()}": partial(self._watch, stage.name) for stage in service.stages},
            "WatchAlerts": self._watch_alerts,
        }

    async def _calculate(self, calculator: Calculator, request: Data, _: Grant) -> Value:
        return await self._workers.run(partial(calculator.answer, request))

    async def _ask(self, query: Query, request: Data, grant: Grant) -> Value:
        """A replica that does not plan the plant reads its log for the occasion."""
        plant = await self._plant_in(request, grant)
        if follower := self._replica.log_of(plant):
            state = await follower.state()
        else:
            async with LogFollower(self._bus, plant, self._clock) as follower:
                state = await follower.state()
        question = parse(query.request, request, zone=state.plant.zone)
        async with ResultsFollower(self._bus, plant) as latest:
            results = latest.results
        return await self._workers.run(partial(query.answer, state, results, question))

    async def _get(self, stage: str, request: Data, grant: Grant) -> Value:
        plant, asset = await self._plant_in(request, grant), request["asset"]
        if not asset:
            raise InputError("asset: is required")
        if result := await latest_result(self._bus, plant, stage, asset[:_LONGEST_NAME]):
            return result
        raise UnknownError(f"plant {plant!r} has no {stage} for an asset {asset!r:.200}")

    async def _watch(self, stage: str, request: Data, grant: Grant) -> AsyncGenerator[Data]:
        plant, asset = await self._plant_in(request, grant), request.get("asset", "")[:_LONGEST_NAME] or None
        async with aclosing(watch_results(self._bus, plant, stage, asset, int(request["after"]))) as updates:
            async for cursor, result in updates:
                yield {"cursor": cursor, "result": result.to_data()}

    async def _watch_alerts(self, request: Data, grant: Grant) -> AsyncGenerator[Data]:
        plant = await self._plant_in(request, grant)
        async with aclosing(watch_alerts(self._bus, plant, int(request["after"]))) as updates:
            async for cursor, alert, withdrawn in updates:
                if request.get("asset", "") in ("", alert.asset):
                    yield {"cursor": cursor, "alert": alert.to_data(), "withdrawn": withdrawn}

    async def _plant_in(self, request: Data, grant: Grant) -> str:
        plant: str = request.get("plant", "")
        if not plant:
            raise InputError("plant: is required")
        grant.require("read", plant)
        if not self._replica.log_of(plant) and plant not in (known := await self._bus.plants()):
            hint = did_you_mean(plant, [name for name in known if grant.may("read", name)])
            raise UnknownError(f"there is no plant {plant!r:.200}{hint}")
        return plant
