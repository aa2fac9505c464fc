"""The `slackwater` policy: the services' own stages plan, and the floor does what they say.

The stages learn only what a running system would: the timetable some way ahead, and each event once it has happened.
"""

from bisect import bisect_left
from collections import defaultdict, deque
from collections.abc import Callable, Iterable, Iterator, Mapping
from itertools import count

from slackwater.plant.definition import Plant
from slackwater.plant.events import Event, Failed, Pin, Repaired, TimetableChange, WorkDone
from slackwater.plant.state import define, fold
from slackwater.plant.times import DAY
from slackwater.plant.timetable import Entry
from slackwater.results.plan import Results
from slackwater.results.schedule import Stop
from slackwater.simulation.machine import Machine
from slackwater.stages import Pipeline, Stage
from slackwater.values import warn

_NEWS_TAKES = 1.0
"""Seconds from a failure to the plan that answers it."""
_PLANS_IN_A_HORIZON = 3
"""At the least. While all goes as planned, the plan only needs extending."""
_TIMETABLE_BATCH = 91 * DAY


def lookahead(plant: Plant) -> float:
    """The timetable is always known at least this far ahead."""
    return 2 * plant.horizon.seconds


class Office:
    """Where events arrive and plans are made."""

    def __init__(self, plant: Plant, stages: Iterable[Stage], start: float) -> None:
        self._timetable, self._lookahead = plant.timetable, lookahead(plant)
        self._known_until = start + self._lookahead + _TIMETABLE_BATCH
        known = self._entries_starting(float("-inf"), self._known_until)
        self._state = define(plant.model_copy(update={"timetable": known}), start)
        self._pipeline = Pipeline(stage for stage in stages if stage.name != "outlook")  # it decides nothing
        self._ids = (f"{number:09}" for number in count())
        self._coming: list[Event] = []
        self.errors: set[str] = set()

    def report(self, asset: str, at: float, **kind: object) -> None:
        """The stages hear of it once its time has come."""
        self._coming.append(Event.model_validate({"id": next(self._ids), "asset": asset, "at": at, **kind}))

    def plan(self, now: float) -> Results:
        """Accepts every offer that saves money."""
        self._extend_timetable(now)
        results = self._advance(now)
        offers = [alert for offers in results.offers.values() for alert in offers.alerts if alert.saving > 0]
        for alert in offers:
            self.report(alert.asset, now, pin=Pin(jobs=alert.jobs, start=now, opportunity=alert.id))
        return self._advance(now) if offers else results

    def _advance(self, now: float) -> Results:
        happened = [event for event in self._coming if event.at <= now]
        self._coming = [event for event in self._coming if event.at > now]
        self._state = fold(self._state, happened, now)
        results = self._pipeline.advance(self._state)
        answers = (*results.windows.values(), *results.schedule.values(), *results.offers.values())
        self.errors.update(f"{result.asset}: {result.error}" for result in answers if result.error)
        return results

    def _extend_timetable(self, now: float) -> None:
        if now + self._lookahead <= self._known_until:
            return
        start, self._known_until = self._known_until, now + self._lookahead + _TIMETABLE_BATCH
        by_asset: defaultdict[str, list[Entry]] = defaultdict(list)
        for entry in self._entries_starting(start, self._known_until):
            by_asset[entry.asset or ""].append(entry)
        for asset, entries in by_asset.items():
            self.report(asset, now, timetable=TimetableChange(put=tuple(entries)))

    def _entries_starting(self, start: float, end: float) -> tuple[Entry, ...]:
        first, last = (bisect_left(self._timetable, time, key=lambda entry: entry.start) for time in (start, end))
        return self._timetable[first:last]


class Floor:
    """Works to the latest plan, and reports what happens."""

    def __init__(self, machines: Mapping[str, Machine], office: Office) -> None:
        self._machines, self._office = machines, office
        self._surprises: list[float] = []
        """When repairs end that take another time than was expected."""

    def work(self, results: Results, now: float, until: float) -> float:
        """Goes on until then, or just past the first failure or surprise. Returns the time reached."""
        self._surprises = [time for time in self._surprises if time > now]
        until = min([until, *(time + _NEWS_TAKES for time in self._surprises)])
        stops = {name: deque(self._to_come(results, name, now)) for name in self._machines}

        def next_happening(name: str) -> tuple[float, bool, str]:
            machine, waiting = self._machines[name], stops[name]
            if waiting and (waiting[0].pinned or not machine.fails_before(waiting[0].start)):
                return waiting[0].start, False, name
            return machine.fails_at, True, name

        happenings = {name: next_happening(name) for name in self._machines}
        while happenings and (happening := min(happenings.values()))[0] < until:
            time, fails, name = happening
            if fails:
                self._fail(name)
                stops[name].clear()
                until = min(until, time + _NEWS_TAKES)
            else:
                self._stop(stops[name].popleft())
            happenings[name] = next_happening(name)
        return until

    def _to_come(self, results: Results, name: str, now: float) -> Iterator[Stop]:
        """An accepted offer goes on during its repair. Any other stop needs the machine free."""
        free_from = self._machines[name].free_from - _NEWS_TAKES
        stops = results.schedule[name].stops if name in results.schedule else ()
        return (stop for stop in stops if stop.start >= now and (stop.pinned or stop.start >= free_from))

    def _fail(self, name: str) -> None:
        job, (start, end) = self._machines[name].fail()
        expected_end = start + (job.failure.duration if job.failure else 0.0)
        self._surprises += [end] * (end != expected_end)
        self._office.report(name, start, failure=Failed(job=job.id, expected_end=expected_end))
        self._office.report(name, end, repaired=Repaired())

    def _stop(self, stop: Stop) -> None:
        tasks = {task.job: (task.start, task.end) for task in stop.tasks}
        self._machines[stop.asset].stop(stop.start, stop.end, [setup.setup for setup in stop.setups], tasks)
        for task in stop.tasks:
            self._office.report(stop.asset, task.end, work_done=WorkDone(jobs=(task.job,)))


def follow_the_plan(
    plant: Plant,
    stages: Iterable[Stage],
    machines: Mapping[str, Machine],
    span: tuple[float, float],
    on_progress: Callable[[float], None],
) -> None:
    now, end = span
    office = Office(plant, stages, now)
    floor = Floor(machines, office)
    while now < end:
        now = floor.work(office.plan(now), now, min(now + plant.horizon.seconds / _PLANS_IN_A_HORIZON, end))
        on_progress((now - span[0]) / (end - span[0]))
    for error in sorted(office.errors)[:10]:
        warn(error)
