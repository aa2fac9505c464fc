"""Printed figures of the four availability papers."""

import pytest

from tests.unit.availability.simulations import fixed, gamma, weibull
from tests.unit.availability.solving import solve


def thesis_unit(repair, preventive_share, life_sd, repair_variation):
    return {
        "life": gamma(1, life_sd),
        "repair": gamma(repair, repair * repair_variation),
        "preventive": fixed(repair * preventive_share),
        "uptime": 1,
    }


@pytest.mark.parametrize(
    ("row", "confidence", "best", "usual_interval", "usual"),
    [
        ((1 / 2, 1 / 2, 1 / 2, 1 / 2), 0.90, 1.93, 1.10, 2.05),
        ((1 / 2, 1 / 2, 1 / 4, 1 / 2), 0.99, 1.74, 0.78, 2.26),
        ((1 / 2, 1 / 4, 1 / 4, 1 / 4), 0.95, 1.25, 0.63, 1.56),
    ],
)
def test_the_best_intervals_are_those_of_the_thesis(row, confidence, best, usual_interval, usual):
    """Van Dijkhuizen, Maintenance meets production, table 4.2."""
    found = solve("interval", thesis_unit(*row), confidence=confidence)

    figures = found.percentile, found.limiting_optimum.interval, found.limiting_optimum.percentile
    assert figures == pytest.approx((best, usual_interval, usual), abs=0.006)


def test_the_search_goes_past_the_local_optimum_that_the_thesis_prints():
    """Row 6 of table 4.2 has 1.84 at an interval of 0.37."""
    request = thesis_unit(1 / 2, 1 / 4, 1 / 2, 1 / 4) | {"confidence": 0.95}

    assert solve("availability", request, interval=0.37).percentile == pytest.approx(1.84, abs=0.006)
    assert solve("interval", request).percentile == pytest.approx(1.75)


@pytest.mark.parametrize("beta", [0.1, 0.2, 0.3])
def test_a_linear_hazard_has_the_interval_that_braglia_derives(beta):
    """Optimal replacement policy for a deteriorating production system, (8) and (9), with the figures of 2.3."""
    interval = (2 / (beta * 0.2)) ** 0.5
    wasted = 2 + 0.2 * (0.3 * interval + beta * interval**2)

    found = solve("minimal-repair", {"hazard": {"alpha": 0.3, "beta": beta}, "repair_time": 0.2, "preventive_time": 2})

    assert (found.interval, found.downtime_ratio) == pytest.approx((interval, wasted / (wasted + interval)))


@pytest.mark.parametrize(
    ("preventive", "minimal", "profit_rate", "policy", "active", "passive"),
    [
        (200, 50, 224.80, "active", 13, 10),
        (600, 150, 211.13, "active", 34, None),
        (600, 450, 191.42, "passive", 24, None),
    ],
)
def test_the_quality_policies_are_those_of_panagiotidou_and_tagaras(
    preventive, minimal, profit_rate, policy, active, passive
):
    """Evaluation of maintenance policies for equipment subject to quality shifts and failures, table 4: 1a, 2a, 2b."""
    life = weibull(2, 0.004 ** (-1 / 2))
    request = {
        "shift": weibull(1.5, 0.02 ** (-1 / 1.5)),
        "life_in_control": life,
        "life_out_of_control": life,
        "revenue_in_control": 300,
        "revenue_out_of_control": 200,
        "corrective": {"cost": 800, "duration": 1},
        "preventive": {"cost": preventive, "duration": 1},
        "minimal": {"cost": minimal, "duration": 0.25},
    }

    found = solve("quality", request, step=1)

    assert found.profit_rate == pytest.approx(profit_rate, abs=0.011)
    assert (found.policy, found.active.interval, found.passive.interval) == (policy, active, passive)
