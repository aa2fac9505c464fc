"""What doing work now saves against the plan.

A plan costs what its stops cost in set-ups and lost production, plus each task's `timing_price`. Moving a set of
jobs to now changes their prices, adds the set-ups that the repair has not paid for, and takes out of each planned
stop the set-ups and the time that only they needed.
"""

import math
from collections.abc import Iterable, Iterator, Sequence, Set
from datetime import tzinfo
from typing import NamedTuple

from slackwater.operational.core.opportunities.opening import Opening
from slackwater.plant.jobs import Job, Work
from slackwater.plant.state import AssetState
from slackwater.plant.times import HOUR
from slackwater.results.occurrences import next_occurrence, timing_price
from slackwater.results.schedule import Schedule, SetupTask, Stop, Task
from slackwater.results.windows import Cadence, Windows


class Candidate(NamedTuple):
    work: Work
    gain: float
    """What moving it saves, besides its part of `stop`. Mostly negative: it is life thrown away."""
    stop: Stop | None
    ripe: bool
    """Its window is open, so that doing it now is not early."""
    at_risk: bool
    """The plan does not get it done by its due date."""
    covers: tuple[str, ...] = ()
    """The other jobs that count as done with it."""


class Savings:
    def __init__(
        self, state: AssetState, opening: Opening, windows: Windows | None, schedule: Schedule | None, zone: tzinfo
    ) -> None:
        self._state, self._asset, self._opening, self._zone = state, state.asset, opening, zone
        self._cadences = {cadence.job: cadence for cadence in windows.cadences} if windows else {}
        stops = schedule.stops if schedule else ()
        self._unplaced = {each.window for each in schedule.unplaced} if schedule else set()
        self._stop_for = {window: stop for stop in reversed(stops) for window in stop.windows}
        self._jobs_in = {stop.id: frozenset([task.job for task in stop.tasks]) for stop in stops}
        self._freed: dict[tuple[str, frozenset[str]], float] = {}

    def candidates(self) -> list[Candidate]:
        """The work that is free to move to now, and might be worth it."""
        history = self._state.history
        settled = {job for job in self._opening.stoppage.jobs if self._asset.job[job].renewed_by_repair}
        settled.update(job for pin in history.pins for job in pin.jobs)
        found = [*(self._job(job) for job in self._asset.jobs if job.id not in settled), *self._defects(settled)]
        return [c for c in found if c and not self._under_way(c.stop) and self._has_a_chance(c)]

    def of(self, chosen: Sequence[Candidate]) -> float:
        names = {name for c in chosen for name in (c.work.id, *c.covers)}
        stops = {c.stop.id: c.stop for c in chosen if c.stop}
        freed = sum([self._freed_from(stop, names) for stop in stops.values()])
        setups = {setup for c in chosen for setup in self._asset.paths[c.work.setup]}
        return sum([c.gain for c in chosen]) + freed - self._cost(setups - self._opening.paid)

    def share_of(self, candidate: Candidate) -> float:
        """Its saving before set-ups, if the jobs of its planned stop were to share that stop's cost by duration."""
        if not (stop := candidate.stop):
            return candidate.gain
        whole = sum(task.end - task.start for task in stop.tasks)
        part = candidate.work.duration / whole if whole else 1 / len(stop.tasks)
        return candidate.gain + part * self._overhead(stop)

    def _job(self, job: Job) -> Candidate | None:
        usage, standing, now = self._state.usage, self._state.history.standings[job.id], self._opening.start
        cadence = self._cadences.get(job.id) or Cadence(job=job.id)
        occurrence = next_occurrence(job, cadence, standing, usage, self._zone)
        if occurrence.due == math.inf or occurrence.earliest > now:
            return None
        window = f"{self._asset.id}/{job.id}/{standing.number}"
        stop, task = self._planned(window, job.id)
        if stop and not task:
            return None  # a larger job covers it
        waiting = timing_price(job, cadence, occurrence, usage, task.start) if task else cadence.share
        gain = waiting - timing_price(job, cadence, occurrence, usage, now)
        late = window in self._unplaced or (task.start if task else now) > occurrence.limit.due
        ripe = occurrence.release <= now or self._planned_for_now(stop)
        return Candidate(job, gain, stop, ripe, late, tuple(self._asset.done_with(job.id)[1:]))

    def _defects(self, settled: set[str]) -> Iterator[Candidate]:
        now = self._opening.start
        for defect in self._state.history.open_defects.values():
            if defect.id not in settled and (defect.parts_from or now) <= now:
                window = f"{self._asset.id}/{defect.id}/{self._state.history.reports[defect.id].number}"
                stop, task = self._planned(window, defect.id)
                late = window in self._unplaced or (task.start if task else now) > defect.due
                yield Candidate(defect, 0.0 if stop else self._cost(self._asset.paths[defect.setup]), stop, True, late)

    def _planned(self, window: str, name: str) -> tuple[Stop | None, Task | None]:
        """Goes by the window, as an older schedule may still hold an occurrence that has since been done."""
        stop = self._stop_for.get(window)
        return stop, next((task for task in stop.tasks if task.job == name), None) if stop else None

    def _under_way(self, stop: Stop | None) -> bool:
        return stop is not None and stop.start < self._opening.stoppage.start and self._opening.start < stop.end

    def _planned_for_now(self, stop: Stop | None) -> bool:
        return stop is not None and self._opening.has_end and stop.start < self._opening.end

    def _has_a_chance(self, candidate: Candidate) -> bool:
        most = candidate.gain + (self._overhead(candidate.stop) if candidate.stop else 0.0)
        return most > 0 or candidate.ripe or candidate.at_risk

    def _overhead(self, stop: Stop) -> float:
        return self._freed_from(stop, self._jobs_in[stop.id])

    def _freed_from(self, stop: Stop, names: Set[str]) -> float:
        """A stop that gets shorter gives back production first."""
        key = stop.id, self._jobs_in[stop.id] & names
        if key not in self._freed:
            tasks = [task for task in stop.tasks if task.job not in names]
            needed = {setup for task in tasks for setup in self._path_of(task.job)}
            setups = [setup for setup in stop.setups if setup.setup in needed]
            hours = stop.lost_hours
            if hours and tasks:
                hours = min(_hours_covered([*stop.setups, *stop.tasks]) - _hours_covered([*setups, *tasks]), hours)
            dropped = (setup.setup for setup in stop.setups if setup.setup not in needed)
            self._freed[key] = self._cost(dropped) + hours * (self._asset.downtime_cost or 0.0)
        return self._freed[key]

    def _path_of(self, name: str) -> tuple[str, ...]:
        work = self._asset.job.get(name) or self._state.history.open_defects.get(name)
        return self._asset.paths.get(work.setup, ()) if work else ()

    def _cost(self, setups: Iterable[str]) -> float:
        return math.fsum(self._asset.setup[name].cost for name in setups if name in self._asset.setup)


def _hours_covered(tasks: Iterable[Task | SetupTask]) -> float:
    covered, reached = 0.0, -math.inf
    for start, end in sorted((task.start, task.end) for task in tasks):
        covered += max(end - max(start, reached), 0.0)
        reached = max(reached, end)
    return covered / HOUR
