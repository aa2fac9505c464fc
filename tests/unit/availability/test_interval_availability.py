import numpy as np
import pytest
from scipy import stats

from slackwater.values import InputError
from tests.unit.availability.simulations import exponential, fixed, gamma, lognormal, times_to_gather, weibull
from tests.unit.availability.solving import solve

RUNS = 200_000
NOISE = 0.0045
PRESS = {"life": weibull(3, 10), "repair": lognormal(2, 1.5), "preventive": fixed(0.5), "uptime": 12}

UNITS = {
    "infant mortality, random maintenance": {
        "life": weibull(0.7, 5),
        "repair": weibull(0.6, 1),
        "preventive": lognormal(0.3, 0.2),
        "interval": 4,
        "uptime": 9,
    },
    "fixed repairs, random maintenance": {
        "life": lognormal(8, 4),
        "repair": fixed(2),
        "preventive": exponential(0.5),
        "interval": 6,
        "uptime": 15,
    },
    "both fixed": {"life": weibull(2, 7), "repair": fixed(1.3), "preventive": fixed(0.4), "interval": 5, "uptime": 10},
    "a fixed life": {"life": fixed(3), "repair": exponential(1), "preventive": fixed(0.2), "uptime": 7},
    "no maintenance, in microseconds": {
        "life": lognormal(2e-6, 1e-6),
        "repair": weibull(2, 1e-7),
        "preventive": fixed(0),
        "uptime": 9e-6,
    },
}


@pytest.mark.parametrize("start", ["stationary", "new", "aged", "in repair"])
@pytest.mark.parametrize("unit", UNITS.values(), ids=UNITS)
def test_the_time_to_gather_an_uptime_agrees_with_simulation(unit, start):
    starts = {
        "new": {"age": 0},
        "aged": {"age": unit["uptime"] / 5},
        "in repair": {"repairing_for": unit["uptime"] / 100},
    }
    request = unit | starts.get(start, {})
    times, hair = times_to_gather(request, RUNS), 1e-6 * unit["uptime"]
    deadlines = np.quantile(times, [0.1, 0.3, 0.5, 0.7, 0.9, 0.99]) + hair

    found = solve("availability", request, deadlines=list(deadlines), confidence=0.8)

    assert found.probabilities == pytest.approx([np.mean(times <= each) for each in deadlines], abs=NOISE)
    assert np.mean(times < found.percentile - hair) - NOISE < 0.8 < np.mean(times < found.percentile + hair) + NOISE
    assert (found.mean - unit["uptime"], found.sd) == pytest.approx(
        (times.mean() - unit["uptime"], times.std()), rel=0.025
    )


@pytest.mark.parametrize(("uptime", "interval", "sd"), [(2, 1, 0.3), (1, 0.25, 0.05), (0.01, 5, 0.02), (400, 3, 0.1)])
def test_a_memoryless_life_gives_the_exact_compound_poisson_law(uptime, interval, sd):
    counts, shape = np.arange(1, 700)[:, None], (0.1 / sd) ** 2
    downs = np.array([1e-9, 0.001, 0.02, 0.1, 0.2, 0.5, 38, 40, 43])
    exact = np.exp(-uptime) + (
        stats.poisson.pmf(counts, uptime) * stats.gamma.cdf(downs, counts * shape, scale=0.1 / shape)
    ).sum(0)
    request = {"life": exponential(1), "repair": gamma(0.1, sd), "preventive": fixed(0), "interval": interval, "age": 0}

    assert solve("availability", request, uptime=uptime, deadlines=list(uptime + downs)).probabilities == pytest.approx(
        exact, abs=3e-4
    )


def test_the_jump_of_a_run_without_failures_is_exact():
    found = solve("availability", PRESS, interval=5, age=0, deadlines=[13 - 1e-9, 13], confidence=0.5)

    assert found.probabilities[1] - found.probabilities[0] == pytest.approx(np.exp(-2 * 0.5**3 - 0.2**3), abs=1e-6)
    assert found.percentile == 13


def test_maintenance_that_falls_due_as_the_work_ends_does_not_count():
    found = solve("availability", PRESS, life=fixed(99), interval=0.1, uptime=0.3, age=0)

    assert (found.percentile, found.sd) == pytest.approx((1.3, 0))


def test_a_unit_past_its_interval_is_maintained_first():
    late, new = (solve("availability", PRESS, interval=5, age=age) for age in (8, 0))

    assert late.percentile == pytest.approx(new.percentile + 0.5)


def test_up_time_within_a_span_agrees_with_simulation():
    found = solve("availability", PRESS, interval=6, span=15, uptimes=[0, 11, 13, 15, 16], confidence=0.9)

    def simulated(uptime):
        return np.mean(times_to_gather(PRESS | {"interval": 6, "uptime": uptime}, RUNS) <= 15)

    assert found.uptime_probabilities == pytest.approx([1, simulated(11), simulated(13), 0, 0], abs=NOISE)
    assert simulated(found.guaranteed_uptime) == pytest.approx(0.9, abs=NOISE)


def test_the_best_interval_beats_a_fine_scan_and_holds_in_simulation():
    request = PRESS | {"confidence": 0.97}

    best = solve("interval", request)

    scan = [solve("availability", request, interval=interval) for interval in np.linspace(1.5, 14, 60)]
    assert best.percentile <= min(each.percentile for each in scan) + 1e-4 < best.limiting_optimum.percentile
    assert best.limiting_optimum.limiting >= max(each.limiting for each in scan)
    times = times_to_gather(request | {"interval": best.interval}, RUNS)
    assert np.quantile(times, 0.97) == pytest.approx(best.percentile, rel=0.005)


def test_the_search_ends_where_maintenance_is_as_short_as_a_rounding_error():
    best = solve("interval", PRESS, life=weibull(2.5, 100), preventive=fixed(1e-9), uptime=40)

    assert best.percentile == pytest.approx(40, abs=1e-8)


def test_a_part_that_does_not_wear_is_run_to_failure():
    best = solve("interval", PRESS, life=exponential(10))

    assert (best.interval, best.run_to_failure, best.limiting_optimum.run_to_failure) == (None, True, True)
    assert best.limiting == pytest.approx(10 / 12)


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"life": fixed(0)}, "life: should be longer than zero"),
        ({"life": gamma(1e300, 1)}, "too extreme"),
        ({"confidence": 1}, "confidence: should be less than"),
        ({"age": 1, "repairing_for": 1}, "not both"),
        ({"uptimes": [1]}, "needs a `span`"),
        ({"uptime": 1e9}, "at most 2000 can be worked out"),
    ],
)
def test_a_bad_request_is_refused_with_its_cause(change, cause):
    with pytest.raises(InputError, match=cause):
        solve("availability", PRESS | change)
