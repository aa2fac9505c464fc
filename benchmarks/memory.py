"""The memory of the whole system, with assets of 20 jobs, under a stream of events.

It is the sum of the resident sets of `slackwater up` and its six children, from Linux's /proc, so libraries that they
share count in each. Events come in equal runs, as fast as they are taken. After each run every plan catches up, so that
events which wait to be planned do not pass for growth. One event in five is a failure or finished work.

An asset's history fills during its first thousand events or so. The small plant gets that far in the first half of its
runs, so that the second half shows whether anything grows without end. The large one is still filling when it stops.
"""

import resource
import tempfile
import time
from collections.abc import Iterable
from itertools import islice
from pathlib import Path

from benchmarks.row import Row
from benchmarks.works import happenings, works
from tests.running import running

RUNS, EVENTS_IN_A_REQUEST = 6, 1000


def measure() -> list[Row]:
    return [_size(1000, 144_000), _growth(100, 240_000)]


def _size(machines: int, events: int) -> Row:
    settled, most = _under_a_stream(machines, events)
    return Row(
        f"Memory of the whole system: {machines:,} assets, {events:,} events",
        _course(settled),
        "",
        f"{most:,.0f} MB at most",
        "under 2 GB",
        most < 2000,
    )


def _growth(machines: int, events: int) -> Row:
    settled, _ = _under_a_stream(machines, events)
    growth = settled[-1] / settled[RUNS // 2] - 1
    return Row(
        f"Its growth once histories are full: {machines:,} assets, {events:,} events",
        _course(settled),
        "",
        f"{growth:+.1%} in the second half",
        "within 2%",
        growth <= 0.02,
    )


def _course(settled: list[float]) -> str:
    return f"{settled[0]:,.0f} MB at first, {settled[RUNS // 2]:,.0f} MB halfway, {settled[-1]:,.0f} MB at the end"


def _under_a_stream(machines: int, events: int) -> tuple[list[float], float]:
    """The megabytes at first and after each run, and the most at any time."""
    plant = works(machines, time.time())
    stream = happenings(plant, iter(time.time, None))
    with tempfile.TemporaryDirectory() as folder, running(Path(folder), [], clock="wall") as system:
        processes = [system.process.pid, *system.children().values()]
        system.client.apply(plant)
        system.plan()
        settled, busy = [_megabytes(processes)], []
        for _ in range(RUNS):
            for _ in range(events // RUNS // EVENTS_IN_A_REQUEST):
                system.client.send(*islice(stream, EVENTS_IN_A_REQUEST))
                busy.append(_megabytes(processes))
            system.plan()
            settled.append(_megabytes(processes))
    return settled, max(*settled, *busy)


def _megabytes(processes: Iterable[int]) -> float:
    pages = sum(int(Path(f"/proc/{process}/statm").read_text().split()[1]) for process in processes)
    return pages * resource.getpagesize() / 1e6
