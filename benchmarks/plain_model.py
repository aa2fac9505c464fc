"""The schedule as one CP-SAT model of a whole plant. It imports nothing of Slackwater.

Each job takes a path through its asset's gaps, whose arcs keep its limits and carry its prices. A task is an optional
interval in a gap, a set-up is paid once there, and each crew is one cumulative constraint. Long gaps are cut into days.
It has the rules that the benchmark's plants use: limits, wear, set-ups, turnaround, crew sizes, shifts and places.
"""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping
from datetime import UTC, datetime
from itertools import groupby, pairwise
from typing import Any, NamedTuple

from ortools.sat.python import cp_model

from benchmarks.prices import Data, Routine, horizon_of, routines_of
from tests.checker import PlantFile, on_shift, seconds_of

_DAY = 1440
_SCALE = 10_000
_WORTH_REPEATING = 0.5
"""A job that already lasts to the horizon is done again only after this much of its interval."""


class Slot(NamedTuple):
    """Times in the model are minutes from the present."""

    start: int
    end: int
    place: str | None


class Task(NamedTuple):
    job: Data
    slot: Slot
    chosen: cp_model.IntVar
    start: cp_model.IntVar
    first: int
    last: int


class PlainModel:
    def __init__(self, plant: PlantFile, now: float, cadences: Mapping[str, Mapping[str, Data]]) -> None:
        self._plant, self._now, self._horizon = plant, now, horizon_of(plant, now)
        self.model = cp_model.CpModel()
        self._costs: list[tuple[cp_model.IntVar, float]] = []
        self._work: defaultdict[str, list[tuple[cp_model.IntervalVar, int]]] = defaultdict(list)
        self._tasks: defaultdict[tuple[str, Slot], list[Task]] = defaultdict(list)
        for name, asset in plant.assets.items():
            slots = list(self._slots(asset))
            for routine in routines_of(plant, name, cadences[name]):
                self._add_path(routine, [task for slot in slots for task in self._add_task(asset, routine.job, slot)])
        self._add_setups()
        self._add_crews()
        variables, costs = zip(*self._costs, strict=True)
        self.model.minimize(cp_model.LinearExpr.weighted_sum(variables, [round(_SCALE * cost) for cost in costs]))

    def plan(self, solver: cp_model.CpSolver) -> dict[str, Any]:
        """The solver's answer, as the JSON of a plan."""
        chosen = {key: [task for task in tasks if solver.value(task.chosen)] for key, tasks in self._tasks.items()}
        stops = [self._stop(name, tasks, solver) for (name, _), tasks in chosen.items() if tasks]
        return {"at": self._written(0), "stops": stops, "windows": [], "unplaced": [], "alerts": []}

    def _slots(self, asset: Data) -> Iterator[Slot]:
        free_from, place, turnaround = self._now, None, seconds_of(asset.get("turnaround", "0s"))
        never = {"start": self._horizon + 86400, "end": math.inf}
        for entry in [*sorted(self._plant.entries[asset["id"]], key=lambda entry: entry["start"]), never]:
            first, last = math.ceil(self._minutes(free_from)), int(self._minutes(entry["start"] - turnaround))
            places = {place, entry.get("from")} - {None, ""}
            days = max((last - first) // _DAY, 1)
            cuts = [*range(first, first + days * _DAY, _DAY), last]
            for start, end in pairwise(cuts):
                if start < min(end, self._minutes(self._horizon)):
                    yield Slot(start, end, min(places) if len(places) == 1 else None)
            if entry["end"] > free_from or free_from == self._now:
                free_from, place = max(free_from, entry["end"]), entry.get("to")

    def _add_task(self, asset: Data, job: Data, slot: Slot) -> Iterator[Task]:
        first, last = slot.start + sum(map(_length, _setups(asset, job))), slot.end - _length(job)
        if first <= last and self._plant.crews[job["crew"]].get("place", slot.place) == slot.place:
            task = Task(job, slot, self.model.new_bool_var(""), self.model.new_int_var(first, last, ""), first, last)
            interval = self.model.new_optional_fixed_size_interval_var(task.start, _length(job), task.chosen, "")
            self._work[job["crew"]].append((interval, job.get("people", 1)))
            self._tasks[asset["id"], slot].append(task)
            yield task

    def _add_path(self, routine: Routine, tasks: list[Task]) -> None:
        """An arc is priced with its tasks as late as can be. Starting earlier matters only for the last of them."""
        model, length, limit = self.model, _length(routine.job), routine.calendar_limit
        arriving: list[list[cp_model.IntVar]] = [[] for _ in tasks]
        for i, task in enumerate([None, *tasks]):
            done = self._time(task.last + length) if task else routine.last_done
            end = task.start + length if task else math.floor(self._minutes(done))
            lasts, leaving = routine.used(done, self._horizon) <= 1, []
            for k, following in enumerate(tasks[i:], i):
                if routine.used(done, self._time(following.first if limit else following.last)) > 1:
                    break
                if lasts and task and routine.used(done, self._time(following.last)) < _WORTH_REPEATING:
                    continue
                leaving.append(arc := model.new_bool_var(""))
                arriving[k].append(arc)
                self._costs.append((arc, routine.price(done, self._time(following.last))))
                if limit and following.last - (task.first + length if task else end) > limit / 60:
                    model.add(following.start - end <= int(limit / 60)).only_enforce_if(arc)
            if lasts:
                leaving.append(arc := model.new_bool_var(""))
                if task and limit:
                    self._add_last_task(routine, task, arc, limit)
            model.add(sum(leaving) == (task.chosen if task else 1))
        for task, arcs in zip(tasks, arriving, strict=True):
            model.add(sum(arcs) == task.chosen)

    def _add_last_task(self, routine: Routine, task: Task, is_last: cp_model.IntVar, limit: float) -> None:
        soonest = math.ceil(self._minutes(self._horizon - limit)) - _length(task.job)
        early = self.model.new_int_var(0, min(task.last - task.first, task.last - soonest), "")
        self.model.add(task.start + early >= task.last).only_enforce_if(is_last)
        self._costs.append((early, routine.worth * 60 / limit))

    def _add_setups(self) -> None:
        for (name, _), tasks in self._tasks.items():
            paid: dict[str, cp_model.IntVar] = {}
            for task in tasks:
                for setup in _setups(self._plant.assets[name], task.job):
                    if setup["id"] not in paid:
                        paid[setup["id"]] = self.model.new_bool_var("")
                        self._costs.append((paid[setup["id"]], setup["cost"]))
                    self.model.add_implication(task.chosen, paid[setup["id"]])

    def _add_crews(self) -> None:
        minutes = range(max(slot.end for _, slot in self._tasks))
        for name, crew in self._plant.crews.items():

            def at_work(minute: int, crew: Data = crew) -> bool:
                return bool(on_shift(crew, datetime.fromtimestamp(self._time(minute), self._plant.zone)))

            for away in (list(run) for on, run in groupby(minutes, at_work) if not on) if "shifts" in crew else ():
                self._work[name].append((self.model.new_fixed_size_interval_var(away[0], len(away), ""), crew["size"]))
            self.model.add_cumulative(*zip(*self._work[name], strict=True), crew["size"])

    def _stop(self, name: str, tasks: list[Task], solver: cp_model.CpSolver) -> dict[str, Any]:
        asset, starts = self._plant.assets[name], [(solver.value(task.start), task.job) for task in tasks]
        begins = min(start - sum(map(_length, _setups(asset, job))) for start, job in starts)
        ready = {
            setup["id"]: (begins + sum(map(_length, path[:i])), setup)
            for _, job in starts
            for path in [_setups(asset, job)]
            for i, setup in enumerate(path)
        }
        return {
            "id": f"{name}/{begins}",
            "asset": name,
            "start": self._written(begins),
            "end": self._written(max(start + _length(job) for start, job in starts)),
            "windows": [],
            "late": False,
            "tasks": [self._piece("job", *each) for each in starts],
            "setups": [self._piece("setup", *each) for each in ready.values()],
        }

    def _piece(self, kind: str, start: int, what: Data) -> dict[str, Any]:
        people = {"crew": what["crew"], "people": what.get("people", 1)} if kind == "job" else {"crew": "", "people": 0}
        return {kind: what["id"], "start": self._written(start), "end": self._written(start + _length(what)), **people}

    def _minutes(self, time: float) -> float:
        return (time - self._now) / 60

    def _time(self, minutes: int) -> float:
        return self._now + 60 * minutes

    def _written(self, minutes: int) -> str:
        return datetime.fromtimestamp(self._time(minutes), UTC).isoformat()


def _setups(asset: Data, what: Data) -> list[Data]:
    """From the top of the tree down to this job or set-up."""
    above = [setup for setup in asset["setups"] if setup["id"] == what.get("setup", what.get("parent"))]
    return [*_setups(asset, above[0]), above[0]] if above else []


def _length(what: Data) -> int:
    return round(float(seconds_of(what["duration"])) / 60)
