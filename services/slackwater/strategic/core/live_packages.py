"""An asset's packages: its hard limits become frequencies through its average use."""

import math
from functools import lru_cache

from slackwater.plant.jobs import Job
from slackwater.plant.state import AssetState
from slackwater.plant.times import DAY, HOUR
from slackwater.plant.units import Span
from slackwater.plant.usage import Usage
from slackwater.results.packages import Packages
from slackwater.strategic.core.packages import as_package
from slackwater.strategic.core.packing import costs
from slackwater.strategic.core.packing.search import best_packing

_RATE_STEPS = 32
"""Rates of use are rounded up to this many steps for each doubling, about 2%, so that packages seldom change."""


def packages_of(state: AssetState) -> Packages:
    """Has every job that reaches a hard limit at the asset's rate of use."""
    asset = state.asset
    free, alone = list[costs.Job](), list[costs.Job]()
    for job in () if asset.paused else asset.jobs:
        if frequency := max((_daily(span, state.usage) for span in job.every), default=0.0):
            path = (asset.setup[name] for name in asset.paths[job.setup])
            setups = tuple(costs.Setup(setup.id, setup.cost, setup.duration) for setup in path)
            (alone if _has_its_own_dates(job) else free).append(costs.Job(job.id, setups, job.cost, frequency))
    return _packed(tuple(free), tuple(alone)).model_copy(update={"asset": asset.id})


def _has_its_own_dates(job: Job) -> bool:
    return job.fixed or job.season is not None or job.life is not None or job.wears


def _daily(span: Span, usage: Usage) -> float:
    if span.is_calendar:
        return DAY / span.seconds
    rate = usage.curve(span.unit).rate
    return (
        2 ** (math.ceil(math.log2(rate) * _RATE_STEPS - 1e-9) / _RATE_STEPS) * DAY / HOUR / span.amount if rate else 0.0
    )


@lru_cache(maxsize=4096)
def _packed(free: tuple[costs.Job, ...], alone: tuple[costs.Job, ...]) -> Packages:
    best = best_packing(free)
    apart = [(job,) for job in alone]
    return Packages(
        asset="",
        packages=tuple(map(as_package, (*best.groups, *apart))),
        cost_rate=best.cost_rate + costs.total_cost_rate(apart),
        lower_bound=best.lower_bound + costs.total_cost_rate(apart),
    )
