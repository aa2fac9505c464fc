"""The time that a stoppage leaves for work, and where the asset stands in it."""

import math
from bisect import bisect_right
from typing import NamedTuple

from slackwater.plant.history import History, Stoppage
from slackwater.plant.state import AssetState
from slackwater.plant.timetable import Gap


class Opening(NamedTuple):
    stoppage: Stoppage
    start: float
    end: float
    """Infinite if no one has said how long the stoppage lasts."""
    place: str | None
    paid: frozenset[str]
    """The set-ups that the repair needs anyway."""
    foreseen: bool
    """It is only a gap between two entries, which the schedule has already weighed."""

    @property
    def has_end(self) -> bool:
        return self.end < math.inf

    @property
    def length(self) -> float:
        return self.end - self.start


def usable_stoppage(history: History, now: float) -> Stoppage | None:
    """The one under way, or else the next time that a withdrawn entry has freed."""
    if not history.stoppages:
        return None
    coming = (stoppage for stoppage in history.stoppages[-8:] if now < stoppage.start < stoppage.end)
    return history.stoppage_at(now) or min(coming, key=lambda stoppage: stoppage.start, default=None)


def opening_of(state: AssetState, stoppage: Stoppage, now: float) -> Opening:
    asset, gaps = state.asset, state.usage.gaps
    gap = gaps[max(bisect_right(gaps, stoppage.start, key=lambda gap: gap.start) - 1, 0)]
    in_gap = stoppage.start <= gap.end + asset.turnaround
    end = _before_turnaround(state, stoppage.start, stoppage.expected_end or math.inf)
    if stoppage.cause == "withdrawal":
        end = min(end, gap.end)  # another entry may have taken the time since
    return Opening(
        stoppage,
        start=max(now, stoppage.start),
        end=end,
        place=gap.place if in_gap or not state.usage.travels else None,
        paid=frozenset(setup for job in stoppage.jobs for setup in asset.paths[asset.job[job].setup]),
        foreseen=stoppage.cause == "idle" and _lies_between_entries(gap, end),
    )


def _lies_between_entries(gap: Gap, end: float) -> bool:
    return -math.inf < gap.start and end <= gap.end < math.inf


def _before_turnaround(state: AssetState, start: float, end: float) -> float:
    """An entry that the stoppage holds up still needs its turnaround. One that it interrupts has had it."""
    busy = state.usage.busy
    following = bisect_right(busy, end, key=lambda interval: interval[1])
    if following == len(busy) or busy[following][0] < start:
        return end
    return min(end, max(end, busy[following][0]) - state.asset.turnaround)
