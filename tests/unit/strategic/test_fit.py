import json
import math

import numpy as np
import pytest
from scipy import stats

from slackwater.strategic.core.fit import FitRequest, fit
from slackwater.strategic.core.fitting.sample import Observed, Sample
from slackwater.values import InputError, parse

LAWS = {
    "weibull": lambda shape, scale: stats.weibull_min(shape, scale=scale),
    "gamma": lambda mean, sd: stats.gamma((mean / sd) ** 2, scale=sd**2 / mean),
    "lognormal": lambda mean, sd: stats.lognorm(
        math.log1p((sd / mean) ** 2) ** 0.5, scale=mean**2 / math.hypot(mean, sd)
    ),
    "exponential": lambda mean: stats.expon(scale=mean),
}
TRUTH = {"weibull": (4, 100), "gamma": (100, 70), "lognormal": (100, 90), "exponential": (100,)}
SOURCES = {family: LAWS[family](*parameters) for family, parameters in TRUTH.items()}


def solve(observations, **more):
    return fit(parse(FitRequest, {"observations": observations, **more}))


def failures(*times):
    return [{"time": time, "failed": True} for time in times]


def drawn(family, size, seed=1, counts=1):
    """Half of the parts are seen only from some age, and some are taken out before they fail."""
    random = np.random.default_rng(seed)
    lives = SOURCES[family].rvs(size, random_state=random)
    entries = random.uniform(0, 60, size) * (random.random(size) < 0.5)
    ends = entries + random.uniform(20, 300, size)
    return [
        {"time": min(life, end), "failed": bool(life <= end), "entry": entry, "count": int(random.integers(counts)) + 1}
        for life, entry, end in zip(lives, entries, ends, strict=True)
        if life > entry
    ]


def log_likelihood(family, parameters, observations):
    time, failed, entry, count = np.array([list(each.values()) for each in observations]).T
    law = LAWS[family](*parameters)
    return count @ (np.where(failed, law.logpdf(time), law.logsf(time)) - law.logsf(entry))


def parameters_of(answer):
    return np.array([value for _, value in answer.life.law])


@pytest.mark.parametrize("source", ["weibull", "lognormal"])
@pytest.mark.parametrize("family", LAWS)
def test_the_fit_is_the_peak_of_scipys_likelihood_and_its_intervals_follow_the_curvature(family, source):
    observations = drawn(source, 80, counts=3)
    answer = solve(observations, family=family)
    best = parameters_of(answer)
    steps = 1e-3 * np.eye(len(best))

    def at(step):
        return log_likelihood(family, best * np.exp(step), observations)

    assert answer.log_likelihood == pytest.approx(at(0), abs=1e-8)
    assert answer.aic == pytest.approx(2 * len(best) - 2 * at(0))
    assert all(at(sign * step / 50) < at(0) for step in steps for sign in (1, -1))
    information = np.array([[at(a - b) + at(b - a) - at(a + b) - at(-a - b) for a in steps] for b in steps]) / 4e-6
    factors = np.exp(1.959964 * np.diag(np.linalg.inv(information)) ** 0.5)
    assert [each.low for each in answer.intervals] == pytest.approx(best / factors, rel=1e-4)
    assert [each.high for each in answer.intervals] == pytest.approx(best * factors, rel=1e-4)


def test_a_90_percent_interval_holds_the_true_shape_about_nine_times_in_ten():
    shapes = [solve(drawn("weibull", 80, seed), family="weibull", confidence=0.9).intervals[0] for seed in range(300)]
    assert 0.85 < np.mean([shape.low < 4 < shape.high for shape in shapes]) < 0.95


@pytest.mark.parametrize("family", LAWS)
def test_aic_picks_the_family_that_made_the_data(family):
    answer = solve(drawn(family, 3000))
    assert answer.family == family
    assert parameters_of(answer) == pytest.approx(TRUTH[family], rel=0.08)
    assert [other.aic > answer.aic for other in answer.others] == [True] * 3


@pytest.mark.parametrize("unit", [1e-9, 1e12])
@pytest.mark.parametrize("family", LAWS)
def test_a_fit_holds_at_any_scale_of_time(family, unit):
    observations = drawn("gamma", 40)
    scaled = [{**each, "time": each["time"] * unit, "entry": each["entry"] * unit} for each in observations]
    plain = solve(observations, family=family).life.law.moment()
    assert solve(scaled, family=family).life.law.moment() / unit == pytest.approx(plain, rel=1e-5)


def test_wear_out_is_claimed_only_where_the_data_shows_it():
    assert solve(drawn("weibull", 50)).wear_out == "yes"
    assert solve(failures(20, 60, 150)).wear_out == "unclear"
    assert solve(failures(1, 2, 30, 500, 4000)).wear_out == "no"


def test_two_failures_are_enough_with_a_warning():
    answer = solve(failures(80, 120), family="weibull")
    assert answer.life.weibull.shape == pytest.approx(2.399357 / math.log(120 / 80))  # x·tanh(x/2) = 2
    assert answer.warnings == ("the data is thin: with only 2 failures, the fit is rough",)


@pytest.mark.parametrize(
    "observations",
    [
        failures(100, 100.000001),
        failures(1e-40, 1e40),
        [*failures(1, 2), {"time": 1e9, "count": 10**9}],
        [
            {"time": 10.1, "entry": 10, "failed": True},
            {"time": 10.2, "entry": 10, "failed": True},
            {"time": 900, "entry": 10},
        ],
    ],
)
def test_awkward_data_gives_finite_numbers_and_a_warning(observations):
    answer = solve(observations)
    assert json.dumps(answer.to_data(), allow_nan=False)
    assert answer.warnings


@pytest.mark.parametrize(
    ("observations", "message"),
    [
        ([], "these have none"),
        ([{"time": 5}, *failures(3)], "these have only one"),
        (failures(3, 3), "these have all at one age"),
        ([{"time": 5, "entry": 6}], r"observations\[0\]: `time` \(5\) should be after `entry` \(6\)"),
        (failures(0, 1, 2), r"`time` \(0\) should be after"),
    ],
)
def test_data_that_cannot_be_fitted_says_why(observations, message):
    with pytest.raises(InputError, match=message):
        solve(observations)


def test_kaplan_meier_counts_a_part_at_risk_only_while_it_is_observed():
    lives = [Observed(2, True), Observed(3, False), Observed(5, True, weight=2), Observed(9, False, entry=4)]
    ages, survival = Sample.of(lives).kaplan_meier()
    assert (list(ages), list(survival)) == ([2, 5], pytest.approx([3 / 4, 3 / 4 / 3]))
