"""Hard limits as dates: `every`, with fixed dates, seasons, skips and deferrals."""

import math
from datetime import datetime, tzinfo
from typing import NamedTuple

from dateutil.relativedelta import relativedelta

from slackwater.plant.history import Standing
from slackwater.plant.jobs import Job
from slackwater.plant.times import LAST_TIME
from slackwater.plant.units import Span
from slackwater.plant.usage import Usage


class Limit(NamedTuple):
    """When a job's next occurrence may start."""

    earliest: float
    due: float
    """Infinite if no limit is ever reached."""
    span: Span | None
    """The limit that comes first."""
    waits_for_season: bool = False


def first_standing(job: Job, done_at: float, zone: tzinfo) -> Standing:
    """With `fixed_on`, the last work counts for the fixed date that is nearest to it."""
    if job.fixed_on is None:
        return Standing(done_at, anchor=done_at)
    standing = Standing(done_at, anchor=job.fixed_on)
    passed = _dates_passed(job, standing, done_at, zone)
    return standing._replace(date=passed + 1 + (done_at >= _counts_from(job, standing, passed + 1, zone)))


def after_work(job: Job, standing: Standing, finished: float, zone: tzinfo) -> Standing:
    """Work on a fixed job settles every date that has passed, or else the next one if that is near enough."""
    date = standing.date
    if job.fixed:
        settles = finished >= _counts_from(job, standing, date, zone)
        date = max(date + settles, _dates_passed(job, standing, finished, zone) + 1)
    return Standing(finished, standing.number + 1, standing.anchor, date)


def after_skip(standing: Standing, reason: str) -> Standing:
    number, date, skipped = standing.number + 1, standing.date + 1, standing.skipped + 1
    return standing._replace(number=number, date=date, skipped=skipped, deferred_until=None, note=reason)


def fixed_date(job: Job, standing: Standing, zone: tzinfo) -> float:
    """The next date of a fixed job."""
    return _period(job).after(standing.anchor, zone, standing.date)


def hard_limit(job: Job, standing: Standing, usage: Usage, zone: tzinfo) -> Limit:
    earliest = max(standing.done_at, job.parts_from or 0.0)
    due, span = math.inf, None
    for each in job.every:
        if job.fixed and each.is_calendar:
            reached = fixed_date(job, standing, zone) + (job.tolerance or 0.0)
        else:
            reached = _reached(each, standing.done_at, usage, zone, standing.skipped + 1)
        if reached < due:
            due, span = reached, each
    if job.fixed and span and span.is_calendar:
        opens = _counts_from(job, standing, standing.date, zone)
        earliest = max(earliest, opens if job.tolerance is None else max(opens, due - 2 * job.tolerance))
    if standing.deferred_until is not None:
        return Limit(earliest, standing.deferred_until, span)
    if job.season is None or due == math.inf:
        return Limit(earliest, due, span)
    opens, _ = season_around(job.season, due, zone)
    if opens <= due:
        return Limit(max(earliest, opens), due, span)
    due = min(_reached(each, opens, usage, zone) for each in job.every)
    return Limit(max(earliest, opens), min(due, season_around(job.season, opens, zone)[1] - 1), span, True)


def used_share(standing: Standing, limit: Limit, usage: Usage, time: float) -> float:
    """How much of the way to the limit the job is at `time`: 0 when it is just done, 1 when it is due."""
    unit = limit.span.as_use.unit if limit.span else "hours"
    allowed = usage.between(unit, standing.done_at, limit.due)
    return usage.between(unit, standing.done_at, time) / allowed if allowed > 0 else 1.0


def season_around(season: tuple[int, int], time: float, zone: tzinfo) -> tuple[float, float]:
    """The start and end of the season that `time` is in, or else of the next one."""
    first, last = season
    year = datetime.fromtimestamp(min(time, LAST_TIME), zone).year
    length = relativedelta(months=(last - first) % 12 + 1)
    starts = (datetime(start_year, first, 1, tzinfo=zone) for start_year in (year - 1, year, year + 1))
    return next((s.timestamp(), (s + length).timestamp()) for s in starts if (s + length).timestamp() > time)


def _reached(span: Span, start: float, usage: Usage, zone: tzinfo, times: int = 1) -> float:
    return span.after(start, zone, times) if span.is_calendar else usage.after(span.unit, start, times * span.amount)


def _period(job: Job) -> Span:
    return next(span for span in job.every if span.is_calendar)


def _counts_from(job: Job, standing: Standing, date: int, zone: tzinfo) -> float:
    """Work counts for a fixed date from halfway there, so that doing a job twice does not skip the next date."""
    period = _period(job)
    return period.after(standing.anchor, zone, date) - period.seconds / 2


def _dates_passed(job: Job, standing: Standing, time: float, zone: tzinfo) -> int:
    period = _period(job)
    count = int((time - standing.anchor) // period.seconds) - 1
    while period.after(standing.anchor, zone, count + 1) <= time:
        count += 1
    return count
