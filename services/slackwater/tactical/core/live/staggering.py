"""Gives each asset's cycle its dates, so that assets that need the same crews do not all need them at once."""

from collections.abc import Iterator

from slackwater.plant.state import AssetState, PlantState
from slackwater.plant.times import DAY, HOUR
from slackwater.plant.usage import Extent, Usage, spanning
from slackwater.tactical.core.cycles.stagger import AssetLoads, Load, StaggerRequest, solve_stagger
from slackwater.tactical.core.live.programme import Advice, parts_on_a_cycle
from slackwater.tactical.core.live.room import Room

_DAYS = 182
"""Over which the load is levelled."""


def anchors_of(state: PlantState) -> dict[str, float]:
    """For each asset, a date on which all its jobs fall together.

    It follows from the plant file alone, so that an event on one asset never moves the dates of another.
    """
    plant = state.plant
    anchors = {
        name: min(standing.done_at for standing in asset.initial.standings.values())
        for name, asset in state.assets.items()
        if asset.asset.jobs and not asset.asset.paused
    }
    crewed = [name for name in anchors if any(job.crew for job in plant.asset[name].jobs)]
    if len(crewed) < 2:
        return anchors
    extent = spanning(plant.timetable)
    assets = tuple(AssetLoads(id=name, loads=tuple(_loads(state.assets[name], extent, state))) for name in crewed)
    shifts = solve_stagger(StaggerRequest.model_construct(assets=assets, periods=_DAYS)).shifts
    origin = min(anchors[name] for name in crewed)
    return anchors | {name: origin - shift * DAY for name, shift in shifts.items()}


def _loads(state: AssetState, extent: Extent | None, plant: PlantState) -> Iterator[Load]:
    """In hours for each member of the crew, so that a small crew's peak counts for more."""
    asset = state.asset
    usage = Usage(asset, state.initial, extent, ())
    try:
        _, rhythm = parts_on_a_cycle(asset, usage, Room(asset, usage, plant.plant), Advice())
    except (ValueError, ArithmeticError):
        return  # the asset's own result says why
    for job in asset.jobs:
        if job.crew and rhythm.cycle and (multiple := rhythm.turns[job.id].multiple):
            days = min(max(multiple * rhythm.cycle.base / 24, 0.01), 1e6)
            hours = job.duration / HOUR * job.people / plant.plant.crew[job.crew].size
            yield Load(every=days, hours=hours, crew=job.crew)
