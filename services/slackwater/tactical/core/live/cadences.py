"""How often each job of an asset is done, and what doing it at another time costs."""

import numpy as np

from slackwater.plant.definition import Plant
from slackwater.plant.jobs import Job
from slackwater.plant.state import AssetState
from slackwater.plant.times import HOUR
from slackwater.results.caps import Caps
from slackwater.results.packages import Packages
from slackwater.results.windows import Cadence, Wear


def cadences_of(asset: AssetState, plant: Plant, packages: Packages, caps: Caps) -> dict[str, Cadence]:
    cadences = {}
    for job in asset.asset.jobs:
        share = sum(asset.asset.setup[name].cost for name in asset.asset.paths[job.setup]) / 2
        cadences[job.id] = Cadence(job=job.id, share=share, wear=_wear(job, share, asset.asset.downtime_cost or 0.0))
    return cadences


def _wear(job: Job, share: float, downtime_cost: float) -> Wear | None:
    if job.life is None or job.failure is None:
        return None
    law, planned = job.life.law, job.cost + share
    extra = job.failure.cost + downtime_cost * job.failure.duration / HOUR - planned
    ages = np.linspace(0, float(law.quantile(0.999)), 65)
    rates = (planned + extra * law.cdf(ages[1:])) / law.limited_mean(ages[1:])
    best = int(rates.argmin()) + 1
    if best > 60:
        return None
    prices = extra * law.cumulative_hazard(ages) - rates.min() * ages
    return Wear(
        unit=job.life.unit,
        release_age=0.6 * ages[best],
        target_age=ages[best],
        due_age=1.3 * ages[best],
        ages=tuple(ages),
        prices=tuple(np.maximum(prices - prices[best], 0)),
    )
