"""Puts an asset's jobs on one cycle, and divides the set-ups among them. Intervals are in calendar hours."""

import math
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

from slackwater.plant.jobs import Setup
from slackwater.plant.times import HOUR
from slackwater.setups import setup_paths
from slackwater.tactical.core.cycles.calculator import NO_WEAR, block_demand
from slackwater.tactical.core.cycles.problem import Demand, Problem
from slackwater.tactical.core.cycles.search import QUICK, BestCycle, best_cycle
from slackwater.tactical.core.live.parts import Part
from slackwater.tactical.core.live.rounding import rounded
from slackwater.values import InputError

_LEAST_COST = 1e-3
"""Of a job that is entered as free, so that it still has a best interval."""


class Member(NamedTuple):
    """What the cycle needs to know of a part, which is less than what its window does."""

    part: Part
    overlap: float

    @classmethod
    def of(cls, part: Part, package_hours: float, downtime_cost: float) -> "Member":
        limit = min(part.limit_hours, package_hours)
        overlap = rounded(part.usual_overlap, 0.25) if downtime_cost else 0.0
        return cls(part._replace(limit_hours=limit, scale_hours=0.0, overlaps=()), overlap)


class Turn(NamedTuple):
    """One job's place on the cycle, and what an average occurrence bears of the set-ups."""

    multiple: int
    setup_cost: float
    setup_hours: float


class Rhythm(NamedTuple):
    cycle: BestCycle | None
    turns: Mapping[str, Turn]


@lru_cache(maxsize=4096)
def rhythm_of(members: tuple[Member, ...], setups: tuple[Setup, ...], downtime_cost: float) -> Rhythm:
    """Lost production counts as part of the cost of each job and set-up, at the overlap of a usual window."""
    paths, by_id = setup_paths(setups), {setup.id: setup for setup in setups}
    overlaps: defaultdict[str, float] = defaultdict(lambda: 1.0)
    for part, overlap in members:
        for name in paths[part.setup]:
            overlaps[name] = min(overlaps[name], overlap)
    costs = {setup.id: setup.cost + downtime_cost * overlaps[setup.id] * setup.duration / HOUR for setup in setups}
    problem = Problem(costs, paths, [demand for member in members if (demand := _demand(member, downtime_cost))])
    try:
        cycle = best_cycle(problem, effort=QUICK)
    except InputError:  # intervals that are millions of times apart share no cycle
        cycle = BestCycle(0.0, 0.0, (0,) * len(problem.demands))
    multiples = {demand.id: multiple for demand, multiple in zip(problem.demands, cycle.multiples, strict=True)}
    weights = _setup_weights(problem, cycle.multiples)
    turns = {}
    for part, _ in members:
        multiple = multiples.get(part.id, 0)
        borne = [(by_id[name], _share(weights[name], multiple) if multiple else 0.5) for name in paths[part.setup]]
        cost, seconds = sum(s.cost * share for s, share in borne), sum(s.duration * share for s, share in borne)
        turns[part.id] = Turn(multiple, cost, seconds / HOUR)
    return Rhythm(cycle if cycle.base else None, turns)


def _share(weight: float, multiple: int) -> float:
    """In sixtieths, so that one job's new interval seldom changes the prices of the others."""
    return min(round(60 * weight / multiple) / 60, 1)


def _demand(member: Member, downtime_cost: float) -> Demand | None:
    part = member.part
    cost = max(part.cost + downtime_cost * member.overlap * part.hours, _LEAST_COST)
    if not (part.model and part.rate):
        limited = part.limit_hours < math.inf
        return block_demand(part.id, part.setup, cost, NO_WEAR, part.limit_hours) if limited else None
    in_units = block_demand(part.id, part.setup, cost, part.model.curve(cost), part.limit_hours * part.rate)
    return replace(
        in_units,
        rate=lambda hours: part.rate * in_units.rate(hours * part.rate),
        neglect=part.rate * in_units.neglect,
        scale=in_units.scale / part.rate,
        longest=part.limit_hours,
    )


def _setup_weights(problem: Problem, multiples: tuple[int, ...]) -> dict[str, float]:
    """An occurrence bears weight / k of a set-up: the frequent jobs cause it, and a rare one mostly joins them.

    The weights are such that all occurrences together pay for exactly the set-ups that the cycle makes.
    """
    squares: defaultdict[str, float] = defaultdict(float)
    for demand, multiple in zip(problem.demands, multiples, strict=True):
        for name in problem.paths[demand.setup] if multiple else ():
            squares[name] += multiple**-2
    factors = problem.correction_factors(multiples)
    return {name: factors[name] / total for name, total in squares.items()}
