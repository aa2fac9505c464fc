"""Small plants for the schedule's tests, and a plant that runs from event to event."""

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

    def __init__(self, folder, text, timetable="", start=START):
        if not isinstance(text, str):
            text = yaml.safe_dump(text, sort_keys=False)
        indent = text.lstrip("\n")[: -len(text.lstrip())]
        self.file = write_plant(folder, f"{text.rstrip()}\n{indent}last_done: {start.isoformat()}", timetable)
        self.plant = read_plant(self.file)
        self.state = define(self.plant, start.timestamp())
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
