"""The time that a stoppage leaves for work, and where the asset stands in it."""

import math
from bisect import bisect_left, bisect_right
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
    if not (unfinished := history.unfinished(now)):
        return None
    coming = (stoppage for stoppage in unfinished if now < stoppage.start < stoppage.end)
    return history.stoppage_at(now) or min(coming, key=lambda stoppage: stoppage.start, default=None)


def opening_of(state: AssetState, stoppage: Stoppage, now: float) -> Opening:
    asset = state.asset
    end = _before_turnaround(state, stoppage.start, stoppage.expected_end or math.inf)
    gap = _gap_of(state, stoppage)
    if stoppage.cause == "withdrawal":  # another entry may have taken the time since
        end = min(end, gap.end if gap else stoppage.start)
    return Opening(
        stoppage,
        start=max(now, stoppage.start),
        end=end,
        place=gap.place if gap else None if state.usage.travels else asset.place,
        paid=frozenset(setup for job in stoppage.jobs for setup in asset.paths[asset.job[job].setup]),
        foreseen=stoppage.cause == "idle" and gap is not None and _mostly_in(gap, stoppage.start, end),
    )


def _gap_of(state: AssetState, stoppage: Stoppage) -> Gap | None:
    """The gap in which the stoppage begins. An entry that is cut short by an idle period has ended early."""
    gaps = state.usage.gaps
    gap = gaps[bisect_left(gaps, stoppage.start - state.asset.turnaround, key=lambda gap: gap.end)]
    ended_early = stoppage.cause == "idle" and gap.start < (stoppage.expected_end or stoppage.start)
    return gap if gap.start <= stoppage.start or ended_early else None


def _mostly_in(gap: Gap, start: float, end: float) -> bool:
    """Real arrivals and departures are a little off the timetable. The time past its ends is no known gap."""
    inside = min(end, gap.end) - max(start, gap.start)
    return math.isfinite(gap.end - gap.start) and inside >= 0.8 * (end - start)


def _before_turnaround(state: AssetState, start: float, end: float) -> float:
    """An entry that the stoppage holds up still needs its turnaround. One that it interrupts has had it."""
    busy = state.usage.busy
    following = bisect_right(busy, end, key=lambda interval: interval[1])
    if following == len(busy) or busy[following][0] < start:
        return end
    return min(end, max(end, busy[following][0]) - state.asset.turnaround)
