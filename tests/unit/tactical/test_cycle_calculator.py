import itertools
import math

import numpy as np
import pytest
from scipy import optimize

from slackwater.values import InputError
from tests.unit.tactical.asking import solve
from tests.unit.tactical.cycle_families import SMALL, random_problem

POWER = {"power": {"coefficient": 10, "exponent": 2}}


def cost_function(problem, multiples):
    """Counts the set-ups by walking through one whole cycle."""
    setups, jobs = {setup["id"]: setup for setup in problem["setups"]}, problem["jobs"]
    steps, needed = np.arange(math.lcm(*multiples)), dict.fromkeys(setups, False)
    for job, multiple in zip(jobs, multiples, strict=True):
        name = job["setup"]
        while name:
            needed[name], name = needed[name] | (steps % multiple == 0), setups[name]["parent"]
    per_step = sum(setups[name]["cost"] * np.mean(made) for name, made in needed.items())

    def cost(base):
        total = per_step / base
        for job, multiple in zip(jobs, multiples, strict=True):
            power, interval = job["wear"]["power"], multiple * base
            total += (job["cost"] + power["coefficient"] * interval ** power["exponent"]) / interval
            total += np.where(interval > job.get("max_interval", math.inf) * (1 + 1e-9), math.inf, 0)
        return total

    return cost


def every_cycle(problem, largest):
    return (
        cost_function(problem, each) for each in itertools.product(range(1, largest + 1), repeat=len(problem["jobs"]))
    )


def limited(problem, seed):
    """Every other seed gets a job with a longest interval."""
    if seed % 2:
        problem["jobs"][seed % 3]["max_interval"] = 0.7 + seed / 10
    return problem


@pytest.mark.parametrize("seed", range(8))
@pytest.mark.parametrize("base", [0.19, 0.6])
def test_for_a_given_base_interval_no_multiples_are_cheaper(seed, base):
    problem = limited(random_problem(seed, 3, SMALL), seed)
    answer = solve("cycle", **problem, base_interval=base)
    assert answer.cost_rate == pytest.approx(cost_function(problem, list(answer.multiples.values()))(base))
    assert answer.cost_rate <= min(cost(base) for cost in every_cycle(problem, round(2.5 / base))) * (1 + 1e-9)


@pytest.mark.parametrize("seed", range(12))
def test_with_a_free_base_interval_no_cycle_is_cheaper(seed):
    problem = limited(random_problem(seed, 3, {**SMALL, "setup": (1, 10 if seed < 6 else 100)}), seed)
    answer = solve("cycle", **problem)
    bases = np.geomspace(0.1, 5, 2000)
    assert answer.cost_rate == pytest.approx(cost_function(problem, [*answer.multiples.values()])(answer.base_interval))
    assert answer.lower_bound <= answer.cost_rate <= min(c(bases).min() for c in every_cycle(problem, 7)) * (1 + 1e-9)


@pytest.mark.parametrize("seed", range(4))
def test_the_bound_is_the_optimum_of_the_relaxation(seed):
    problem = random_problem(seed, 5, SMALL)
    setup_costs, parents = zip(*((s["cost"], int((s["parent"] or "s0")[1:])) for s in problem["setups"]), strict=True)
    cost, a, b = np.array([(job["cost"], *job["wear"]["power"].values()) for job in problem["jobs"]]).T

    def relaxed(frequencies):
        intervals = np.maximum(1 / frequencies, (cost / (a * (b - 1))) ** (1 / b))
        return (frequencies @ setup_costs + ((cost + a * intervals**b) / intervals).sum()) / 1000

    nested = {"type": "ineq", "fun": lambda frequencies: frequencies[list(parents)] - frequencies}
    least = optimize.minimize(relaxed, np.ones(5), bounds=[(0.05, 5)] * 5, constraints=nested, tol=1e-12)
    assert solve("cycle", **problem).lower_bound == pytest.approx(1000 * least.fun, rel=1e-6)


