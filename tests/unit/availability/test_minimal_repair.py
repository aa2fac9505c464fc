import numpy as np
import pytest

from slackwater.values import InputError
from tests.unit.availability.simulations import exponential, fixed, gamma, lognormal, minimal_repairs, weibull
from tests.unit.availability.solving import solve

TIMES = {"repair_time": 0.8, "preventive_time": 1.1}


@pytest.mark.parametrize("calendar", [False, True])
@pytest.mark.parametrize(
    "hazard", [{"life": weibull(2.6, 4)}, {"life": lognormal(3, 2)}, {"hazard": {"alpha": 2, "beta": 0.4}}]
)
def test_down_time_and_failure_counts_agree_with_simulation(hazard, calendar):
    request = hazard | TIMES | {"calendar": calendar, "interval": 4.5}
    counts, repairing = minimal_repairs(request, 20_000)

    found = solve("minimal-repair", request)

    cycle = 4.5 + 1.1 + (0 if calendar else repairing.mean())
    assert found.downtime_ratio == pytest.approx((1.1 + repairing.mean()) / cycle, abs=0.003)
    assert found.mean_failures == pytest.approx(counts.mean(), rel=0.02)
    shares = np.bincount(counts, minlength=len(found.failure_probabilities)) / len(counts)
    assert found.failure_probabilities == pytest.approx(shares, abs=0.012)


def test_a_weibull_life_has_its_closed_form_interval_in_running_time():
    found = solve("minimal-repair", TIMES, life=weibull(3, 5e6))

    assert found.interval == pytest.approx(5e6 * (1.1 / (0.8 * 2)) ** (1 / 3), rel=1e-6)


@pytest.mark.parametrize("life", [weibull(1.7, 4), gamma(10, 3), lognormal(10, 2)])
def test_down_time_rises_on_both_sides_of_the_best_calendar_interval(life):
    request = TIMES | {"life": life, "calendar": True}
    best = solve("minimal-repair", request)

    others = [solve("minimal-repair", request, interval=best.interval * k) for k in (0.3, 0.98, 1.02, 3)]

    assert best.downtime_ratio < min(other.downtime_ratio for other in others)


def test_the_two_clocks_agree_when_repairs_are_very_many_and_very_short():
    request = {"hazard": {"beta": 1}, "repair_time": 1e-7, "preventive_time": 1}

    running, calendar = (solve("minimal-repair", request, calendar=calendar) for calendar in (False, True))

    assert calendar.downtime_ratio == pytest.approx(running.downtime_ratio, rel=1e-6)


@pytest.mark.parametrize("calendar", [False, True])
def test_a_constant_hazard_is_only_repaired(calendar):
    found = solve("minimal-repair", TIMES, life=exponential(4), calendar=calendar)

    assert (found.interval, found.run_to_failure, found.downtime_ratio) == (None, True, pytest.approx(0.8 / 4.8))


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({}, "exactly one of"),
        ({"life": fixed(3)}, "no hazard rate"),
        ({"life": weibull(2, 1), "preventive_time": 0}, "is zero"),
    ],
)
def test_a_bad_request_is_refused_with_its_cause(change, cause):
    with pytest.raises(InputError, match=cause):
        solve("minimal-repair", TIMES | change)
