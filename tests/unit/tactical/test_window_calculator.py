import math

import numpy as np
import pytest
from scipy import integrate, linalg, optimize, stats

from slackwater.tactical.core.ages.preventive_cost import PreventiveCost
from slackwater.values import InputError, parse
from tests.unit.tactical.asking import solve

LIVES = {
    "weibull": ({"shape": 2.5, "scale": 10}, stats.weibull_min(2.5, scale=10)),
    "gamma": ({"mean": 10, "sd": 5}, stats.gamma(4, scale=2.5)),
    "lognormal": ({"mean": 10, "sd": 3}, stats.lognorm(math.sqrt(math.log(1.09)), scale=10 / math.sqrt(1.09))),
}
WEIBULL = {"weibull": LIVES["weibull"][0]}
DECAYING = {"decaying": {"floor": 1, "extra": 2, "rate": 0.5}}
QUEUE = {
    "states": [{"id": "empty", "cost": 1}, {"id": "busy", "cost": 3}, {"id": "full", "cost": 6}],
    "transitions": [
        {"source": "empty", "target": "busy", "rate": 2},
        {"source": "busy", "target": "full", "rate": 2},
        {"source": "busy", "target": "empty", "rate": 0.7},
        {"source": "full", "target": "busy", "rate": 1.5},
    ],
}


def cost_at(width, **kind):
    return parse(PreventiveCost, kind).at(np.array([width], dtype=float))[0]


def least_on_a_grid(life, failure_cost, preventive_cost):
    """Every window on a fine grid, by the trapezoidal rule."""
    ages = np.linspace(0, life.ppf(0.9999), 1500)
    failed = integrate.cumulative_trapezoid(life.cdf(ages), ages, initial=0)
    lived = integrate.cumulative_trapezoid(
        integrate.cumulative_trapezoid(life.sf(ages), ages, initial=0), ages, initial=0
    )
    i, j = np.triu_indices(len(ages), 1)
    planned = preventive_cost(ages)[j - i]
    costs = planned * (ages[j] - ages[i]) + (failure_cost - planned) * (failed[j] - failed[i])
    return (costs / (lived[j] - lived[i])).min()


@pytest.mark.parametrize("family", LIVES)
@pytest.mark.parametrize("rate", [0.02, 0.5, 20])
def test_no_window_on_a_fine_grid_is_cheaper(family, rate):
    parameters, life = LIVES[family]
    cost = {"decaying": {"floor": 1, "extra": 2, "rate": rate}}
    answer = solve("window", life={family: parameters}, failure_cost=12, preventive_cost=cost)
    least = least_on_a_grid(life, 12, lambda width: 1 + 2 * np.exp(-rate * width))
    assert answer.cost_rate == pytest.approx(least, rel=5e-5)
    assert answer.cost_rate < answer.age_policy.cost_rate


def test_the_window_costs_what_a_simulation_of_it_does():
    answer = solve("window", life=WEIBULL, failure_cost=12, preventive_cost=DECAYING)
    random = np.random.default_rng(1)
    lives, planned = 10 * random.weibull(2.5, 400_000), answer.release + answer.width * random.random(400_000)
    costs = np.where(lives < planned, 12, 1 + 2 * math.exp(-0.5 * answer.width))
    assert answer.cost_rate == pytest.approx(costs.sum() / np.minimum(lives, planned).sum(), rel=0.005)


@pytest.mark.parametrize("family", LIVES)
@pytest.mark.parametrize("failure_cost", [2.5, 12, 1e6])
def test_the_best_age_is_where_the_cost_rate_stops_falling(family, failure_cost):
    parameters, life = LIVES[family]

    def slope(age):
        return (
            life.pdf(age) / life.sf(age) * integrate.quad(life.sf, 0, age)[0] - life.cdf(age) - 1 / (failure_cost - 1)
        )

    answer = solve("window", life={family: parameters}, failure_cost=failure_cost, preventive_cost={"constant": 1})
    assert answer.release == pytest.approx(optimize.brentq(slope, 1e-3, 20), rel=1e-7)
    assert (answer.width, answer.age_policy.interval) == (0, answer.release)


@pytest.mark.parametrize("scale", [1e-9, 1e9])
def test_the_answer_holds_at_any_scale_of_time(scale):
    usual = solve("window", life=WEIBULL, failure_cost=12, preventive_cost=DECAYING)
    life, cost = {"weibull": {"shape": 2.5, "scale": 10 * scale}}, {"floor": 1, "extra": 2, "rate": 0.5 / scale}
    scaled = solve("window", life=life, failure_cost=12, preventive_cost={"decaying": cost})
    expected = usual.release, usual.width, usual.cost_rate
    assert (scaled.release / scale, scaled.width / scale, scaled.cost_rate * scale) == pytest.approx(expected, rel=1e-5)


@pytest.mark.parametrize("block", [False, True])
@pytest.mark.parametrize("cost", [{"constant": 100}, {"decaying": {"floor": 0, "extra": 100, "rate": 1}}])
def test_a_part_that_does_not_age_is_run_to_failure(cost, block):
    answer = solve("window", life={"exponential": {"mean": 100}}, failure_cost=1000, preventive_cost=cost, block=block)
    assert answer.run_to_failure
    assert answer.cost_rate == answer.age_policy.cost_rate == pytest.approx(10)


