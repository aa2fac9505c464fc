"""Finds the rules that a plan breaks. It imports nothing of Slackwater: it reads the plant file, its timetable and
the plan's JSON, and works everything out the slow and obvious way.

It knows limits of all kinds, a meter rising at its `meter_rates`. It knows no events: pass `done` for work since
`last_done`.
"""

import calendar
import csv
import math
import re
from collections import Counter, defaultdict
from datetime import datetime, timedelta
from itertools import pairwise
from pathlib import Path
from zoneinfo import ZoneInfo

import yaml
from dateutil.relativedelta import relativedelta

SLACK = 0.01
DAYS = ["mon", "tue", "wed", "thu", "fri", "sat", "sun"]
SECONDS = {"s": 1, "min": 60, "h": 3600, "d": 86400, "w": 604800}
SHORT = {"minute": "min", "hour": "h", "day": "d", "week": "w"}


def broken_rules(plant_file, plan, done=None):
    """`done` maps (asset, job) to when it was last finished."""
    plant = PlantFile(Path(plant_file))
    stops = [plant.timed(stop) for stop in plan["stops"]]
    now = plant.time(plan["at"])
    faults = [*check_windows(plant, plan, stops), *check_crews(plant, stops)]
    for asset in plant.assets.values():
        own = sorted((stop for stop in stops if stop["asset"] == asset["id"]), key=lambda stop: stop["start"])
        faults += [f"{b['id']} overlaps {a['id']}" for a, b in pairwise(own) if b["start"] < a["end"] - SLACK]
        for stop in own:
            rules = [*check_inside(asset, stop), *check_timetable(plant, asset, stop)]
            faults += [f"{stop['id']}: {fault}" for fault in rules + ["starts in the past"] * (stop["start"] < now)]
        for job in () if asset.get("paused") else asset["jobs"]:
            last = (done or {}).get((asset["id"], job["id"])) or job.get("last_done") or asset.get("last_done")
            faults += check_limits(plant, plan, asset, job, own, plant.time(last or plant.file["last_done"]))
    return faults


class PlantFile:
    def __init__(self, path):
        self.file = yaml.safe_load(path.read_text(encoding="utf-8"))
        self.zone = ZoneInfo(self.file["timezone"])
        types = self.file.get("types", {})
        self.assets = {a["id"]: {"setups": [], **types.get(a.get("type"), {}), **a} for a in self.file["assets"]}
        self.crews = {crew["id"]: crew for crew in self.file.get("crews", [])}
        self.entries = defaultdict(list)
        if "timetable" in self.file:
            for row in csv.DictReader((path.parent / self.file["timetable"]).read_text(encoding="utf-8").splitlines()):
                self.entries[row["asset"]].append(self.timed(row))
        everything = [entry for entries in self.entries.values() for entry in entries]
        self.first = min((entry["start"] for entry in everything), default=None)
        self.last = max((entry["end"] for entry in everything), default=None)

    def time(self, value):
        moment = datetime.fromisoformat(str(value))
        return (moment if moment.tzinfo else moment.replace(tzinfo=self.zone)).timestamp()

    def timed(self, record):
        parts = {key: [self.timed(p) for p in record[key]] for key in ("tasks", "setups", "pauses") if key in record}
        return {**record, **parts, "start": self.time(record["start"]), "end": self.time(record["end"])}

    def later(self, time, span, times=1):
        amount, unit = split(span)
        if unit in ("s", "min", "h"):
            return time + times * amount * SECONDS[unit]
        months = {"months": 1, "month": 1, "years": 12, "year": 12}.get(unit)
        count = times * amount
        step = relativedelta(months=int(count * months)) if months else timedelta(seconds=count * SECONDS[unit])
        return (datetime.fromtimestamp(time, self.zone) + step).timestamp()

    def used(self, asset, unit, start, end):
        """Past the timetable's end, at the asset's average."""
        if rate := self.assets[asset].get("meter_rates", {}).get(unit):
            return rate * self.used(asset, "running hours", start, end)
        if self.last is None:
            return (end - start) / 3600 if unit == "running hours" else 0
        projected = max(end - max(start, self.last), 0) / (self.last - self.first)
        return self._timetabled(asset, unit, start, end) + projected * self._timetabled(asset, unit, 0, math.inf)

    def _timetabled(self, asset, unit, start, end):
        if unit == "runs":
            return sum(start <= entry["start"] < end for entry in self.entries[asset])
        seconds, reached = 0, start
        for entry in sorted(self.entries[asset], key=lambda entry: entry["start"]):
            seconds += max(min(entry["end"], end) - max(entry["start"], reached), 0)
            reached = max(reached, entry["end"])
        return seconds / 3600


