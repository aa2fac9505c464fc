"""The Hawaiian log, event by event, with every stop done as planned: is any limit broken in silence, and how calm is
the schedule?

The stages run in one process, and plan after each event. An audit that shares no code with them then goes through the
work done, against the timetable as it was flown. A broken limit is silent unless its job had a `late` alert in the
first plan after the limit had passed, or in the last one before the work began.
"""

import json
import warnings
from bisect import bisect_left
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from benchmarks.row import Row, hawaiian, spoken, timed
from slackwater.cli.cores import STAGES
from slackwater.files.event_file import read_events
from slackwater.files.plant_file import read_plant
from slackwater.plant.events import Event, WorkDone
from slackwater.plant.state import define, fold
from slackwater.results.schedule import Stop
from slackwater.stages import Pipeline
from slackwater.values import InputWarning
from tests.checker import PlantFile, check_crews, listed, split


@dataclass
class Record:
    done: list[dict[str, Any]] = field(default_factory=list)
    """The stops, as JSON."""
    alerted: list[tuple[float, set[tuple[str, str]]]] = field(default_factory=list)
    """The time of each plan, and the assets and jobs of its `late` alerts."""
    moves: list[int] = field(default_factory=list)
    """For each event of the log, how many stops got another start."""


def measure() -> list[Row]:
    if not (folder := hawaiian()):
        return []
    with warnings.catch_warnings(action="ignore", category=InputWarning):
        seconds, record = timed(lambda: replayed(folder))
    plant = _as_flown(folder)
    stops = [plant.timed(stop) for stop in record.done]
    told = Counter(_broken_limits(plant, stops, record))
    overbooked = len(list(check_crews(plant, stops)))
    events, moves = len(record.moves), record.moves
    return [
        Row(
            f"Hard limits in the Hawaiian replay: {events:,} events, {len(stops)} stops done, in {spoken(seconds)}",
            f"{told.total()} broken, {told[False]} in silence",
            "an independent audit",
            f"{overbooked} crew rules broken",
            "none in silence",
            not told[False] and not overbooked,
        ),
        Row(
            "Stops that an event moves in that replay",
            f"{sum(moves) / events:.2f} on average",
            "",
            f"{moves.count(0) / events:.0%} of events move none; at most {max(moves)}",
            "none",
            True,
        ),
    ]


def replayed(folder: Path) -> Record:
    plant, record = read_plant(folder / "plant.yaml"), Record()
    state = define(plant, plant.latest_done or 0.0)
    pipeline = Pipeline(stage for stage in STAGES if stage.name != "outlook")

    def plan() -> dict[str, Stop]:
        schedules = pipeline.advance(state).schedule.values()
        late = {(a.asset, job) for s in schedules for a in s.alerts if a.kind == "late" for job in a.jobs}
        record.alerted.append((state.now, late))
        return {stop.id: stop for schedule in schedules for stop in schedule.stops}

    stops = plan()
    for event in read_events(folder / "events.jsonl", plant):
        before = stops
        while (stop := min(stops.values(), key=lambda stop: stop.end)).end <= event.at:
            record.done.append(stop.to_data())
            work = WorkDone(jobs=tuple(task.job for task in stop.tasks))
            report = Event(id=f"done-{len(record.done)}", asset=stop.asset, at=stop.end, work_done=work)
            state = fold(state, [report], max(stop.end, state.now))
            stops = plan()
        state = fold(state, [event], event.at)
        stops = plan()
        record.moves.append(sum(name in before and before[name].start != stop.start for name, stop in stops.items()))
    return record


def _as_flown(folder: Path) -> PlantFile:
    plant = PlantFile(folder / "plant.yaml")
    for event in map(json.loads, (folder / "events.jsonl").read_text().splitlines()):
        for entry in event.get("timetable", {}).get("put", []):
            others = [each for each in plant.entries[event["asset"]] if each["id"] != entry["id"]]
            plant.entries[event["asset"]] = [*others, plant.timed(entry)]
    return plant


def _broken_limits(plant: PlantFile, stops: list[dict[str, Any]], record: Record) -> Iterator[bool]:
    """For each, whether there was an alert."""
    times = [time for time, _ in record.alerted]
    for name, asset in plant.assets.items():
        for job in asset["jobs"]:
            own = (stop for stop in stops if stop["asset"] == name)
            work = [(t["start"], stop["end"]) for stop in own for t in stop["tasks"] if t["job"] == job["id"]]
            done = plant.time(plant.file["last_done"])
            for start, end in [*work, (times[-1], None)]:
                limits = name, listed(job.get("every")), done
                if _is_past(plant, *limits, start):
                    passed = bisect_left(times, True, key=lambda time, limits=limits: _is_past(plant, *limits, time))
                    yield (name, job["id"]) in record.alerted[min(passed, bisect_left(times, start) - 1)][1]
                done = end


def _is_past(plant: PlantFile, asset: str, limits: list[str], done: float, time: float) -> bool:
    return time > done and any(
        plant.used(asset, unit, done, time) > amount + 1e-4
        if unit in ("runs", "running hours")
        else time > plant.later(done, limit) + 0.01
        for limit in limits
        for amount, unit in [split(limit)]
    )
