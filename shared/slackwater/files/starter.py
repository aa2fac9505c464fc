"""Writes a first plant file, to be edited."""

from collections.abc import Iterator
from datetime import date
from typing import Any

import yaml

_EXAMPLE = """\
# A made-up plant: replace it with your own.
horizon: 4w                # how far ahead to schedule
last_done: {today}      # when every job was last done; an asset or a job may have its own

crews:
  - {{id: fitters, size: 2, shifts: ["Mon-Fri 06:00-22:00"]}}

assets:
  - id: press
    downtime_cost: 800     # an hour of lost production; without it, work never overlaps the timetable
    setups:                # jobs in one stop share these
      - {{id: isolate, cost: 60, duration: 15min}}
      - {{id: guards-off, parent: isolate, cost: 120, duration: 30min}}
    jobs:
      # Hard limits: whichever comes first.
      - {{id: grease, setup: isolate, every: [2w, 250 running hours], cost: 40, duration: 20min, crew: fitters}}
      - {{id: inspect, setup: guards-off, every: 4w, cost: 150, duration: 1h, crew: fitters}}
      # A part that wears: Slackwater chooses the interval.
      - id: belt
        setup: guards-off
        life: {{weibull: {{shape: 3, scale: 1200 running hours}}}}
        failure: {{cost: 2500, duration: 4h}}
        cost: 300
        duration: 45min
        crew: fitters
        people: 2
"""
_NO_TIMETABLE = "# timetable: timetable.csv   # when assets are in use: id, asset, start, end\n"


def starter_plant(
    name: str, zone: str, timetable: dict[str, Any] | None, listed: dict[str, Any] | None, today: date
) -> str:
    """`listed` is what `read_job_list` gives. Without it, the plant is an example."""
    head = f"version: 1\nplant: {_flow(name)}\ntimezone: {_flow(zone)}\n"
    if timetable:
        head += f"timetable: {_flow(timetable if len(timetable) > 1 else timetable['file'])}\n"
    else:
        head += _NO_TIMETABLE
    return head + ("".join(f"{line}\n" for line in _lines(listed)) if listed else _EXAMPLE.format(today=today))


def _lines(listed: dict[str, Any]) -> Iterator[str]:
    yield "horizon: 4w"
    if listed["crews"]:
        yield '\n# Each size is the least that the jobs need. Put in the real one, and shifts: ["Mon-Fri 06:00-14:00"].'
        yield "crews:"
        yield from (f"  - {_flow(crew)}" for crew in listed["crews"])
    yield "\n# Without a downtime_cost for each hour, work on an asset never overlaps the timetable."
    yield "assets:"
    for asset in listed["assets"]:
        yield f"  - id: {_flow(asset['id'])}"
        if "downtime_cost" in asset:
            yield f"    downtime_cost: {asset['downtime_cost']}"
        for key in ("setups", "jobs"):
            if asset[key]:
                yield f"    {key}:"
                yield from (f"      - {_flow(item)}" for item in asset[key])


def _flow(value: object) -> str:
    text = yaml.safe_dump([value], default_flow_style=True, sort_keys=False, allow_unicode=True, width=10**6)
    return text.strip()[1:-1]
