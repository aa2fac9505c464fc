"""Tables and progress for the terminal. Users' text is never read as markup."""

import re
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from datetime import datetime
from zoneinfo import ZoneInfo

from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from slackwater.plant.times import spoken_time
from slackwater.plant.units import spoken_duration
from slackwater.results.plan import Plan
from slackwater.results.schedule import Stop


def plain(value: object) -> Text:
    """Control characters could rewrite the terminal, so they are shown as escapes."""
    return Text(re.sub(r"[\x00-\x09\x0b-\x1f\x7f-\x9f]", lambda found: repr(found[0])[1:-1], str(value)))


def _console() -> Console:
    return Console(width=None if sys.stdout.isatty() else 160, highlight=False)


def print_table(title: str, columns: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    table = Table(title=plain(title), title_justify="left", title_style="bold", box=box.SIMPLE_HEAD, pad_edge=False)
    for column in columns:
        table.add_column(plain(column), overflow="fold")
    for row in rows:
        table.add_row(*map(plain, row))
    _console().print(table)


@contextmanager
def progress(doing: str) -> Iterator[Callable[[str], None]]:
    """A spinner on standard error, if that is a terminal. The function that it gives names the present step."""
    with Console(stderr=True).status(plain(doing)) as status:
        yield lambda step: status.update(plain(f"{doing}: {step}"))


def print_plan(plan: Plan) -> None:
    """What needs attention comes last, where a terminal leaves it in view."""
    zone = ZoneInfo(plan.timezone)
    windows = {window.id: window for window in plan.windows}

    def when(time: float) -> str:
        return f"{datetime.fromtimestamp(time, zone):%a %d %b %H:%M}"

    def row(stop: Stop) -> Sequence[object]:
        due = min((windows[name].due for name in stop.windows if name in windows), default=None)
        jobs = ", ".join(dict.fromkeys(task.job for task in stop.tasks))
        length = spoken_duration(stop.end - stop.start)
        return when(stop.start), length, stop.asset, jobs, _crews(stop), when(due) if due else "", _notes(stop)

    if plan.stops:
        print_table("Stops", ("Start", "Takes", "Asset", "Jobs", "Crew", "First due", "Notes"), map(row, plan.stops))
    if plan.unplaced:
        print_table("Unplaced", ("Window", "Why"), ((each.window, each.reason) for each in plan.unplaced))
    if plan.alerts:
        print_table("Alerts", ("Kind", "Asset", "Message"), ((a.kind, a.asset, a.message) for a in plan.alerts))
    if plan.warnings:
        print_table("Warnings", ("",), ((warning,) for warning in plan.warnings))
    late = sum(stop.late for stop in plan.stops)
    summary = (
        f"{plan.plant} at {spoken_time(plan.at, zone)} ({plan.timezone}): {len(plan.windows)} windows, "
        f"{len(plan.stops)} stops, {late} late, {len(plan.unplaced)} unplaced; "
        f"cost {sum(stop.cost for stop in plan.stops):,.0f}"
    )
    _console().print(plain(summary), style="bold")


def _crews(stop: Stop) -> str:
    return ", ".join(dict.fromkeys(task.crew for task in stop.tasks if task.crew))


def _notes(stop: Stop) -> str:
    lost = f"takes {stop.lost_hours:.1f} h of production" if stop.lost_hours else ""
    notes = (
        "LATE" if stop.late else "",
        "pinned" if stop.pinned else "",
        f"at {stop.place}" if stop.place else "",
        lost,
    )
    return ", ".join(filter(None, notes))
