"""What Slackwater saves against simple policies, on a family of made-up shops and on the Hawaiian timetable."""

import time
import warnings
from collections.abc import Iterable
from statistics import fmean

from benchmarks.row import Row, hawaiian, spoken
from benchmarks.shops import shop
from slackwater.cli.cores import STAGES
from slackwater.files.plant_file import read_plant
from slackwater.plant.definition import Plant
from slackwater.plant.units import parse_span
from slackwater.simulation.baselines import FirstOpportunity
from slackwater.simulation.comparison import BASELINES, Outcome, compare, first_state
from slackwater.values import InputWarning


class TunedRule(FirstOpportunity):
    """For scale: takes a gap from 55% of the interval, and adds other jobs from 35%."""

    opens, joins = 0.55, 0.35


def outcomes(plant: Plant, length: str, seed: int) -> dict[str, Outcome]:
    rules = {**BASELINES, "55/35 rule": TunedRule}
    comparison = compare(first_state(plant, now=0.0), STAGES, parse_span(length), seed, rules=rules)
    return {outcome.name: outcome for outcome in comparison.policies}


def ratios(seeds: Iterable[int], machines: int, length: str) -> list[dict[str, float]]:
    """For each shop, each policy's cost as a share of `fixed-interval`'s."""
    shops = (outcomes(shop(seed, machines), length, seed) for seed in seeds)
    return [{name: each.cost_rate / s["fixed-interval"].cost_rate for name, each in s.items()} for s in shops]


def measure() -> list[Row]:
    return [*_family(), _ten_years(), *_hawaiian()]


def _family() -> list[Row]:
    shops = ratios(range(1, 9), machines=3, length="2y")
    ours = fmean(s["slackwater"] for s in shops)

    def row(peer: str, target: str, met: bool) -> Row:
        wins = sum(s["slackwater"] < s[peer] for s in shops)
        work = f"Cost in {len(shops)} shops over 2 years, as a share of fixed-interval's"
        figure = f"{peer} {fmean(s[peer] for s in shops):.2f}"
        return Row(work, f"{ours:.2f}", figure, f"cheaper in {wins} of {len(shops)}", target, met)

    return [
        row("fixed-interval", "0.5 or less on average", ours <= 0.5),
        row("first-opportunity", "cheaper in every shop", all(s["slackwater"] < s["first-opportunity"] for s in shops)),
        row("55/35 rule", "cheaper on average", ours < fmean(s["55/35 rule"] for s in shops)),
    ]


def _ten_years() -> Row:
    loaded, start = first_state(shop(0, machines=6, parts=6), now=0.0), time.perf_counter()
    ours, fixed, *_ = compare(loaded, STAGES, parse_span("10y"), seed=0).policies
    seconds = time.perf_counter() - start
    result = f"costs {ours.cost_rate / fixed.cost_rate:.2f} of fixed-interval"
    return Row("Simulate 10 years of 6 machines with 6 jobs", spoken(seconds), "", result, "2 min", seconds <= 120)


def _hawaiian() -> list[Row]:
    """Its aircraft have no `downtime_cost`, so the rules that cancel flights pay nothing for it."""
    if not (folder := hawaiian()):
        return []
    with warnings.catch_warnings(action="ignore", category=InputWarning):
        found = outcomes(read_plant(folder / "plant.yaml"), "12w", seed=1)

    def figures(outcome: Outcome) -> str:
        return f"{outcome.cost_rate:,.0f} an hour, {outcome.lost_hours:,.0f} h lost, {outcome.late} late"

    ours = found["slackwater"]
    return [
        Row(
            "Cost of the Hawaiian fleet over 12 weeks",
            figures(ours),
            f"{name} {figures(found[name])}",
            f"{ours.cost_rate / found[name].cost_rate:.2f} of its cost",
            "none",
            True,
        )
        for name in BASELINES
    ]
