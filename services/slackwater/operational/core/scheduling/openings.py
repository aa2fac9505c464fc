"""Where in an asset's timetable a stop may go, and how much production it takes there."""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Mapping
from itertools import accumulate, islice

from slackwater.operational.core.layout import Layout
from slackwater.operational.core.ledger import INSTANT
from slackwater.plant.crews import Crew
from slackwater.plant.state import AssetState
from slackwater.plant.times import HOUR, MINUTE
from slackwater.plant.timetable import Gap
from slackwater.plant.units import RUNNING_HOURS


class Openings:
    """One asset's gaps from `now` on. With a `downtime_cost` a stop may overrun them, or go `anywhere`."""

    def __init__(self, state: AssetState, crews: Mapping[str, Crew], now: float) -> None:
        asset, usage = state.asset, state.usage
        self._usage, self._crews = usage, crews
        self.price = (asset.downtime_cost or 0.0) / HOUR
        """Of a second of lost production."""
        self.may_overrun = asset.downtime_cost is not None
        self.anywhere = Gap(-math.inf, math.inf, None if usage.travels else asset.place)
        self.not_before = max(now, _repair_ends(state, now))
        first = bisect_right(usage.gaps, now, key=lambda gap: gap.end)
        self.gaps = usage.gaps[first:]
        self._projected_from = max(usage.extent.end, now) if usage.extent else now
        self._utilisation = usage.curve(RUNNING_HOURS).rate if self.may_overrun else 0.0
        last = self.gaps[-1]
        if self._utilisation and last.start < self._projected_from and self._projected_from > now:
            self.gaps[-1:] = last._replace(end=self._projected_from), last._replace(start=self._projected_from)
        self._starts = [max(gap.start, now) for gap in self.gaps]
        spans = zip(self._starts, self.gaps, strict=True)
        self._free_before = list(accumulate((gap.end - start for start, gap in spans), initial=0.0))
        self._usable: dict[Layout, list[Gap]] = {}

    def usable(self, layout: Layout) -> list[Gap]:
        """The gaps that are within reach of the layout's crews, and long enough unless it may overrun them."""
        if layout not in self._usable:
            needed = 0.0 if self.may_overrun else layout.length - INSTANT
            roomy = [gap for gap in self.gaps if gap.end - gap.start >= needed]
            places = {place for place in {gap.place for gap in roomy} if self.reached(layout, place)}
            self._usable[layout] = [gap for gap in roomy if gap.place in places]
        return self._usable[layout]

    def reached(self, layout: Layout, place: str | None) -> bool:
        return all(self._usage.reaches(self._crews[crew].place, place) for crew in layout.crews)

    def starts(self, gap: Gap, length: float) -> list[tuple[float, float]]:
        """The ranges in which a stop of this length may start: first the one that takes least production."""
        last = gap.end - length
        if not self.may_overrun or gap is self.anywhere:
            return [(gap.start, last)]
        if self._usage.travels:  # the asset has to be there when the work starts
            return [(gap.start, max(gap.start, last)), (gap.start, max(gap.start, gap.end - MINUTE))]
        return [(min(gap.start, last), max(gap.start, last)), (gap.start - length, gap.end)]

    def holds(self, gap: Gap, start: float, end: float) -> bool:
        """Whether a stop that starts in the gap may last until then."""
        if self.may_overrun:
            return not self._usage.travels or start < gap.end - INSTANT
        return end <= gap.end + INSTANT

    def is_provisional(self, time: float) -> bool:
        return self._usage.extent is not None and time >= self._usage.extent.end

    def at(self, time: float) -> Gap | None:
        """The opening of a stop that starts then."""
        i = bisect_right(self._starts, time + INSTANT) - 1
        if i >= 0 and time < self.gaps[i].end:
            return self.gaps[i]
        return self.anywhere if self.may_overrun else None

    def around(self, time: float) -> Gap:
        """As `at`, for a stop that goes there whether it may or not."""
        return self.at(time) or self.anywhere

    def next_after(self, gap: Gap, length: float) -> float:
        """When the next gap of this length starts."""
        later = islice(self.gaps, bisect_left(self._starts, gap.end), None)
        return next((other.start for other in later if other.end - other.start >= length), math.inf)

    def lost(self, start: float, end: float) -> float:
        """Seconds of production: those outside gaps, and past the timetable's end the asset's average share."""
        outside = end - start - (self._free_until(end) - self._free_until(start))
        projected = max(end - max(start, self._projected_from), 0.0) * self._utilisation
        return projected + outside if outside > INSTANT else projected

    def _free_until(self, time: float) -> float:
        i = bisect_right(self._starts, time) - 1
        return self._free_before[i] + min(time, self.gaps[i].end) - self._starts[i] if i >= 0 else 0.0


def _repair_ends(state: AssetState, now: float) -> float:
    """When the failure under way should be over. One that outlasts its estimate is given until the next hour."""
    stoppage = state.history.stoppage_at(now)
    if stoppage is None or stoppage.cause != "failure":
        return now
    usual = (job.failure.duration for name in stoppage.jobs if (job := state.asset.job[name]).failure)
    expected = stoppage.expected_end or stoppage.start + max(usual, default=0.0)
    return expected if expected > now else (now // HOUR + 1) * HOUR