def split(span):
    amount, unit = re.fullmatch(r"([\d.]+) ?(.+)", span).groups()
    return float(amount), SHORT.get(unit.removesuffix("s"), unit)


def seconds_of(span):
    amount, unit = split(span)
    return amount * SECONDS[unit]


def listed(value):
    return value if isinstance(value, list) else [] if value is None else [value]


def check_windows(plant, plan, stops):
    counts = Counter([w for stop in stops for w in stop["windows"]] + [each["window"] for each in plan["unplaced"]])
    windows = {window["id"]: window for window in plan["windows"]}
    yield from (f"window {name} is placed {counts[name]} times" for name in windows if counts[name] != 1)
    yield from (f"there is no window {name}" for name in counts if name not in windows)
    yield from (f"stop id {name} is repeated" for name, n in Counter(stop["id"] for stop in stops).items() if n > 1)
    yield from (f"{each['window']} is unplaced for no reason" for each in plan["unplaced"] if not each["reason"])
    alerted = {alert["asset"] for alert in plan["alerts"] if alert["kind"] == "late"}
    yield from (f"{s['id']} is late with no alert" for s in stops if s["late"] and s["asset"] not in alerted)


def check_inside(asset, stop):
    jobs, setups = ({each["id"]: each for each in asset[key]} for key in ("jobs", "setups"))
    tasks, prepared = {task["job"]: task for task in stop["tasks"]}, {each["setup"]: each for each in stop["setups"]}
    pieces = [(setups[name], piece, setups[name].get("parent")) for name, piece in prepared.items()]
    pieces += [(jobs[name], piece, jobs[name].get("setup")) for name, piece in tasks.items() if name in jobs]
    for what, piece, above in pieces:
        name, worked = what["id"], sum(end - start for start, end in spells(piece))
        if abs(worked - seconds_of(what.get("duration", "0s"))) > SLACK:
            yield f"{name} takes {worked} s"
        if piece.get("pauses") and not what.get("may_pause"):
            yield f"{name} pauses"
        if piece["start"] < stop["start"] - SLACK or piece["end"] > stop["end"] + SLACK:
            yield f"{name} is outside the stop"
        if above and (above not in prepared or piece["start"] < prepared[above]["end"] - SLACK):
            yield f"{name} starts before {above} is ready"
        if (piece["crew"], piece["people"]) != ((what["crew"], what.get("people", 1)) if "crew" in what else ("", 0)):
            yield f"{name} has the wrong people"
        for other in listed(what.get("after")):
            if other in tasks and piece["start"] < tasks[other]["end"] - SLACK:
                yield f"{name} starts before {other} is done"


def check_timetable(plant, asset, stop):
    entries, turnaround = plant.entries[asset["id"]], seconds_of(asset.get("turnaround", "0s"))
    clashes = [e for e in entries if e["start"] - turnaround < stop["end"] - SLACK and e["end"] > stop["start"] + SLACK]
    if clashes and "downtime_cost" not in asset:
        yield f"overlaps {clashes[0]['id']} or its turnaround"
    places = {asset["place"]} if "place" in asset else None
    if any(entry.get("from") or entry.get("to") for entry in entries):
        before = max((e for e in entries if e["start"] <= stop["start"]), key=lambda e: e["end"], default={})
        after = min((e for e in entries if e["start"] > stop["start"]), key=lambda e: e["start"], default={})
        under_way = before and before["end"] > stop["start"] + SLACK
        places = set() if under_way else {before.get("to"), after.get("from")} - {None, ""}
    for crew in {piece["crew"] for piece in stop["tasks"] + stop["setups"]} - {""}:
        if places is not None and "place" in plant.crews[crew] and places != {plant.crews[crew]["place"]}:
            yield f"is not where crew {crew} works"


def spells(piece):
    times = [piece["start"], *(t for pause in piece.get("pauses", []) for t in (pause["start"], pause["end"]))]
    return list(zip(times[::2], [*times[1::2], piece["end"]], strict=True))


