"""How much an asset has been used by any time, and when it reaches any amount of use."""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import NamedTuple, Protocol

from slackwater.plant.definition import Asset
from slackwater.plant.history import History, Past, Reading
from slackwater.plant.times import DAY, HOUR, LAST_TIME
from slackwater.plant.timetable import Entry, Gap, gaps_between, in_order
from slackwater.plant.units import HOURS, RUNNING_HOURS, RUNS

Interval = tuple[float, float]

_RATE_READINGS = 10
"""A meter's rate is taken over at least this many of its latest readings, and this many running hours."""
_RATE_HOURS = 500.0


class Extent(NamedTuple):
    """From the first start to the last end in the whole plant's timetable."""

    start: float
    end: float


class Curve(Protocol):
    """Use as a function of time, which never falls. Only differences between its values mean anything."""

    @property
    def rate(self) -> float:
        """The average use in a calendar hour."""

    def at(self, time: float) -> float: ...

    def until(self, use: float) -> float:
        """The last time at which use is no more than this. Infinite if it never gets there."""


class _Timed:
    """Joins points of use against time. It is level before them, and rises at `rate` an hour past them."""

    def __init__(self, times: Sequence[float], uses: Sequence[float], rate: float) -> None:
        self._times, self._uses, self.rate = times, uses, rate

    def at(self, time: float) -> float:
        times, uses = self._times, self._uses
        i = bisect_left(times, time)
        if i == len(times):
            return uses[-1] + (time - times[-1]) * self.rate / HOUR if self.rate else uses[-1]
        if i == 0:
            return uses[0]
        return uses[i - 1] + (uses[i] - uses[i - 1]) * (time - times[i - 1]) / (times[i] - times[i - 1])

    def until(self, use: float) -> float:
        times, uses = self._times, self._uses
        i = max(bisect_right(uses, use + 1e-9), 1)
        more = max(use - uses[i - 1], 0)
        if i < len(uses):
            return round(times[i - 1] + (times[i] - times[i - 1]) * more / (uses[i] - uses[i - 1] or 1), 3)
        time = times[-1] + more * HOUR / self.rate if self.rate else math.inf
        return round(time, 3) if time <= LAST_TIME else math.inf


class _Metered:
    """A meter rises with the running hours between its readings, and at its recent rate past the last."""

    def __init__(self, readings: Sequence[Reading], base: Curve, stated_rate: float) -> None:
        self._base = base
        hours, totals = [base.at(r.at) for r in readings], [r.total for r in readings]
        first = max(min(len(hours) - _RATE_READINGS, bisect_right(hours, hours[-1] - _RATE_HOURS) - 1), 0)
        ran = hours[-1] - hours[first]
        slope = (totals[-1] - totals[first]) / ran if ran > 0 else stated_rate
        self._times = [r.at for r in readings]
        self._totals = totals
        self._hours = hours
        self._slope = slope
        self.rate = slope * base.rate

    def at(self, time: float) -> float:
        i = bisect_right(self._times, time) - 1
        if i < 0:
            return self._totals[0]
        ran = self._base.at(time) - self._hours[i]
        return self._totals[i] + (ran * self._slope_after(i) if ran else 0.0)

    def until(self, use: float) -> float:
        i = max(bisect_left(self._totals, use) - 1, 0)
        if i + 1 < len(self._totals) and self._totals[-1] == use:
            return self._times[i + 1]  # it has been read at exactly this value, so the limit is reached
        slope = self._slope_after(i)
        reached = self._base.until(self._hours[i] + max(use - self._totals[i], 0) / slope) if slope else math.inf
        return min(reached, self._times[i + 1]) if i + 1 < len(self._times) else reached

    def _slope_after(self, i: int) -> float:
        if i + 1 == len(self._totals):
            return self._slope
        ran = self._hours[i + 1] - self._hours[i]
        return (self._totals[i + 1] - self._totals[i]) / ran if ran > 0 else 0.0


_CALENDAR = _Timed([0.0], [0.0], 1.0)


