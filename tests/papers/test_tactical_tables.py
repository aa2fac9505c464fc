"""Figures from van Dijkhuizen (1998), "Maintenance meets production", chapters 3 and 5."""

from statistics import fmean

import pytest

from tests.unit.tactical.asking import solve
from tests.unit.tactical.cycle_families import LARGE, SMALL, random_problem


def test_the_cycle_of_section_3_8():
    rows = [(None, 59, 102, 41, 4), (1, 37, 127, 16, 4), (2, 75, 392, 24, 5), (1, 7, 387, 31, 1), (4, 75, 240, 11, 1)]
    setups, jobs = [], []
    for n, (parent, setup_cost, cost, a, b) in enumerate(rows, 1):
        setups.append({"id": n, "parent": parent, "cost": setup_cost})
        jobs.append({"id": n, "setup": n, "cost": cost, "wear": {"power": {"coefficient": a, "exponent": b + 1}}})
    answer = solve("cycle", setups=setups, jobs=jobs)
    assert list(answer.multiples.values()) == [1, 1, 1, 3, 5]
    assert list(answer.correction_factors.values()) == pytest.approx([1, 1, 1, 7 / 15, 1 / 5])
    assert (answer.cost_rate, answer.lower_bound) == pytest.approx((1176.36, 1157.42), abs=0.005)
    assert 1 / answer.base_interval == pytest.approx(0.859, abs=0.0005)


@pytest.mark.parametrize(("jobs", "ranges", "count", "printed"), [(5, SMALL, 40, 0.0203), (25, LARGE, 20, 0.0339)])
def test_the_average_gap_to_the_bound_is_below_that_of_tables_3_5_and_3_7(jobs, ranges, count, printed):
    answers = [solve("cycle", **random_problem(seed, jobs, ranges)) for seed in range(count)]
    assert fmean(answer.cost_rate / answer.lower_bound - 1 for answer in answers) < printed


def test_the_window_of_table_5_1():
    cost = {"decaying": {"floor": 20, "extra": 5, "rate": 0.1}}
    answer = solve("window", life={"gamma": {"mean": 10, "sd": 10**0.5}}, failure_cost=100, preventive_cost=cost)
    assert (answer.release, answer.width) == pytest.approx((5.0214, 1.6376), abs=1e-4)
    assert answer.cost_rate == pytest.approx(5.21628255, abs=1e-8)


@pytest.mark.parametrize(
    ("arrivals", "services", "printed"),
    [(1, 1, (0.568, 0.373, 2.257)), (5, 10, (0.574, 0.266, 1.767)), (10, 1, (0.488, 0.491, 2.764))],
)
def test_the_queue_like_system_of_table_5_2(arrivals, services, printed):
    queue = {
        "states": [{"id": 0, "cost": 1}, {"id": 1, "cost": 2, "extra_failure_cost": 2}],
        "transitions": [{"source": 0, "target": 1, "rate": arrivals}, {"source": 1, "target": 0, "rate": services}],
    }
    answer = solve("window", life={"gamma": {"mean": 1, "sd": 0.25}}, failure_cost=2, preventive_cost={"markov": queue})
    assert (answer.release, answer.width, answer.cost_rate) == pytest.approx(printed, abs=0.001)


@pytest.mark.parametrize(
    ("sd", "floor", "extra", "rate", "printed"),
    [(0.5, 25, 10, 1, (0.721, 0.440, 0.525, 0.837)), (0.25, 10, 10, 5, (0.603, 0.327, 0.382, 0.267))],
)
def test_the_policies_of_table_5_3(sd, floor, extra, rate, printed):
    cost = {"decaying": {"floor": floor, "extra": extra, "rate": rate}}
    answer = solve("window", life={"gamma": {"mean": 1, "sd": sd}}, failure_cost=100, preventive_cost=cost)
    ours = answer.age_policy.interval, answer.release, answer.width, answer.cost_rate / 100
    assert ours == pytest.approx(printed, abs=0.001)
