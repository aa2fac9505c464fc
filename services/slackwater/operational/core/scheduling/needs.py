"""The occurrences that an asset's schedule must place, each dated from where the one before it ends."""

import math
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field

from slackwater.operational.core.ledger import INSTANT
from slackwater.operational.core.scheduling.openings import Openings
from slackwater.plant.definition import Plant
from slackwater.plant.history import Standing
from slackwater.plant.jobs import Defect, Job, Work
from slackwater.plant.limits import after_work
from slackwater.plant.state import AssetState, PlantState
from slackwater.plant.times import DAY, HOUR
from slackwater.results.occurrences import Occurrence, next_occurrence, timing_price
from slackwater.results.schedule import Schedule
from slackwater.results.windows import Cadence, Windows

MOVE_CHARGE = 0.04
"""For moving a task by a day or more, as a share of what it is worth. The least move costs half of that."""
_TIE_BREAK = 1e-4
"""For each day away from the target, so that work that is free to move stays there."""
_SOONEST_REPEAT = 0.25
"""Unless that tides it over to the next gap, a job is done twice in one only after this much of its interval."""


def late_penalty(plant: Plant) -> float:
    """More than any stop can save, so that money never buys a broken limit."""
    dearest = 1.0
    for asset in plant.assets:
        pieces = (*asset.jobs, *asset.setups)
        lost = (asset.downtime_cost or 0.0) * sum(piece.duration for piece in pieces) / HOUR
        dearest = max(dearest, sum(piece.cost for piece in pieces) + lost)
    return 1e6 * dearest


@dataclass(eq=False, slots=True)
class Need:
    """One occurrence of a job, or a defect. All times are those of the task's start."""

    line: int
    """Which of the asset's jobs and defects."""
    work: Work
    number: int
    done: int
    """How many tasks of the job come before it in this plan."""
    earliest: float
    target: float
    due: float
    limit: float
    """The hard limit. It is later than `due` where wear comes first."""
    required: bool
    """Otherwise it is beyond the horizon, and is done only where joining a stop pays."""
    penalty: float
    cadence: Cadence
    occurrence: Occurrence | None = None
    planned: float | None = None
    """The start of its stop in the previous schedule."""
    prices: dict[float, float] = field(default_factory=dict)

    def is_late(self, start: float) -> bool:
        return start > self.due + INSTANT


Pending = tuple[Need | None, ...]
"""The next need on each line. None for a defect that is placed."""


class Needs:
    """Makes and prices one asset's needs. The same need is always the same object."""

    def __init__(
        self,
        state: PlantState,
        asset: AssetState,
        windows: Windows,
        openings: Openings,
        previous: Schedule | None,
        penalty: float,
    ) -> None:
        self._usage, self._zone, self._openings, self._penalty = asset.usage, state.plant.zone, openings, penalty
        self.horizon_end = state.horizon_end
        self._windows = Counter(job for window in windows.windows for job in window.jobs)
        self._planned = {
            (t.job, t.number): stop.start for stop in (previous.stops if previous else ()) for t in stop.tasks
        }
        self._known: dict[tuple[int, Standing, int], Need] = {}
        jobs, cadences = asset.asset.jobs, {cadence.job: cadence for cadence in windows.cadences}
        self.line: Mapping[str, int] = {work.id: line for line, work in enumerate((*jobs, *windows.defects))}
        self.covers = [tuple(self.line[name] for name in asset.asset.done_with(job.id)[1:]) for job in jobs]
        """The lines that work on each line renews too."""
        self.covers += [()] * len(windows.defects)
        self.has_covers = any(self.covers)
        standings, numbers = asset.history.standings, {name: r.number for name, r in asset.history.reports.items()}
        targets = {window.jobs[0]: window.target for window in windows.windows}
        self.first: Pending = (
            *(self._of_job(job, cadences.get(job.id) or Cadence(job=job.id), standings[job.id], 0) for job in jobs),
            *(self._of_defect(w, numbers.get(w.id, 1), targets.get(w.id, w.due)) for w in windows.defects),
        )

    def after(self, need: Need, end: float, *, covered: bool = False) -> Need | None:
        """The need that follows when this one is met by work that ends then."""
        if need.occurrence is None or not isinstance(need.work, Job):
            return None
        standing = after_work(need.work, need.occurrence.standing, end, self._zone)
        return self._of_job(need.work, need.cadence, standing, need.done + (not covered))

    def timing(self, need: Need, start: float) -> float:
        """What starting then costs in life thrown away, risk run and limits broken."""
        price = need.prices.get(start)
        if price is None:
            price = _TIE_BREAK * abs(need.target - start) / DAY if need.target < math.inf else 0.0
            if need.occurrence and isinstance(need.work, Job):
                price += timing_price(need.work, need.cadence, need.occurrence, self._usage, start)
            if start > need.due + INSTANT:
                price += need.penalty * (1 + (start - need.limit) / DAY if start > need.limit + INSTANT else 0.01)
            need.prices[start] = price
        return price

    def moving(self, need: Need, stop_start: float) -> float:
        if need.planned is None or (moved := abs(need.planned - stop_start)) < INSTANT:
            return 0.0
        return MOVE_CHARGE * (need.work.cost + need.cadence.share + 1) * (1 + min(moved / DAY, 1)) / 2

    def leaving_out(self, need: Need) -> float:
        """More than doing it and all that follow it late."""
        days = max(self.horizon_end - need.due, 0.0) / DAY
        return need.penalty * (10 + days) * max(self._windows[need.work.id] - need.done, 1)

    def _of_job(self, job: Job, cadence: Cadence, standing: Standing, done: int) -> Need:
        line = self.line[job.id]
        if known := self._known.get((line, standing, done)):
            return known
        occurrence = next_occurrence(job, cadence, standing, self._usage, self._zone)
        within_reason = done < 20 + 5 * self._windows[job.id]
        need = self._known[line, standing, done] = Need(
            line,
            job,
            standing.number,
            done,
            max(occurrence.earliest, self._worth_repeating(job, occurrence, cadence)),
            occurrence.target,
            occurrence.due,
            occurrence.limit.due,
            occurrence.due < math.inf and within_reason and occurrence.target <= self.horizon_end,
            self._penalty * 3.0**job.priority,
            cadence,
            occurrence,
            self._planned.get((job.id, standing.number)),
        )
        return need

    def _of_defect(self, work: Defect, number: int, target: float) -> Need:
        dates = work.parts_from or 0.0, target, work.due, work.due
        penalty, planned = self._penalty * 3.0**work.priority, self._planned.get((work.id, number))
        return Need(self.line[work.id], work, number, 0, *dates, True, penalty, Cadence(job=work.id), None, planned)

    def _worth_repeating(self, job: Job, occurrence: Occurrence, cadence: Cadence) -> float:
        """Doing a job again before the asset has been used, or straight after itself, wins no time."""
        done_at, due, span = occurrence.standing.done_at, occurrence.due, occurrence.limit.span
        if due == math.inf:
            return done_at
        gap, soonest = self._openings.at(done_at - 2 * INSTANT), done_at
        if gap and self._openings.next_after(gap, job.duration) >= gap.end + due - done_at:
            soonest = min(done_at + _SOONEST_REPEAT * (due - done_at), gap.end)
        if cadence.wear and due < occurrence.limit.due:
            soonest = max(soonest, self._usage.after(cadence.wear.unit, done_at, 0.0))
        elif span and not span.is_calendar:
            soonest = max(soonest, self._usage.after(span.unit, done_at, 0.0))
        return min(soonest, due)
