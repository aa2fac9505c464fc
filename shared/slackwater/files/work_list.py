"""A plan as the crews read it: a list of tasks, or a calendar of stops."""

import uuid
from collections import defaultdict
from collections.abc import Iterator
from datetime import UTC, datetime
from zoneinfo import ZoneInfo

from slackwater.files.saving import Cell
from slackwater.plant.times import MINUTE, wall_time
from slackwater.results.plan import Plan
from slackwater.results.schedule import Stop

COLUMNS = ("Crew", "Start", "End", "Minutes", "Asset", "Job", "People", "Place", "Note", "Stop")
_NO_CREW = "no crew"
_NAMESPACE = uuid.uuid5(uuid.NAMESPACE_URL, "slackwater:stop")


def work_by_crew(plan: Plan, until: float) -> dict[str, list[tuple[Cell, ...]]]:
    """The tasks, and the set-ups that take people, of the stops that start before `until`, in the plant's time."""
    zone = ZoneInfo(plan.timezone)
    work = sorted(item for stop in plan.stops if stop.start < until for item in _work_of(stop))
    stops = {stop.id: stop for stop in plan.stops}
    sheets: defaultdict[str, list[tuple[Cell, ...]]] = defaultdict(list)
    for crew, start, end, name, people, stop in ((*item[:-1], stops[item[-1]]) for item in work):
        times = wall_time(start, zone), wall_time(end, zone), round((end - start) / MINUTE)
        note = "late" if stop.late else "pinned" if stop.pinned else ""
        sheets[crew or _NO_CREW].append((crew, *times, stop.asset, name, people, stop.place, note, stop.id))
    return sheets


def _work_of(stop: Stop) -> Iterator[tuple[str, float, float, str, int, str]]:
    for setup in stop.setups:
        if setup.crew:
            yield setup.crew, setup.start, setup.end, f"set-up: {setup.setup}", setup.people, stop.id
    for task in stop.tasks:
        yield task.crew, task.start, task.end, task.job, task.people, stop.id


def calendar_of(plan: Plan) -> bytes:
    """A stop keeps its UID when it moves, so a calendar that imports it again updates it."""
    import icalendar

    zone = ZoneInfo(plan.timezone)
    calendar = icalendar.Calendar()
    calendar.add("prodid", "-//Slackwater//Maintenance plan//EN")
    calendar.add("version", "2.0")
    calendar.add("x-wr-calname", f"Maintenance: {plan.plant}")
    for stop in plan.stops:
        tasks = (f"{wall_time(t.start, zone):%H:%M} {t.job}" + (f" ({t.crew})" if t.crew else "") for t in stop.tasks)
        jobs = ", ".join(dict.fromkeys(task.job for task in stop.tasks))
        fields = {
            "uid": str(uuid.uuid5(_NAMESPACE, f"{plan.plant}\n{stop.id}")),
            "dtstamp": datetime.fromtimestamp(plan.at, UTC),
            "sequence": int(plan.at // MINUTE),
            "dtstart": datetime.fromtimestamp(stop.start, UTC),
            "dtend": datetime.fromtimestamp(stop.end, UTC),
            "summary": f"{'LATE ' if stop.late else ''}{stop.asset}: {jobs}",
            "description": "\n".join([*tasks, stop.reason]).strip(),
            "location": stop.place,
        }
        event = icalendar.Event()
        for key, value in fields.items():
            if value != "":
                event.add(key, value)
        calendar.add_component(event)
    return bytes(calendar.to_ical())
