"""The memory of the whole system with 1,000 assets of 20 jobs, under a steady stream of events.

It is the sum of the resident sets of `slackwater up` and its six children, read once a second from Linux's /proc, so
libraries that they share count in each. The first third of the stream fills each asset's journal. Growth is from the
median of the second third to that of the last.
"""

import resource
import tempfile
import time
from collections.abc import Iterable
from itertools import count, islice
from pathlib import Path
from statistics import median

from benchmarks.row import Row
from benchmarks.works import happenings, works
from tests.running import running

MACHINES, RATE, SECONDS = 1000, 600, 120


def measure() -> list[Row]:
    plant = works(MACHINES, time.time())
    sizes: list[float] = []
    with tempfile.TemporaryDirectory() as folder, running(Path(folder), [], clock="wall") as system:
        processes = [system.process.pid, *system.children().values()]
        system.client.apply(plant)
        system.plan()
        planned, start = _megabytes(processes), time.time()
        events = happenings(plant, (start + n / RATE for n in count()))
        for second in range(1, SECONDS + 1):
            time.sleep(max(start + second - time.time(), 0))
            system.client.send(*islice(events, RATE))
            sizes.append(_megabytes(processes))
    middle, last = median(sizes[SECONDS // 3 : -SECONDS // 3]), median(sizes[-SECONDS // 3 :])
    return [
        Row(
            f"Memory of the whole system: {MACHINES:,} assets, {RATE * SECONDS:,} events at {RATE} a second",
            f"{planned:,.0f} MB once planned, {max(sizes):,.0f} MB at most",
            "",
            f"{last / middle - 1:+.1%} over the last {RATE * SECONDS // 3:,} events",
            "under 2 GB, and growth within 2%",
            max(sizes) < 2000 and last <= 1.02 * middle,
        )
    ]


def _megabytes(processes: Iterable[int]) -> float:
    pages = sum(int(Path(f"/proc/{process}/statm").read_text().split()[1]) for process in processes)
    return pages * resource.getpagesize() / 1e6
