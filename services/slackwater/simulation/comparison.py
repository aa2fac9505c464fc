"""Runs every policy on the same random history, and says how sure the differences are."""

import math
from collections.abc import Callable, Mapping, Sequence

import numpy as np
from scipy import special

from slackwater.lifetimes import Array
from slackwater.plant.definition import Plant
from slackwater.plant.state import PlantState, define
from slackwater.plant.times import DAY, HOUR, LAST_TIME, Time
from slackwater.plant.units import Span
from slackwater.simulation.accounts import PERIODS, Accounts, Cost
from slackwater.simulation.baselines import FirstOpportunity, FixedInterval, RunToFailure, follow
from slackwater.simulation.machine import Machine
from slackwater.simulation.planned import follow_the_plan, lookahead
from slackwater.simulation.repetition import repeated
from slackwater.stages import Stage
from slackwater.values import InputError, Value

Rules = Mapping[str, type[RunToFailure]]

BASELINES: Rules = {
    "fixed-interval": FixedInterval,
    "first-opportunity": FirstOpportunity,
    "run-to-failure": RunToFailure,
}


class CostRates(Value):
    jobs: float
    setups: float
    failures: float
    lost_production: float


class Outcome(Value):
    """Rates are for a calendar hour. A margin is half the width of a 95% confidence interval."""

    name: str
    cost_rate: float
    margin: float
    excess: float
    """How much more than `slackwater` it costs."""
    excess_margin: float
    parts: CostRates
    stops: int
    failures: int
    lost_hours: float
    late: int
    """How many times a hard limit was broken."""


class Comparison(Value):
    plant: str
    start: Time
    end: Time
    seed: int
    policies: tuple[Outcome, ...]


def first_state(plant: Plant, now: float) -> PlantState:
    """The plant at its latest `last_done`; failing that when its timetable begins, or else on the day of `now`."""
    begins = min((entry.start for entry in plant.timetable), default=now // DAY * DAY)
    return define(plant, begins if plant.latest_done is None else plant.latest_done)


def compare(
    loaded: PlantState,
    stages: Sequence[Stage],
    length: Span,
    seed: int,
    on_progress: Callable[[float], None] = lambda share: None,
    rules: Rules = BASELINES,
) -> Comparison:
    """Simulates a freshly loaded plant from its state's time. `stages` are what the `slackwater` policy runs."""
    if not length.is_calendar:
        raise InputError(f"--for: {length.unit!r} is not a unit of time; write it like 6w or 10y")
    start, end = loaded.now, length.after(loaded.now, loaded.plant.zone)
    if not start + HOUR <= end <= LAST_TIME - lookahead(loaded.plant):
        raise InputError("--for: should be at least an hour, and end before the year 2500")
    plant = repeated(loaded, end + lookahead(loaded.plant))
    world = define(plant, start)
    books = {name: Accounts(start, end) for name in ("slackwater", *rules)}
    for name in (*rules, "slackwater"):
        running = (asset for asset in world.assets.values() if not asset.asset.paused)
        machines = {asset.asset.id: Machine(asset, plant, seed, books[name]) for asset in running}
        if name in rules:
            _follow_the_rule(rules[name], plant, machines, end)
        else:
            follow_the_plan(plant, stages, machines, (start, end), on_progress)
        for machine in machines.values():
            machine.close()
    outcomes = tuple(_outcome(name, accounts, books["slackwater"]) for name, accounts in books.items())
    return Comparison(plant=plant.name, start=start, end=end, seed=seed, policies=outcomes)


def _follow_the_rule(rule: type[RunToFailure], plant: Plant, machines: Mapping[str, Machine], end: float) -> None:
    for machine in machines.values():
        follow(rule(machine, plant), machine, end)


def _outcome(name: str, accounts: Accounts, ours: Accounts) -> Outcome:
    hours = (accounts.end - accounts.start) / HOUR / PERIODS
    rates = accounts.costs.sum(axis=1) / hours
    excess = rates - ours.costs.sum(axis=1) / hours
    return Outcome(
        name=name,
        cost_rate=float(rates.mean()),
        margin=_margin(rates),
        excess=float(excess.mean()),
        excess_margin=_margin(excess),
        parts=CostRates(**{kind.name.lower(): float(accounts.costs[:, kind].mean() / hours) for kind in Cost}),
        stops=accounts.stops,
        failures=accounts.failures,
        lost_hours=round(accounts.lost_hours, 6),
        late=accounts.late,
    )


def _margin(rates: Array) -> float:
    """By batch means: Student's t on the periods' rates."""
    return float(special.stdtrit(PERIODS - 1, 0.975) * np.std(rates, ddof=1) / math.sqrt(PERIODS))
