import numpy as np
import pytest

from slackwater.availability.core.failures import Clock, Part, failures, remaining
from slackwater.availability.core.outages import Outages, Trial
from slackwater.lifetimes import Exponential, Fixed, Weibull
from slackwater.values import InputError


@pytest.mark.parametrize("at_least", [1, 2, 3, 4])
def test_overlapping_outages_agree_with_counting_each_hour(at_least):
    random, trial = np.random.default_rng(at_least), Trial(100, 140, runs=5)
    down = np.zeros((4, trial.runs, 60), dtype=bool)
    causes = []
    for cause in down:
        runs, starts, lengths = random.integers(5, size=30), random.integers(50, size=30), random.integers(9, size=30)
        for run, start, length in zip(runs, starts, lengths, strict=True):
            cause[run, start : start + length] = True
        causes.append(Outages.together([Outages.in_runs(trial, runs, 95 + starts, 95 + starts + lengths)]))

    counted = np.cumsum(down.sum(axis=0)[:, 5:45] < at_least, axis=1)

    assert Outages.together(causes, at_least).uptime_until(np.arange(101, 141)) == pytest.approx(counted)


def test_a_part_far_past_its_life_fails_at_its_present_rate():
    left = remaining(Weibull(shape=3, scale=10), np.array([100.0]), np.array([1.5]))

    assert left == pytest.approx((100**3 + 1.5 * 10**3) ** (1 / 3) - 100, rel=1e-3)


def test_a_part_that_fails_without_end_is_refused():
    clock = Clock(np.array([0.0, 1.0]), np.array([0.0, 1.0]))
    part = Part("fuse", Exponential(mean=1e-9), Fixed(value=1e-9), 0.0, clock, [])

    with pytest.raises(InputError, match="'fuse' fails too often"):
        failures(part, Trial(0, 1, runs=2), np.random.default_rng(0))