class Usage:
    """One asset's use in each unit, and its gaps.

    The asset runs during its entries, except while it is failed or idle. Past the whole timetable's end it runs at
    its own average. In a plant with no timetable at all it runs around the clock.
    """

    def __init__(self, asset: Asset, history: History, extent: Extent | None, still: Sequence[Interval]) -> None:
        self._asset, self._entries, self._readings = asset, history.entries, history.readings
        self._past, self._summed_until = history.past or Past((), 0.0), history.summed_until
        self._still = _merged(still)
        self.extent = extent
        self._curves: dict[str, Curve] = {HOURS: _CALENDAR}

    @cached_property
    def entries(self) -> list[Entry]:
        return in_order(self._entries.values())

    @cached_property
    def gaps(self) -> list[Gap]:
        entries = [entry for entry in self.entries if entry.end > self._summed_until]
        gaps = gaps_between(entries, self._asset.turnaround)
        if self._past.totals:  # the time before the entries that are left was no gap
            gaps[0] = gaps[0]._replace(start=gaps[0].end if entries else self._summed_until)
        return gaps if self.travels else [gap._replace(place=self._asset.place) for gap in gaps]

    @cached_property
    def busy(self) -> list[Interval]:
        """The times at which the timetable has the asset in use, overlaps merged."""
        since = self._summed_until
        return _merged((max(entry.start, since), entry.end) for entry in self.entries if entry.end > since)

    @cached_property
    def travels(self) -> bool:
        return any(entry.origin or entry.destination for entry in self.entries)

    def reaches(self, crew_place: str | None, gap_place: str | None) -> bool:
        """Whether a crew can work in a gap. An asset with no place at all is within reach of every crew."""
        return crew_place is None or crew_place == gap_place or not (self.travels or self._asset.place)

    def curve(self, unit: str) -> Curve:
        """For `hours`, `running hours`, `runs` or a meter's name."""
        if unit not in self._curves:
            build = {RUNNING_HOURS: self._running_hours, RUNS: self._runs}.get(unit)
            self._curves[unit] = build() if build else self._meter(unit)
        return self._curves[unit]

    def between(self, unit: str, start: float, end: float) -> float:
        curve = self.curve(unit)
        return curve.at(end) - curve.at(start)

    def after(self, unit: str, start: float, amount: float) -> float:
        """The last time at which no more than `amount` has been used since `start`. Infinite if never."""
        curve = self.curve(unit)
        return max(curve.until(curve.at(start) + amount), start)

    def planned_by(self, time: float) -> float:
        """The seconds for which the timetable has had the asset in use."""
        return self._past.planned + sum(min(end, time) - start for start, end in self.busy if start < time)

    def _running_hours(self) -> Curve:
        if self.extent is None:
            return self._projected([0.0], [0.0], 1.0)
        times = [self.extent.start, *(total.at for total in self._past.totals)]
        hours = [0.0, *(total.running_hours for total in self._past.totals)]
        for start, end in _minus(self.busy, self._still):
            times += [start, end]
            hours += [hours[-1], hours[-1] + (end - start) / HOUR]
        rate = self.planned_by(math.inf) / _length(self.extent)
        return self._projected([*times, self.extent.end], [*hours, hours[-1]], rate)

    def _runs(self) -> Curve:
        """A run counts from the instant after it starts, so work is in time until the run past the limit starts."""
        if self.extent is None:
            return _Timed([0.0], [0.0], 0.0)
        times = [self.extent.start, *(total.at for total in self._past.totals)]
        runs = [0.0, *(total.runs for total in self._past.totals)]
        for entry in self.entries:
            if entry.start >= self._summed_until:
                times += [entry.start, entry.start]
                runs += [runs[-1], runs[-1] + 1]
        return self._projected([*times, self.extent.end], [*runs, runs[-1]], runs[-1] * HOUR / _length(self.extent))

    def _projected(self, times: list[float], uses: list[float], rate: float) -> Curve:
        for start, end in self._still:
            if end > times[-1]:
                use = uses[-1] + max(start - times[-1], 0) * rate / HOUR
                times += [max(start, times[-1]), end]
                uses += [use, use]
        return _Timed(times, uses, rate)

    def _meter(self, name: str) -> Curve:
        readings = self._readings.get(name) or (Reading(0.0, 0.0),)
        running = self.curve(RUNNING_HOURS)
        # Readings that the timetable cannot explain, being from before it or from a standstill, go by the calendar.
        recent = readings[-_RATE_READINGS:]
        unexplained = len(recent) > 1 and (
            running.at(recent[-1].at) == running.at(recent[0].at)
            or (self.extent is not None and recent[0].at < self.extent.start - 7 * DAY)
        )
        base = _CALENDAR if unexplained or not running.rate else running
        return _Metered(readings, base, self._asset.meter_rates.get(name, 0.0))


def extent_of(history: History) -> Extent | None:
    """Of one asset's timetable."""
    past = [Extent(history.past.totals[0].at, history.summed_until)] if history.past else []
    return spanning([*past, *history.entries.values()])


def spanning(parts: Sequence[Extent | Entry]) -> Extent | None:
    return Extent(min(part.start for part in parts), max(part.end for part in parts)) if parts else None


def _length(extent: Extent) -> float:
    return extent.end - extent.start


def _merged(intervals: Iterable[Interval]) -> list[Interval]:
    merged: list[Interval] = []
    for start, end in sorted(intervals):
        if merged and start <= merged[-1][1]:
            merged[-1] = (merged[-1][0], max(merged[-1][1], end))
        else:
            merged.append((start, end))
    return merged


def _minus(intervals: Sequence[Interval], holes: Sequence[Interval]) -> Iterable[Interval]:
    """Both are in order and merged."""
    first = 0
    for start, end in intervals:
        while first < len(holes) and holes[first][1] <= start:
            first += 1
        for i in range(first, len(holes)):
            if holes[i][0] >= end:
                break
            if holes[i][0] > start:
                yield start, holes[i][0]
            start = holes[i][1]
        if start < end:
            yield start, end
