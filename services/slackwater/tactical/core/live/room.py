"""The room that an asset's timetable leaves for work. Times here are hours from the start of the part looked at."""

import math
from bisect import bisect_left, bisect_right
from datetime import tzinfo
from functools import cached_property, lru_cache

from slackwater.plant.crews import Crew, Duty, duties
from slackwater.plant.definition import Asset, Plant
from slackwater.plant.jobs import Work
from slackwater.plant.times import HOUR
from slackwater.plant.usage import Usage
from slackwater.tactical.core.ages.lost_time import LostTime, lost_time

_RECENT_GAPS = 400
"""Only the last of a long timetable say what is to come."""


class Room:
    """Takes the timetable as a sample of what goes on for ever."""

    def __init__(self, asset: Asset, usage: Usage, plant: Plant) -> None:
        self._asset, self._usage, self._plant = asset, usage, plant
        start, self._end = usage.extent or (0.0, 0.0)
        self._gaps = usage.gaps[-_RECENT_GAPS:]
        self._start = max(start, self._gaps[0].start)
        self.period = (self._end - self._start) / HOUR
        """0 where there is no timetable: the asset then runs around the clock."""
        self._found: dict[object, list[tuple[float, float]]] = {}

    def hours_for(self, work: Work) -> float:
        """With its set-ups."""
        return (work.duration + sum(self._asset.setup[name].duration for name in self._asset.paths[work.setup])) / HOUR

    def gaps_for(self, work: Work) -> list[tuple[float, float]]:
        """The parts of the gaps in which the work's crew is there. Set-ups may come before its shift."""
        crew = self._plant.crew.get(work.crew or "")
        keeps_hours = crew and (crew.shifts or crew.absences) and not work.may_pause
        lead = self.hours_for(work) * HOUR - work.duration
        place = crew.place if crew else None
        key = place, keeps_hours and (work.crew, work.people, lead)
        if key not in self._found:
            gaps = [(gap.start, gap.end) for gap in self._gaps if self._usage.reaches(place, gap.place)]
            if crew and keeps_hours:
                gaps = _during(gaps, _duties(crew, self._plant.zone, self._start, self._end), work.people, lead)
            clipped = ((max(start, self._start), min(end, self._end)) for start, end in gaps)
            self._found[key] = [((a - self._start) / HOUR, (b - self._start) / HOUR) for a, b in clipped if a < b]
        return self._found[key]

    def lost(self, work: Work) -> LostTime:
        """The hours of production that the work takes. If it may not overrun a gap, a shorter gap is no help."""
        hours, gaps = self.hours_for(work), self.gaps_for(work)
        if self._asset.downtime_cost is None:
            gaps = [(start, end) for start, end in gaps if end - start >= hours - 1e-9]
        return lost_time(gaps, self.period, hours)

    def repair_overlap(self, hours: float, starts_in_use: bool) -> float:
        """The share of a repair that falls in production, with runs and gaps taken as exponential."""
        busy, runs = self._use
        if not (starts_in_use and hours and 0 < busy < 1):
            return busy
        changes = hours * runs / (self.period * busy * (1 - busy))
        return busy - (1 - busy) * math.expm1(-changes) / changes

    @cached_property
    def _use(self) -> tuple[float, int]:
        runs = [end - start for start, end in self._usage.busy if start >= self._start]
        return sum(runs) / HOUR / self.period if self.period else 1.0, len(runs)


@lru_cache(maxsize=64)
def _duties(crew: Crew, zone: tzinfo, start: float, end: float) -> list[Duty]:
    return duties(crew, zone, start, end)


def _during(gaps: list[tuple[float, float]], shifts: list[Duty], people: int, lead: float) -> list[tuple[float, float]]:
    found = []
    for start, end in gaps:
        first, last = bisect_right(shifts, start, key=lambda d: d.end), bisect_left(shifts, end, key=lambda d: d.start)
        found += [(max(start, d.start - lead), min(end, d.end)) for d in shifts[first:last] if d.people >= people]
    return found
