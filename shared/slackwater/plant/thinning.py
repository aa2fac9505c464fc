"""Keeps a history small under a steady stream of readings and idle periods, without changing any job's age."""

from bisect import bisect_right

from slackwater.plant.history import History, Reading, Stoppage
from slackwater.plant.times import DAY

_BATCH = 64
_KEPT = 24
"""The latest are never thinned."""


def thinned_readings(readings: tuple[Reading, ...], history: History) -> tuple[Reading, ...]:
    """Of the older ones, those stay that are the first of a day, or on either side of finished work."""
    if len(readings) % _BATCH:
        return readings
    marks = _work_times(history)
    spans = [bisect_right(marks, reading.at) for reading in readings]
    older = (
        readings[i]
        for i in range(1, len(readings) - _KEPT)
        if spans[i - 1] != spans[i + 1] or readings[i].at // DAY != readings[i - 1].at // DAY
    )
    return readings[0], *older, *readings[-_KEPT:]


def thinned_stoppages(stoppages: tuple[Stoppage, ...], history: History) -> tuple[Stoppage, ...]:
    """Older idle periods of one day add up to one, unless work was finished or an entry began or ended among them."""
    if len(stoppages) % _BATCH:
        return stoppages
    marks = sorted(
        [*_work_times(history), *(t for entry in history.entries.values() for t in (entry.start, entry.end))]
    )
    older = [stoppages[0]]
    for stoppage in stoppages[1:-_KEPT]:
        last = older[-1]
        alike = last.cause == stoppage.cause == "idle" and last.start // DAY == stoppage.end // DAY
        if alike and bisect_right(marks, last.start) == bisect_right(marks, stoppage.end):
            older[-1] = last._replace(end=last.end + stoppage.end - stoppage.start)
        else:
            older.append(stoppage)
    return *older, *stoppages[-_KEPT:]


def _work_times(history: History) -> list[float]:
    lives = (time for renewal in history.renewals for time in (renewal.start, renewal.end))
    return sorted({*lives, *(standing.done_at for standing in history.standings.values())})
