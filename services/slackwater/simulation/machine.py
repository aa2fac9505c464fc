"""An asset as it really is. It wears, fails and is worked on, and it alone knows when its parts will fail."""

import math
import random
from collections.abc import Iterable, Mapping
from typing import NamedTuple

import numpy as np

from slackwater.lifetimes import Law, Weibull
from slackwater.plant.definition import Plant
from slackwater.plant.jobs import Job
from slackwater.plant.limits import Limit, after_work, hard_limit
from slackwater.plant.state import AssetState
from slackwater.simulation.accounts import Accounts, Cost
from slackwater.simulation.true_usage import TrueUsage
from slackwater.simulation.wear import wear_curves

_GRACE = 1.0
"""Seconds past a limit that are put down to rounding."""
_DEEPEST = 25.0
"""A cumulative hazard."""

Spell = tuple[float, float]


class Breakdown(NamedTuple):
    at: float
    job: str


class Machine:
    """Each part draws its lives from a stream of its own, so its n-th life is the same under every policy."""

    def __init__(self, state: AssetState, plant: Plant, seed: int, accounts: Accounts) -> None:
        self.asset, self.usage, self.standings = state.asset, TrueUsage(state), dict(state.history.standings)
        self._zone, self._accounts = plant.zone, accounts
        self.wear = wear_curves(state, plant)
        parts = [job for job in self.asset.jobs if job.life]
        self._dice = {job.id: random.Random(repr((seed, self.asset.id, job.id))) for job in parts}
        self._repair_dice = {job.id: random.Random(repr((seed, self.asset.id, job.id, "repair"))) for job in parts}
        self._lives: dict[str, float] = {}
        for job in parts:
            self._draw_life(job, survived_until=accounts.start)
        self._breakdown = self._foresee()

    @property
    def free_from(self) -> float:
        return max(self.usage.stands_until, self._accounts.start)

    @property
    def fails_at(self) -> float:
        """For the clock of the simulation, and never for a policy. A failure in a standstill shows when it ends."""
        return max(self._breakdown.at, self.free_from)

    def fails_before(self, time: float) -> bool:
        return self._breakdown.at < time

    def limit(self, job: Job) -> Limit:
        return hard_limit(job, self.standings[job.id], self.usage, self._zone)

    def fail(self) -> tuple[Job, Spell]:
        """Lets the next failure happen, and repairs it. Returns the part, and the time of the repair."""
        job, start = self.asset.job[self._breakdown.job], self.fails_at
        assert job.failure
        end = start + self._repair_time(job, job.failure.duration)
        self._accounts.failures += 1
        self._accounts.charge(Cost.FAILURES, start, job.failure.cost)
        self._stand(start, end)
        if job.minimal_repair:
            self._draw_life(job, survived_until=end)
        else:
            self._renew(job, start, end)
        self._breakdown = self._foresee()
        return job, (start, end)

    def stop(self, start: float, end: float, setups: Iterable[str], tasks: Mapping[str, Spell]) -> None:
        accounts, asset = self._accounts, self.asset
        accounts.stops += 1
        accounts.charge(Cost.SETUPS, start, sum(asset.setup[name].cost for name in setups))
        accounts.charge(Cost.JOBS, start, sum(asset.job[name].cost for name in tasks))
        self._stand(start, end)
        for name, spell in sorted(tasks.items(), key=lambda task: task[1][1]):
            for renewed in asset.done_with(name):
                if self.standings[renewed].done_at < spell[1] or renewed == name:
                    self._renew(asset.job[renewed], *spell)
        self._breakdown = self._foresee()

    def close(self) -> None:
        """Counts the wear that is not yet charged, and the work that is overdue, when the simulation ends."""
        for job in self.asset.jobs:
            self._charge_wear(job, self._accounts.end)
            self._accounts.late += self._is_late(job, self._accounts.end)

    def _repair_time(self, job: Job, mean: float) -> float:
        if not (mean and job.repair_sd):
            return mean
        return self._repair_dice[job.id].gammavariate((mean / job.repair_sd) ** 2, job.repair_sd**2 / mean)

    def _stand(self, start: float, end: float) -> None:
        accounts = self._accounts
        hours = self.usage.stand(start, min(end, accounts.end))
        self.usage.stand(start, end)
        accounts.lost_hours += hours
        accounts.charge(Cost.LOST_PRODUCTION, start, hours * (self.asset.downtime_cost or 0.0))

    def _renew(self, job: Job, start: float, end: float) -> None:
        self._charge_wear(job, start)
        self._accounts.late += self._is_late(job, start)
        self.standings[job.id] = after_work(job, self.standings[job.id], end, self._zone)
        self._draw_life(job, survived_until=end)

    def _charge_wear(self, job: Job, until: float) -> None:
        if job.wear and (curve := self.wear.get(job.id)):
            done_at = self.standings[job.id].done_at
            times = self._accounts.cut_at_periods(done_at, until)
            costs = curve.cost(np.array([max(self.usage.between(job.wear.unit, done_at, t), 0.0) for t in times]))
            for time, cost in zip(times, np.diff(costs), strict=False):
                self._accounts.charge(Cost.FAILURES, time + _GRACE, cost)

    def _is_late(self, job: Job, start: float) -> bool:
        """A limit on use is broken only by use beyond it, not by standing still at it."""
        if not job.every:
            return False
        limit, done_at = self.limit(job), self.standings[job.id].done_at
        if limit.span is None or limit.span.is_calendar or limit.waits_for_season:
            return start > limit.due + _GRACE
        return self.usage.between(limit.span.unit, done_at, start - _GRACE) > limit.span.amount * (1 + 1e-9)

    def _draw_life(self, job: Job, survived_until: float) -> None:
        if job.life:
            age = self.usage.between(job.life.unit, self.standings[job.id].done_at, survived_until)
            self._lives[job.id] = _life_beyond(age, job.life.law, self._dice[job.id].random())

    def _foresee(self) -> Breakdown:
        breakdowns = (
            Breakdown(self.usage.after(job.life.unit, self.standings[job.id].done_at, self._lives[job.id]), job.id)
            for job in self.asset.jobs
            if job.life
        )
        return min(breakdowns, default=Breakdown(math.inf, ""))


def _life_beyond(age: float, law: Law, luck: float) -> float:
    """The life whose cumulative hazard exceeds that at `age` by −ln(1 − luck)."""
    hazard = (float(law.cumulative_hazard(age)) if age > 0 else 0.0) - math.log1p(-luck)
    if isinstance(law, Weibull):
        return float(law.scale * hazard ** (1 / law.shape)) if hazard < math.inf else age
    if hazard < _DEEPEST:
        return max(float(law.quantile(-math.expm1(-hazard))), age)
    # Further into the tail than a quantile can go, the hazard is taken to stay as it was there.
    before, deepest = law.quantile(-np.expm1([1 - _DEEPEST, -_DEEPEST]))
    return age - math.log1p(-luck) * float(deepest - before)
