"""The `schedule` stage: decides which assets to plan again, and publishes only what has changed."""

import math
from collections.abc import Mapping
from typing import NamedTuple

from slackwater.operational.core.scheduling.changes import cause_of, changes_between
from slackwater.operational.core.scheduling.rounds import Round
from slackwater.operational.core.scheduling.shop import Shop
from slackwater.plant.state import AssetState, PlantState
from slackwater.plant.times import DAY
from slackwater.results.plan import Results
from slackwater.results.schedule import Schedule
from slackwater.results.windows import Windows


class _Basis(NamedTuple):
    """What an asset's schedule was made from, and until when it holds."""

    asset: AssetState
    windows: Windows | None
    until: float
    horizon_until: float


class SchedulePlanner:
    def __init__(self) -> None:
        self._shop: Shop | None = None
        self._published: dict[str, Schedule] = {}
        self._bases: dict[str, _Basis] = {}
        self._waiting: dict[str, None] = {}
        """The assets whose work is late for want of people, in turn for those that come free."""

    def __call__(self, state: PlantState, results: Results) -> Mapping[str, Schedule]:
        if self._shop is None or self._shop.plant is not state.plant:
            known = {**results.schedule, **self._published}
            self._published = {name: known[name] for name in state.assets if name in known}
            self._shop, self._bases, self._waiting = Shop(state.plant, state.now, self._published), {}, {}
        windows = results.windows
        causes = {
            name: cause_of(asset, self._bases[name].asset if name in self._bases else None)
            for name, asset in state.assets.items()
            if not self._holds(state, asset, windows.get(name))
        }
        if causes:
            self._shop.move_on(state.now)
            work = Round(self._shop, state, windows, self._published, self._waiting)
            work.plan(causes, {name for name in causes if self._had_no_event(state.assets[name])})
            self._publish(state, windows, self._shop, work)
        return self._published

    def _holds(self, state: PlantState, asset: AssetState, windows: Windows | None) -> bool:
        basis = self._bases.get(asset.asset.id)
        if basis is None or state.now > basis.until or state.horizon_end >= basis.horizon_until:
            return False
        return (basis.asset is asset and basis.windows is windows) or _read(asset, windows) == _read(*basis[:2])

    def _had_no_event(self, asset: AssetState) -> bool:
        basis = self._bases.get(asset.asset.id)
        return basis is not None and basis.asset.history is asset.history

    def _publish(self, state: PlantState, windows: Mapping[str, Windows], shop: Shop, work: Round) -> None:
        published = dict(self._published)
        for name, cause in work.causes.items():
            asset, previous, schedule = state.assets[name], published.get(name), shop.schedules[name]
            if previous is None:
                published[name] = schedule
            elif _content(previous) != _content(schedule):
                changes = tuple(changes_between(previous.stops, schedule.stops, asset, state.now, cause))
                published[name] = schedule.model_copy(update={"changes": changes})
            until = min((stop.end for stop in schedule.stops if stop.end >= state.now), default=math.inf)
            if schedule.alerts or asset.history.pins:
                until = min(until, state.now + DAY)
            if schedule.proposal:
                moves = schedule.proposal.moves
                until = min(
                    until, *(min(m.start, asset.history.entries[m.id].start) - state.plant.freeze for m in moves)
                )
            horizon_until = work.next_beyond.get(name, math.inf)
            self._bases[name] = _Basis(asset, windows.get(name), until, horizon_until)
        self._published = published


def _read(asset: AssetState, windows: Windows | None) -> object:
    history = asset.history
    advice = windows and (windows.windows, windows.cadences, windows.defects, windows.error)
    return asset.usage, history.standings, history.pins, history.stoppages, advice


def _content(s: Schedule) -> object:
    return s.stops, s.unplaced, s.alerts, s.warnings, s.error, s.status, s.proposal