@pytest.mark.parametrize("family", LIVES)
def test_work_that_costs_as_much_as_a_failure_never_pays(family):
    answer = solve("window", life={family: LIVES[family][0]}, failure_cost=1, preventive_cost=DECAYING)
    assert (answer.run_to_failure, answer.cost_rate) == (True, pytest.approx(1 / LIVES[family][1].mean()))


def test_a_window_can_pay_where_a_set_age_does_not():
    cost = {"decaying": {"floor": 1, "extra": 20, "rate": 2}}
    answer = solve("window", life=WEIBULL, failure_cost=12, preventive_cost=cost)
    assert answer.age_policy.run_to_failure
    assert not answer.run_to_failure


def test_a_part_with_a_known_life_is_renewed_just_before_it_ends():
    answer = solve("window", life={"fixed": {"value": 10}}, failure_cost=12, preventive_cost=DECAYING)
    best = optimize.minimize_scalar(lambda width: (1 + 2 * math.exp(-width / 2)) / (10 - width / 2), bounds=(0, 10))
    assert (answer.release + answer.width, answer.cost_rate) == pytest.approx((10, best.fun), rel=1e-5)
    assert (answer.age_policy.interval, answer.age_policy.cost_rate) == pytest.approx((10, 0.3))


def test_on_off_production_loses_what_the_longest_pause_leaves_over():
    random = np.random.default_rng(2)
    pauses = random.exponential(3, (100_000, 16)) * (np.arange(16) < random.poisson(70 / 30, (100_000, 1)))
    simulated = np.maximum(4 - pauses.max(axis=1), 0).mean()
    assert cost_at(70, on_off={"duration": 4, "mean_on": 30, "mean_off": 3}) == pytest.approx(simulated, rel=0.01)


def test_a_markov_queue_costs_what_its_best_state_in_the_window_does():
    rates, random = np.array([[-2, 2, 0], [0.7, -2.7, 2], [0, 1.5, -1.5]]), np.random.default_rng(3)
    best = state = random.choice(3, 100_000, p=linalg.expm(100 * rates)[0])
    time = np.zeros(len(state))
    while (going := (time := time + random.exponential(-1 / rates[state, state])) < 1.3).any():
        up = (state == 0) | ((state == 1) & (random.random(len(state)) < 2 / 2.7))
        state = np.where(going, state + np.where(up, 1, -1), state)
        best = np.minimum(best, state)
    assert cost_at(1.3, markov=QUEUE) == pytest.approx(np.array([1, 3, 6])[best].mean(), rel=0.01)


@pytest.mark.parametrize("width", [0, 0.4, 3, 11, 50])
def test_a_timetable_loses_what_the_best_gap_in_each_position_of_the_window_leaves_over(width):
    gaps = [(2, 3), (7, 7.5), (9, 13), (20, 21.5), (26, 26.2)]
    opens, best = np.linspace(0, 30, 30_000, endpoint=False), 0
    for start, end in [(start + turn, end + turn) for start, end in gaps for turn in (0, 30, 60)]:
        best = np.maximum(best, (end - start) * ((opens <= max(start, end - 2)) & (opens + width >= start)))
    timetable = {"gaps": [{"start": start, "end": end} for start, end in gaps], "period": 30, "duration": 2}
    assert cost_at(width, timetable=timetable) == pytest.approx(np.maximum(2 - best, 0).mean(), abs=1e-3)


def test_block_windows_cost_what_a_simulation_of_them_does_and_less_than_fixed_dates():
    answer = solve("window", life=WEIBULL, failure_cost=12, preventive_cost=DECAYING, block=True)
    random, rounds = np.random.default_rng(4), 200_000
    intervals = answer.release + np.diff(answer.width * random.random(rounds + 1))
    failures = (10 * random.weibull(2.5, (rounds, 6)).cumsum(axis=1) < intervals[:, None]).sum() / rounds
    simulated = (1 + 2 * math.exp(-0.5 * answer.width) + 12 * failures) / answer.release
    assert answer.cost_rate == pytest.approx(simulated, rel=0.01)
    assert answer.cost_rate < 0.9 * answer.age_policy.cost_rate


def test_a_fleet_gets_the_answers_that_its_members_get_alone():
    costs = [DECAYING, {"constant": 2}, {"markov": QUEUE}]
    lives = [{family: parameters} for family, (parameters, _) in LIVES.items()] + [{"exponential": {"mean": 3}}]
    fleet = [{"life": life, "failure_cost": 12, "preventive_cost": cost} for cost in costs for life in lives]
    fleet.insert(3, {**fleet[0], "block": True})
    for request, answer in zip(fleet, solve("fleet", windows=fleet).windows, strict=True):
        alone = solve("window", **request)
        assert (answer.release, answer.cost_rate) == pytest.approx((alone.release, alone.cost_rate), rel=1e-5)


@pytest.mark.parametrize(
    ("cost", "cause"),
    [
        ({"constant": 0}, "costs nothing"),
        ({"constant": 1, **DECAYING}, "exactly one"),
        ({"markov": {**QUEUE, "transitions": QUEUE["transitions"][:2]}}, "no transitions lead from state 'busy'"),
        ({"markov": {**QUEUE, "states": QUEUE["states"][:2]}}, "no state 'full'"),
        ({"timetable": {"gaps": [{"start": 0, "end": 9}], "period": 5, "duration": 1}}, "within one period"),
    ],
)
def test_a_bad_cost_is_refused_with_its_cause(cost, cause):
    with pytest.raises(InputError, match=cause):
        solve("window", life=WEIBULL, failure_cost=12, preventive_cost=cost)
