"""The memory of the whole system with 1,000 assets of 20 jobs, under a stream of events.

It is the sum of the resident sets of `slackwater up` and its six children, from Linux's /proc, so libraries that they
share count in each. Events come in equal runs, as fast as they are taken. After each run every plan catches up, so that
events which wait to be planned do not pass for growth. The first half of the runs fills journals and caches, and growth
is that of the second. One event in five is a failure or finished work, which an asset's history keeps.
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

MACHINES, RUNS, EVENTS_IN_A_RUN, EVENTS_IN_A_REQUEST = 1000, 6, 24_000, 1000


def measure() -> list[Row]:
    plant = works(MACHINES, time.time())
    events = happenings(plant, iter(time.time, None))
    with tempfile.TemporaryDirectory() as folder, running(Path(folder), [], clock="wall") as system:
        processes = [system.process.pid, *system.children().values()]
        system.client.apply(plant)
        system.plan()
        settled, busy = [_megabytes(processes)], []
        for _ in range(RUNS):
            for _ in range(EVENTS_IN_A_RUN // EVENTS_IN_A_REQUEST):
                system.client.send(*islice(events, EVENTS_IN_A_REQUEST))
                busy.append(_megabytes(processes))
            system.plan()
            settled.append(_megabytes(processes))
    most, halfway, end = max(*settled, *busy), settled[RUNS // 2], settled[-1]
    growth, for_each_event = end / halfway - 1, (end - halfway) * 1000 / (RUNS // 2 * EVENTS_IN_A_RUN)
    return [
        Row(
            f"Memory of the whole system: {MACHINES:,} assets, {RUNS * EVENTS_IN_A_RUN:,} events",
            f"{settled[0]:,.0f} MB at first, {halfway:,.0f} MB halfway, {end:,.0f} MB at the end",
            "",
            f"{most:,.0f} MB at most; {growth:+.1%} in the second half, {for_each_event:.1f} kB an event",
            "under 2 GB; growth within 2%",
            most < 2000 and growth <= 0.02,
        )
    ]


def _megabytes(processes: Iterable[int]) -> float:
    pages = sum(int(Path(f"/proc/{process}/statm").read_text().split()[1]) for process in processes)
    return pages * resource.getpagesize() / 1e6
