"""Proposes moves of orders, once a full plan of the moved timetable has shown that they pay."""

import hashlib
from collections.abc import Callable, Sequence

from slackwater.operational.core.scheduling.commitments import Wish
from slackwater.operational.core.scheduling.orders import best_moves, movable, with_moves
from slackwater.operational.core.scheduling.planning import AssetPlanner
from slackwater.plant.state import AssetState, PlantState
from slackwater.plant.times import spoken_time
from slackwater.plant.timetable import Entry
from slackwater.results.base import Alert
from slackwater.results.schedule import Proposal, Schedule

_WORTH_PROPOSING = 0.02
"""As a share of what the asset's stops cost."""


def with_proposal(
    state: PlantState, schedule: Schedule, previous: Schedule | None, planner_of: Callable[[AssetState], AssetPlanner]
) -> Schedule:
    """The asset's own stops must not be booked."""
    asset, first = state.assets[schedule.asset], state.now + state.plant.freeze
    planner = planner_of(asset)
    draft = planner.along(map(Wish.of, schedule.stops))
    moves = best_moves(asset, movable(asset, first, state.horizon_end), planner.placer, planner.root, draft, first)
    if not moves:
        return schedule
    replanner = planner_of(with_moves(asset, moves))
    redraft = replanner.best()
    gain = planner.search.total(draft) - replanner.search.total(redraft)
    if gain <= _WORTH_PROPOSING * _cost(schedule):
        return schedule
    moved = replanner.schedule(redraft)
    proposal = Proposal(
        moves=tuple(move.model_copy(update={"asset": schedule.asset}) for move in moves),
        stops=moved.stops,
        saving=round(_cost(schedule) - _cost(moved) if _missed(schedule) else gain, 2),
        late_avoided=max(_missed(schedule) - _missed(moved), 0),
    )
    alert = _alert(state, schedule.asset, proposal, previous.alerts if previous else ())
    return schedule.model_copy(update={"proposal": proposal, "alerts": (*schedule.alerts, alert)})


def _cost(schedule: Schedule) -> float:
    return sum(stop.cost for stop in schedule.stops)


def _missed(schedule: Schedule) -> int:
    return sum(stop.late for stop in schedule.stops) + len(schedule.unplaced)


def _alert(state: PlantState, asset: str, proposal: Proposal, raised: Sequence[Alert]) -> Alert:
    def told(move: Entry) -> str:
        return f"{move.id} to {spoken_time(move.start, state.plant.zone)}"

    moves = ", ".join(map(told, proposal.moves))
    name = f"proposal/{asset}/{hashlib.blake2s(moves.encode(), digest_size=4).hexdigest()}"
    effects = ["keep more work on time"] * bool(proposal.late_avoided)
    effects += [f"save {proposal.saving:,.0f}"] * (proposal.saving > 0)
    return Alert(
        id=name,
        kind="proposal",
        asset=asset,
        at=next((alert.at for alert in raised if alert.id == name), state.now),
        message=f"On {asset}, moving {moves} would {' and '.join(effects) or 'make late work less late'}.",
        saving=proposal.saving,
    )
