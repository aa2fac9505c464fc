"""The `schedule` stage: decides which assets to plan again, and keeps the crews' ledger between calls."""

import math
from collections.abc import Mapping
from typing import NamedTuple

from slackwater.operational.core.layout import Layouts
from slackwater.operational.core.ledger import Ledger, bookings_of
from slackwater.operational.core.scheduling.changes import cause_of, changes_between
from slackwater.operational.core.scheduling.needs import late_penalty
from slackwater.operational.core.scheduling.planning import AssetPlanner, Shop
from slackwater.operational.core.scheduling.search import Effort
from slackwater.plant.definition import Plant
from slackwater.plant.state import AssetState, PlantState
from slackwater.plant.times import DAY
from slackwater.results.plan import Results
from slackwater.results.schedule import Schedule
from slackwater.results.windows import Windows
from slackwater.stages import Stage, guarded

REPLANNING = Effort(drafts=2, openings=2, groups=1)
_FROM_NOTHING = ((30, Effort(64, 8, 8)), (600, Effort(8, 4, 2)), (3000, Effort(3, 3, 1)), (math.inf, Effort(1, 2, 1)))
"""By the most windows that are planned at once."""


class _Basis(NamedTuple):
    """What an asset's schedule was made from, and until when it holds."""

    asset: AssetState
    windows: Windows | None
    until: float
    horizon_until: float


class SchedulePlanner:
    def __init__(self) -> None:
        self._shop: Shop | None = None
        self._schedules: dict[str, Schedule] = {}
        self._bases: dict[str, _Basis] = {}

    def __call__(self, state: PlantState, results: Results) -> Mapping[str, Schedule]:
        if self._shop is None or self._shop.plant is not state.plant:
            self._shop = self._open(state, {**results.schedule, **self._schedules})
        shop, windows = self._shop, results.windows
        shop.ledger.forget(state.now - DAY)
        stale = [asset for name, asset in state.assets.items() if not self._holds(state, asset, windows.get(name))]
        size = sum(len(windows[asset.asset.id].windows) for asset in stale if asset.asset.id in windows)
        thorough = next(effort for most, effort in _FROM_NOTHING if size <= most)
        for asset in sorted(stale, key=_precedence):
            name = asset.asset.id
            effort = min(REPLANNING, thorough) if name in self._schedules and self._schedules[name].stops else thorough
            cause = cause_of(asset, self._bases[name].asset if name in self._bases else None)
            self._replan(shop, state, asset, windows.get(name), effort, cause)
        return dict(self._schedules)

    def _open(self, state: PlantState, schedules: Mapping[str, Schedule]) -> Shop:
        plant = state.plant
        self._schedules = {name: schedules[name] for name in state.assets if name in schedules}
        self._bases = {}
        ledger = Ledger(plant.crews, plant.zone, state.now - DAY)
        ledger.book(bookings_of(stop for schedule in self._schedules.values() for stop in schedule.stops))
        return Shop(plant, ledger, _layouts(plant), late_penalty(plant))

    def _holds(self, state: PlantState, asset: AssetState, windows: Windows | None) -> bool:
        basis = self._bases.get(asset.asset.id)
        if basis is None or state.now > basis.until or state.horizon_end >= basis.horizon_until:
            return False
        return (basis.asset is asset and basis.windows is windows) or _read(asset, windows) == _read(*basis[:2])

    def _replan(
        self, shop: Shop, state: PlantState, asset: AssetState, windows: Windows | None, effort: Effort, cause: str
    ) -> None:
        name = asset.asset.id
        previous = self._schedules.get(name)
        before = previous.stops if previous else ()
        horizon_until = math.inf

        def decide(asset: AssetState) -> Schedule:
            nonlocal horizon_until
            if windows is None:
                return previous or Schedule(asset=name)
            if asset.asset.paused or windows.error:
                return Schedule(asset=name)
            planner = AssetPlanner(shop, state, asset, windows, previous, effort)
            draft = planner.best()
            beyond = (need.target for need in draft.pending if need and need.target > state.horizon_end)
            horizon_until = min(beyond, default=math.inf)
            return planner.schedule(draft)

        shop.ledger.release(bookings_of(before))
        schedule = guarded(Schedule, asset, decide)
        shop.ledger.book(bookings_of(schedule.stops))
        if previous is None or _content(previous) != _content(schedule):
            changes = tuple(changes_between(before, schedule.stops, asset, state.now, cause)) if previous else ()
            self._schedules[name] = schedule.model_copy(update={"changes": changes})
        until = min((stop.end for stop in schedule.stops if stop.end >= state.now), default=math.inf)
        self._bases[name] = _Basis(
            asset, windows, min(until, state.now + DAY) if schedule.alerts else until, horizon_until
        )


def _layouts(plant: Plant) -> dict[str, Layouts]:
    """Assets with the same set-ups and jobs share theirs."""
    kinds: dict[object, Layouts] = {}
    found = {}
    for asset in plant.assets:
        works = ((j.id, j.cost, j.duration, j.setup, j.crew, j.people, j.after, j.may_pause) for j in asset.jobs)
        found[asset.id] = kinds.setdefault((asset.setups, *works), Layouts(asset, plant.crew))
    return found


def _precedence(asset: AssetState) -> tuple[bool, int]:
    """Pins book their crews first, then the work of highest priority."""
    return not asset.history.pins, -max((job.priority for job in asset.asset.jobs), default=0)


def _read(asset: AssetState, windows: Windows | None) -> object:
    history = asset.history
    advice = windows and (windows.windows, windows.cadences, windows.defects, windows.error)
    return asset.usage, history.standings, history.pins, history.stoppages, advice


def _content(schedule: Schedule) -> object:
    return schedule.stops, schedule.unplaced, schedule.alerts, schedule.warnings, schedule.error, schedule.proposal


SCHEDULE = Stage("schedule", SchedulePlanner, reads=("windows",), follows="windows")