def check_crews(plant, stops):
    for name, crew in plant.crews.items():
        pieces = [piece for stop in stops for piece in stop["tasks"] + stop["setups"] if piece["crew"] == name]
        work = [(start, end, piece["people"]) for piece in pieces for start, end in spells(piece) if end > start]
        away = [
            (a["start"], a["end"], a.get("people", crew["size"])) for a in map(plant.timed, crew.get("absences", []))
        ]
        for moment in {start + SLACK for start, _, _ in work + away}:
            busy, absent = (sum(n for start, end, n in spans if start <= moment < end) for spans in (work, away))
            if busy and busy + absent > crew["size"]:
                yield f"crew {name} needs {busy} people at {datetime.fromtimestamp(moment, plant.zone)}"
        for start, end, _ in work if "shifts" in crew else ():
            moments = [*range(math.ceil(start + SLACK), int(end), 300), end - SLACK]
            if not all(on_shift(crew, datetime.fromtimestamp(moment, plant.zone)) for moment in moments):
                yield f"crew {name} works off shift after {datetime.fromtimestamp(start, plant.zone)}"


def on_shift(crew, moment):
    clock = f"{moment:%H:%M}"
    for shift in listed(crew["shifts"]):
        first, last, start, end = re.fullmatch(r"(\w+)-?(\w*) (\S+)-(\S+)", shift.lower()).groups()
        days = range(DAYS.index(first), DAYS.index(last or first) + 1)
        today, yesterday = moment.weekday() in days, (moment.weekday() - 1) % 7 in days
        if (today and start <= clock < end) or (
            end <= start and ((today and clock >= start) or (yesterday and clock < end))
        ):
            return True
    return False


def in_season(plant, job, time):
    first, last = (list(calendar.month_abbr).index(month) for month in job.get("season", ["Jan", "Dec"]))
    return (datetime.fromtimestamp(time, plant.zone).month - first) % 12 <= (last - first) % 12


def next_fixed_date(plant, job, anchor, count, done):
    """Work counts for a date from halfway there, and for all that have passed."""
    period = next(limit for limit in listed(job["every"]) if split(limit)[1] not in ("runs", "running hours"))
    date = plant.later(anchor, period, count)
    count += done >= date - (date - plant.later(anchor, period, count - 1)) / 2
    while plant.later(anchor, period, count) <= done:
        count += 1
    return count


def check_limits(plant, plan, asset, job, stops, last_done):
    """Each task is within the limits of the one before, and the last one lasts to the horizon."""
    name, anchor, count = f"{asset['id']} {job['id']}", last_done, 1
    doers = {job["id"]}
    for _ in asset["jobs"]:
        doers |= {other["id"] for other in asset["jobs"] if doers & set(listed(other.get("covers")))}

    def is_overdue(time):
        for limit in () if "season" in job else listed(job.get("every")):
            amount, unit = split(limit)
            if unit in ("runs", "running hours", *asset.get("meter_rates", ())):
                over = plant.used(asset["id"], unit, last_done, time) > amount + 1e-4
            elif job.get("fixed"):
                over = time > plant.later(anchor, limit, count) + seconds_of(job.get("tolerance", "0s")) + SLACK
            else:
                over = time > plant.later(last_done, limit) + SLACK
            if over:
                return True
        return False

    for stop in stops:
        for task in [task for task in stop["tasks"] if task["job"] in doers][:1]:
            if is_overdue(task["start"]) and not stop["late"]:
                yield f"{name} breaks its limit in silence in {stop['id']}"
            if "parts_from" in job and task["job"] == job["id"] and task["start"] < plant.time(job["parts_from"]):
                yield f"{name} starts before its parts are there"
            if task["job"] == job["id"] and not stop["late"] and not in_season(plant, job, task["start"]):
                yield f"{name} is out of season in {stop['id']}"
            last_done = task["end"]
            if job.get("fixed"):
                count = next_fixed_date(plant, job, anchor, count, last_done)
    horizon_end = plant.later(plant.time(plan["at"]), plant.file.get("horizon", "4w"))
    alerted = any(a["kind"] == "late" and a["asset"] == asset["id"] and job["id"] in a["jobs"] for a in plan["alerts"])
    if is_overdue(horizon_end) and not alerted:
        yield f"{name} runs out before the horizon"
