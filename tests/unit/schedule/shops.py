"""Made-up plants for the schedule's tests, and a plant that runs from event to event."""

import csv
import io
import random
from datetime import UTC, datetime, timedelta

import yaml

from slackwater.cli.cores import STAGES
from slackwater.files.plant_file import read_plant
from slackwater.plant.state import define, fold
from slackwater.results.plan import assemble
from slackwater.stages import Pipeline
from tests.checker import broken_rules
from tests.plants import event, time_of, write_plant

START = datetime(2026, 1, 5, tzinfo=UTC)
"""A Monday."""


def day(days, hours=0):
    return (START + timedelta(days=days, hours=hours)).isoformat()


def hours_at(time):
    return (time - START.timestamp()) / 3600


def timetable(gaps, until=24 * 60):
    """Each asset runs from the start to `until`, but for its gaps, which are pairs of hours."""
    rows = ["id,asset,start,end"]
    for asset, spans in gaps.items():
        times = [-1, *(time for span in spans for time in span), until]
        rows += [
            f"{asset}{i},{asset},{day(0, a)},{day(0, b)}"
            for i, (a, b) in enumerate(zip(times[::2], times[1::2], strict=True))
        ]
    return "\n".join(rows)


PAIR = """
horizon: 2w
crews: [{id: fitter, size: 1}]
types:
  machine:
    setups: [{id: open, cost: 300}]
    jobs: [{id: oil, every: 10d, cost: 100, duration: 2h, crew: fitter, setup: open}]
assets: [{id: lathe, type: machine}, {id: press, type: machine}]
"""
GAPS = {"lathe": [(150, 152), (210, 212)], "press": [(160, 162), (220, 222)]}


class Running:
    """The stages up to the schedule, kept from one event to the next."""

    def __init__(self, folder, text, timetable=""):
        if not isinstance(text, str):
            text = yaml.safe_dump(text, sort_keys=False)
        indent = text.lstrip("\n")[: -len(text.lstrip())]
        self.file = write_plant(folder, f"{text.rstrip()}\n{indent}last_done: {day(0)}", timetable)
        self.plant = read_plant(self.file)
        self.state = define(self.plant, START.timestamp())
        self.restart(None)

    def restart(self, results):
        self.pipeline = Pipeline((stage for stage in STAGES if stage.name not in ("offers", "outlook")), results)
        self._plan()

    def send(self, asset, at, **kind):
        return self.wait_until(at, event(self.plant, asset, at, **kind))

    def wait_until(self, at, *events):
        self.state = fold(self.state, events, time_of(self.plant, at))
        return self._plan()

    def _plan(self):
        self.schedules = self.pipeline.advance(self.state).schedule
        self.plan = assemble(self.state, self.pipeline.results)
        assert not any(schedule.error for schedule in self.schedules.values())
        return self.plan

    def stops(self, asset=None):
        """As (hour of the start, jobs in order of name)."""
        stops = (stop for stop in self.plan.stops if asset in (None, stop.asset))
        return [(hours_at(stop.start), *sorted(task.job for task in stop.tasks)) for stop in stops]

    def faults(self):
        return broken_rules(self.file, self.plan.to_data())


def random_plant(seed):
    """A plant file and a timetable that draw on every scheduling rule."""
    rng = random.Random(seed)
    shifts = ["Mon-Fri 06:00-22:00", "Mon-Sun 18:00-08:00", "Mon-Sat 08:00-16:00"]
    travels = rng.random() < 0.3
    crews = [{"id": f"crew{i}", "size": rng.randint(1, 4)} for i in range(rng.randint(1, 3))]
    for crew in crews:
        crew |= _sometimes(rng, 0.4, shifts=rng.choice(shifts)) | _sometimes(rng, 0.4 * travels, place="home")
        crew |= _sometimes(rng, 0.3, absences=[{"start": day(first := rng.randint(2, 15)), "end": day(first + 2)}])
    assets = [_random_asset(rng, f"m{i}", crews) for i in range(rng.randint(1, 5))]
    plant = {"horizon": rng.choice(["2w", "3w"]), "crews": crews, "assets": assets}
    return plant, _random_timetable(rng, assets, travels) if rng.random() < 0.85 else ""


def _sometimes(rng, chance, **keys):
    return keys if rng.random() < chance else {}


def _random_asset(rng, name, crews):
    setups = []
    for i in range(rng.randint(0, 3)):
        setup = {"id": f"s{i}", "cost": rng.randint(0, 500), "duration": f"{rng.choice([0, 10, 30])}min"}
        setups.append(setup | _sometimes(rng, 0.6 * bool(i), parent="s0") | _sometimes(rng, 0.2, crew=crews[0]["id"]))
    jobs = []
    for i in range(rng.randint(1, 5)):
        crew = rng.choice(crews)
        job = {"id": f"j{i}", "cost": rng.randint(0, 900), "duration": f"{rng.choice([20, 45, 60, 150])}min"}
        job["every"] = rng.choice(
            [f"{rng.randint(3, 25)}d", f"{rng.randint(60, 300)} running hours", ["12d", "9 runs"]]
        )
        job |= _sometimes(rng, 0.85, crew=crew["id"], people=rng.randint(1, crew["size"]))
        job |= _sometimes(rng, 0.8 * bool(setups), setup=f"s{rng.randrange(len(setups) or 1)}")
        job |= _sometimes(rng, 0.2 * bool(i), after="j0") | _sometimes(rng, 0.1 * (i > 1), covers="j1")
        job |= _sometimes(rng, 0.1, may_pause=True) | _sometimes(rng, 0.1, priority=rng.randint(-2, 2))
        job |= _sometimes(rng, 0.05, parts_from=day(6)) | _sometimes(rng, 0.3, last_done=day(-rng.randint(1, 6)))
        life = {"weibull": {"shape": 3, "scale": f"{rng.randint(200, 900)} running hours"}}
        jobs.append(job | _sometimes(rng, 0.2, life=life, failure={"cost": 8000, "duration": "4h"}))
    asset = {"id": name, "setups": setups, "jobs": jobs}
    return asset | _sometimes(rng, 0.3, downtime_cost=rng.choice([0, 800])) | _sometimes(rng, 0.4, turnaround="20min")


def _random_timetable(rng, assets, travels):
    text = io.StringIO()
    rows = csv.writer(text, lineterminator="\n")
    rows.writerow(["id", "asset", "start", "end", "from", "to"])
    for asset in assets:
        hour, place = rng.randint(-5, 5), "home"
        while hour < 24 * 24:
            end, going_to = hour + rng.randint(6, 40), rng.choice(["home", "home", "away"])
            places = [place, going_to] if travels else ["", ""]
            rows.writerow([f"{asset['id']}-{hour}", asset["id"], day(0, hour), day(0, end), *places])
            hour, place = end + rng.choice([0.5, 2, 4, 4, 10, 30]), going_to
    return text.getvalue()
