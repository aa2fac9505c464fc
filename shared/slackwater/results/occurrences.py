"""Dates and prices a job's next occurrence. Windows, schedule and opportunities all chain occurrences with this."""

import math
from bisect import bisect_right
from datetime import tzinfo
from typing import NamedTuple

from slackwater.plant.history import Standing
from slackwater.plant.jobs import Job
from slackwater.plant.limits import Limit, fixed_date, hard_limit, season_around, used_share
from slackwater.plant.usage import Usage
from slackwater.results.windows import Cadence, Wear


class Occurrence(NamedTuple):
    """`earliest` and `due` are law; `release` and `target` are advice. All but `earliest` are infinite if never due."""

    standing: Standing
    limit: Limit
    earliest: float
    release: float
    target: float
    due: float


def next_occurrence(job: Job, cadence: Cadence, standing: Standing, usage: Usage, zone: tzinfo) -> Occurrence:
    limit = hard_limit(job, standing, usage, zone)
    earliest, due = limit.earliest, limit.due
    release = standing.done_at + cadence.release_share * (due - standing.done_at) if due < math.inf else due
    target = min(fixed_date(job, standing, zone), due) if job.fixed and standing.deferred_until is None else due
    if limit.waits_for_season or job.tolerance is not None:
        release = earliest
    if (wear := cadence.wear) and standing.deferred_until is None:
        passed_over = standing.skipped * wear.due_age
        ages = (wear.release_age, wear.target_age, wear.due_age)
        opens, best, closes = (usage.after(wear.unit, standing.done_at, passed_over + age) for age in ages)
        if job.season and closes < due:
            season_opens, season_ends = season_around(job.season, closes, zone)
            earliest = max(standing.done_at, job.parts_from or 0.0, season_opens)
            if closes < season_opens:
                closes = min(usage.after(wear.unit, season_opens, wear.due_age), season_ends - 1)
        release, target, due = min(release, opens), min(target, best), min(due, closes)
    release = min(max(release, earliest), due)
    return Occurrence(standing, limit, earliest, release, min(max(target, release), due), due)


def timing_price(job: Job, cadence: Cadence, occurrence: Occurrence, usage: Usage, start: float) -> float:
    """What starting at `start` costs in life thrown away or risk run, compared with the best time.

    A plan's cost, relative to the long-run average, is what its stops cost in set-ups and lost production, plus this
    price less `cadence.share` for each task. That needs no correction at the horizon's end.
    """
    standing, worth = occurrence.standing, job.cost + cadence.share
    if wear := cadence.wear:
        return _price_at(wear, usage.between(wear.unit, standing.done_at, start))
    if occurrence.due == math.inf:
        return worth
    if job.fixed:  # no life is lost, as the later dates stay; this only keeps the job near its date
        return worth * abs(occurrence.target - start) / max(occurrence.due - standing.done_at, 1.0)
    return worth * max(1 - used_share(standing, occurrence.limit, usage, start), 0.0)


def _price_at(wear: Wear, age: float) -> float:
    ages, prices = wear.ages, wear.prices
    i = min(max(bisect_right(ages, age), 1), len(ages) - 1)
    return prices[i - 1] + (prices[i] - prices[i - 1]) * (age - ages[i - 1]) / (ages[i] - ages[i - 1])
