"""Each kind of wear against a simulation of the parts themselves."""

import numpy as np
import pytest

from slackwater.tactical.core.cycles.modified_block import modified_block
from slackwater.tactical.core.cycles.wear import CycleWear
from slackwater.values import parse
from tests.unit.tactical.asking import solve

LIFE = {"weibull": {"shape": 2.5, "scale": 10}}
FAILING = {"life": LIFE, "failure_cost": 8}


def lives(random, size):
    return 10 * random.weibull(2.5, size)


def cost_rate(interval, **wear):
    """Of a job that costs 2."""
    curve = parse(CycleWear, wear).model.curve(2)
    return (2 + curve.cost(np.array([interval], dtype=float))[0]) / interval


@pytest.mark.parametrize("interval", [4, 15, 90])
def test_block_replacement_pays_for_every_renewal_in_the_interval(interval):
    failures = (lives(np.random.default_rng(1), (60_000, 20)).cumsum(axis=1) < interval).sum(axis=1).mean()
    assert cost_rate(interval, block=FAILING) == pytest.approx((2 + 8 * failures) / interval, rel=0.005)


@pytest.mark.parametrize("interval", [5, 12])
def test_modified_block_replacement_leaves_young_parts_in_at_the_best_threshold(interval):
    def simulated(threshold):
        random, cost, parts = np.random.default_rng(2), 0, 8000
        fitted, fails = np.zeros(parts), lives(random, parts)
        for now in interval * np.arange(1, 41):
            while (failed := fails < now).any():
                fitted[failed], cost = fails[failed], cost + 8 * failed.sum()
                fails[failed] += lives(random, failed.sum())
            old = now - fitted >= threshold
            fitted[old], fails[old], cost = now, now + lives(random, old.sum()), cost + 2 * old.sum()
        return cost / (parts * now)

    policy = modified_block(parse(CycleWear, {"block": FAILING}).block.life.law, 8, 2)
    threshold, ours = (
        np.interp(interval, policy.intervals, policy.thresholds),
        cost_rate(interval, modified_block=FAILING),
    )
    assert ours == pytest.approx(simulated(threshold), rel=0.007)
    assert ours < 1.005 * min(simulated(interval * share) for share in (0.1, 0.3, 0.6, 0.9))
    assert ours < 0.99 * cost_rate(interval, block=FAILING)


def test_minimal_repair_pays_for_failures_that_leave_the_part_as_old():
    random, age, failures = np.random.default_rng(3), np.zeros(100_000), 0
    while age.size:
        age = 10 * ((age / 10) ** 2.5 - np.log(random.random(age.size))) ** 0.4  # the next failure, given the age
        age = age[age < 12]
        failures += age.size
    assert cost_rate(12, minimal_repair=FAILING) == pytest.approx((2 + 8 * failures / 100_000) / 12, rel=0.01)


@pytest.mark.parametrize("interval", [0.1, 3, 25])
def test_inspection_pays_for_the_time_that_a_failure_stays_hidden(interval):
    life = lives(np.random.default_rng(4), 200_000)
    inspections = np.ceil(life / interval)
    costs = 2 * inspections + 8 + 3 * (inspections * interval - life)
    ours = cost_rate(interval, inspection={**FAILING, "hidden_cost": 3})
    assert ours == pytest.approx(costs.sum() / (interval * inspections.sum()), rel=0.005)


def test_delay_time_pays_less_for_defects_that_an_inspection_finds():
    random = np.random.default_rng(5)
    arises = random.exponential(1 / 0.4, 200_000).cumsum()
    found = arises + lives(random, arises.size) > np.ceil(arises / 9) * 9
    wear = {"defect_rate": 0.4, "delay": LIFE, "failure_cost": 8, "repair_cost": 1}
    assert cost_rate(9, delay_time=wear) == pytest.approx(2 / 9 + np.where(found, 1, 8).sum() / arises[-1], rel=0.01)


@pytest.mark.parametrize(
    "wear",
    [
        {"block": FAILING},
        {"modified_block": FAILING},
        {"minimal_repair": FAILING},
        {"inspection": {**FAILING, "hidden_cost": 3}},
        {"delay_time": {"defect_rate": 0.4, "delay": LIFE, "failure_cost": 8}},
    ],
    ids=lambda wear: next(iter(wear)),
)
def test_a_job_alone_gets_the_interval_at_which_its_wear_is_cheapest(wear):
    answer = solve("cycle", jobs=[{"id": "job", "cost": 2, "wear": wear}])
    least = min(cost_rate(interval, **wear) for interval in np.linspace(1, 20, 96))
    assert 0.999 * least < answer.cost_rate <= least * (1 + 1e-9)
    assert answer.cost_rate == pytest.approx(cost_rate(answer.base_interval, **wear))