@pytest.mark.parametrize("scale", [1e-6, 1e6])
def test_the_cycle_holds_at_any_scale_of_time(scale):
    problem = random_problem(3, 5, SMALL)
    usual = solve("cycle", **problem)
    for job in problem["jobs"]:
        job["wear"]["power"]["coefficient"] /= scale ** job["wear"]["power"]["exponent"]
    scaled = solve("cycle", **problem)
    assert (scaled.multiples, scaled.cost_rate * scale) == (usual.multiples, pytest.approx(usual.cost_rate))


def test_jobs_with_only_a_longest_interval_share_the_cycle():
    limits = {"weekly": 7, "fortnightly": 15, "yearly": 365}
    jobs = [{"id": name, "setup": "stop", "cost": 10, "max_interval": limit} for name, limit in limits.items()]
    answer = solve("cycle", setups=[{"id": "stop", "cost": 100}], jobs=jobs)
    assert (answer.base_interval, *answer.multiples.values()) == pytest.approx((7, 1, 2, 52))


def test_a_job_that_does_not_pay_is_never_done_and_its_set_up_never_made():
    random_failures = {"block": {"life": {"exponential": {"mean": 100}}, "failure_cost": 1000}}
    jobs = [
        {"id": "fuse", "setup": "lid", "cost": 100, "wear": random_failures},
        {"id": "oil", "cost": 40, "wear": POWER},
    ]
    answer = solve("cycle", setups=[{"id": "lid", "cost": 5}], jobs=jobs)
    assert (answer.run_to_failure, answer.multiples, answer.correction_factors) == (
        ("fuse",),
        {"fuse": 0, "oil": 1},
        {"lid": 0},
    )
    assert answer.cost_rate == pytest.approx(10 + 40)
    assert solve("cycle", setups=[{"id": "lid"}], jobs=jobs[:1]).cost_rate == pytest.approx(10)


@pytest.mark.parametrize(
    ("job", "base", "cause"),
    [
        ({"cost": 1}, None, "needs `wear`, `max_interval` or both"),
        ({"cost": 1, "wear": POWER, "setup": "lid"}, None, "unknown set-up 'lid'"),
        ({"cost": 0, "wear": POWER}, None, "cost nothing"),
        ({"cost": 1, "max_interval": 1}, 2, "shorter than the base interval"),
        ({"cost": 1, "wear": POWER}, 1e-12, "too far apart"),
    ],
)
def test_a_problem_with_no_answer_is_refused_with_its_cause(job, base, cause):
    with pytest.raises(InputError, match=cause):
        solve("cycle", jobs=[{"id": "oil", **job}], base_interval=base)


def test_seven_weekly_cycles_get_a_day_each():
    assets = [{"id": f"press-{n}", "loads": [{"every": 7, "hours": 4}]} for n in range(7)]
    answer = solve("stagger", assets=assets, periods=28)
    assert sorted(answer.shifts.values()) == list(range(7))
    assert (answer.unstaggered_peak, answer.peak, answer.lower_bound) == (28, 4, 4)


@pytest.mark.parametrize("seed", range(5))
def test_staggering_comes_close_to_the_least_peak_of_all_shifts(seed):
    random = np.random.default_rng(seed)
    cycles = [[(every, int(random.integers(1, 9))) for every in ((2, 4), (3, 6), (6,), (4,))[n % 4]] for n in range(5)]

    def peak(shifts):
        loads = [(shift, *load) for shift, cycle in zip(shifts, cycles, strict=True) for load in cycle]
        return max(sum(hours for shift, every, hours in loads if (day + shift) % every == 0) for day in range(12))

    assets = [{"id": n, "loads": [{"every": e, "hours": h} for e, h in cycle]} for n, cycle in enumerate(cycles)]
    answer = solve("stagger", assets=assets, periods=12)
    least = min(map(peak, itertools.product(*(range(cycle[-1][0]) for cycle in cycles))))
    assert answer.lower_bound <= least <= answer.peak == peak(answer.shifts.values()) <= 1.15 * least
