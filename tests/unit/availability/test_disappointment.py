import numpy as np
import pytest

from slackwater.values import InputError
from tests.unit.availability.simulations import disappointment_times, exponential, fixed, lognormal, weibull
from tests.unit.availability.solving import solve

PUMP = {"life": weibull(3, 50), "repair": lognormal(20, 15), "preventive": fixed(1), "mean_gap": 25, "use": fixed(3)}


@pytest.mark.parametrize("skip_in_use", [False, True])
@pytest.mark.parametrize(
    "change",
    [{}, {"use": lognormal(40, 60)}, {"life": fixed(45), "use": weibull(0.6, 5), "preventive": exponential(2)}],
)
def test_the_mean_and_the_distribution_agree_with_simulation(change, skip_in_use):
    request = PUMP | change | {"interval": 30, "skip_in_use": skip_in_use}
    times, deadlines = disappointment_times(request, 100_000), [10, 29.99, 30, 40, 100, 400]

    found = solve("disappointment", request, deadlines=deadlines)

    assert found.mean == pytest.approx(times.mean(), abs=4 * times.std() / len(times) ** 0.5)
    assert found.probabilities == pytest.approx([np.mean(times <= each) for each in deadlines], abs=0.006)


def test_short_rare_uses_give_the_papers_equilibrium_formula():
    idle, quiet = 1e3 / (1e3 + 0.01), 1 / (1 + 0.02 / 1e3)
    request = PUMP | {
        "life": weibull(2, 1e5),
        "repair": exponential(0.02),
        "mean_gap": 1e3,
        "use": lognormal(0.01, 0.01),
    }

    expected = (1e5 * np.pi**0.5 / 2 + idle * (1 - quiet) * 1e3) / (1 - idle * quiet)

    assert solve("disappointment", request).unmaintained_mean == pytest.approx(expected, rel=1e-3)


@pytest.mark.parametrize("skip_in_use", [False, True])
def test_the_mean_falls_on_both_sides_of_the_best_interval(skip_in_use):
    request = PUMP | {"use": fixed(0.5), "skip_in_use": skip_in_use}
    best = solve("disappointment", request)

    others = [solve("disappointment", request, interval=best.interval * k).mean for k in (0.3, 0.97, 1.03, 3)]

    assert best.mean > max(*others, best.unmaintained_mean)


def test_equipment_that_does_not_wear_is_left_alone():
    found = solve("disappointment", PUMP, life=exponential(500))

    assert (found.interval, found.run_to_failure, found.mean) == (None, True, found.unmaintained_mean)


def test_equipment_that_can_never_disappoint_has_no_mean():
    with pytest.raises(InputError, match="no demand can ever be disappointed"):
        solve("disappointment", PUMP, use=fixed(0), repair=fixed(0))
