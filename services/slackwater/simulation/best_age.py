"""The age at which a plant that ignores its timetable would best replace a part."""

import math

import numpy as np

from slackwater.plant.definition import Asset
from slackwater.plant.jobs import Job
from slackwater.plant.times import HOUR
from slackwater.plant.units import HOURS, RUNNING_HOURS

_CHANCES = 1 / (1 + np.exp(-np.linspace(-16, 12, 4000)))
"""Of failing by each age that is tried: dense in both tails."""


def best_age(asset: Asset, job: Job) -> float:
    """Minimises (c_p·R(T) + c_f·F(T)) / (∫R + d_p·R(T) + d_f·F(T)). Infinite if it is best to run to failure.

    Age replacement (Barlow and Hunter, "Optimum preventive maintenance policies"). Planned work pays all its set-ups,
    and both it and a failure lose production for as long as they last. Under minimal repair a cycle is T long, and
    has one planned stop and H(T) failures.
    """
    if job.life is None or job.failure is None:
        return math.inf
    law, setups = job.life.law, [asset.setup[name] for name in asset.paths[job.setup]]
    hours = np.array([job.duration + sum(setup.duration for setup in setups), job.failure.duration]) / HOUR
    costs = np.array([job.cost + sum(setup.cost for setup in setups), job.failure.cost])
    costs += hours * (asset.downtime_cost or 0.0)
    pauses = hours if job.life.unit in (HOURS, RUNNING_HOURS) else np.zeros(2)
    ages = law.quantile(_CHANCES) * (1 - 1e-6)
    ages = ages[ages > 0]
    if not len(ages):
        return math.inf
    if job.minimal_repair:
        outcomes, uses = np.array([np.ones_like(ages), law.cumulative_hazard(ages)]), ages
    else:
        outcomes, uses = np.array([law.survival(ages), law.cdf(ages)]), law.limited_mean(ages)
    rates = costs @ outcomes / (uses + pauses @ outcomes)
    never = rates[-1] if job.minimal_repair else costs[1] / (law.moment() + pauses[1])
    return float(ages[rates.argmin()]) if rates.min() < (1 - 1e-4) * never else math.inf
