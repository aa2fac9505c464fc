"""The longest intervals with which an asset keeps its guarantee: so much up time in any period of a given length."""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from functools import cache, lru_cache
from typing import NamedTuple

import numpy as np

from slackwater.availability.core.interval.unit import Unit
from slackwater.availability.core.lattice import Lattice, Spectrum
from slackwater.availability.core.live.job_laws import calendar_pace, life_law, repair_law, stop_length
from slackwater.lifetimes import Exponential, Fixed, Law
from slackwater.plant.jobs import Job
from slackwater.plant.promises import Guarantee
from slackwater.plant.state import AssetState
from slackwater.plant.times import HOUR
from slackwater.results.caps import Cap
from slackwater.results.packages import FittedLife

_DREADS = np.geomspace(0.05, 500, 34)
_POINTS = 1024
_NO_TIME = Fixed(value=0)


class _Cause(NamedTuple):
    """Something that takes the asset down. Its times are in its own unit, of which a second holds `pace`."""

    life: Law
    repair: Law
    preventive: Law = _NO_TIME
    pace: float = 1.0
    longest: float = math.inf
    job: str | None = None
    """The job whose interval is open to choice."""


class Guaranteed(NamedTuple):
    intervals: Mapping[str, float]
    chance: float
    """Below the guarantee's confidence only if no intervals reach it. These are then the ones that come nearest."""


def guaranteed(
    asset: AssetState, guarantee: Guarantee, lives: Sequence[FittedLife], chosen: Sequence[Cap]
) -> Guaranteed:
    """`chosen` holds the intervals that other models have settled."""
    settled = {cap.job: cap.age or math.inf for cap in chosen}
    causes, regular = [], defaultdict[float, list[Job]](list)
    for job in asset.asset.jobs:
        period = _hard_period(job, asset)
        pace = calendar_pace(asset.usage, job.life.unit) / HOUR if job.life else 0.0
        if pace:
            life, repair = life_law(job, lives), repair_law(job, pace)
            longest = min(period * pace, settled.get(job.id, math.inf))
            if not job.minimal_repair:
                preventive = Fixed(value=pace * stop_length(asset.asset, job))
                causes.append(_Cause(life, repair, preventive, pace, longest, None if job.id in settled else job.id))
                continue
            mean = longest / max(float(life.cumulative_hazard(longest)), 1e-9) if longest < math.inf else life.moment()
            causes.append(_Cause(Exponential(mean=mean), repair, pace=pace))
            period = longest / pace
        if period < math.inf:
            regular[period].append(job)
    causes += [_Cause(Fixed(value=t), Fixed(value=stop_length(asset.asset, *jobs))) for t, jobs in regular.items()]
    return _longest_intervals(tuple(causes), guarantee)


def _hard_period(job: Job, asset: AssetState) -> float:
    """The seconds between occurrences that the job's limits demand, at the asset's average use."""
    limits = [(span.as_use.amount, calendar_pace(asset.usage, span.as_use.unit)) for span in job.every]
    return min((HOUR * amount / pace for amount, pace in limits if pace), default=math.inf)


@lru_cache(maxsize=1024)
def _longest_intervals(causes: tuple[_Cause, ...], guarantee: Guarantee) -> Guaranteed:
    """Shortens all intervals together, by counting a repair as ever worse than it is, until the guarantee holds.

    Each cause has the thesis's stationary down time (4.4). They are added as if none overlapped or shared a stop,
    which errs on the safe side.
    """
    units = [Unit(cause.life, cause.repair, cause.preventive) for cause in causes]
    slack = guarantee.within - guarantee.uptime

    @cache
    def downtime(i: int, interval: float) -> Spectrum:
        pace = causes[i].pace
        return units[i].from_any_moment(interval, pace * guarantee.uptime).on(Lattice(pace * slack, _POINTS))

    def outcome(dread: float) -> Guaranteed:
        intervals, total = {}, np.ones(1, dtype=complex)
        for i, cause in enumerate(causes):
            interval = cause.longest
            if cause.job and dread:
                wanted = max(units[i].best_for_limiting(dread), cause.pace * guarantee.uptime / 100)
                if wanted < interval:
                    intervals[cause.job] = interval = float(f"{wanted:.3g}")
            total = total * downtime(i, interval)
        return Guaranteed(intervals, min(float(Lattice(slack, _POINTS).masses(total).sum()), 1.0) if causes else 1.0)

    best = outcome(0.0)
    for dread in _DREADS:
        if best.chance >= guarantee.confidence:
            break
        found = outcome(dread)
        if found.chance >= min(guarantee.confidence, best.chance + 0.001):
            best = found
    return best
