import numpy as np
import pytest
from scipy import stats

from slackwater.values import InputError
from tests.unit.availability.simulations import exponential, fixed, lognormal, times_to_gather, weibull
from tests.unit.availability.solving import solve


def machine(*parts, stops=()):
    return {"id": "m", "parts": [{"id": f"p{i}"} | part for i, part in enumerate(parts)], "stops": stops}


@pytest.mark.parametrize("need", [1, 2, 3, None])
def test_k_out_of_n_memoryless_machines_agree_with_their_markov_chains(need):
    moments = np.linspace(0, 50, 5001)
    each_up = 0.8 + 0.2 * np.exp(-(1 / 8 + 1 / 2) * moments)
    request = {"assets": [machine({"life": exponential(8), "repair": exponential(2)})] * 3, "span": 50, "need": need}

    found = solve("line", request)

    expected = stats.binom.sf((need or 3) - 1, 3, each_up).mean()
    assert found.availability.value == pytest.approx(expected, abs=4 * found.availability.standard_error)
    assert found.assets[0].value == pytest.approx(each_up.mean(), abs=4 * found.assets[0].standard_error)


def test_the_up_time_of_an_aged_part_agrees_with_a_plain_simulation():
    part = {"life": weibull(2.5, 10), "repair": lognormal(2, 2), "age": 7}

    (found,) = solve("line", {"assets": [machine(part)], "span": 20, "uptimes": [16]}).uptime_probabilities

    times = times_to_gather(part | {"preventive": fixed(0), "uptime": 16}, 100_000)
    assert found.value == pytest.approx(np.mean(times <= 20), abs=4 * found.standard_error)


def test_a_stop_renews_only_the_parts_that_it_names_and_ages_none():
    parts = {"life": fixed(10), "repair": fixed(1), "age": 5}, {"life": fixed(10), "repair": fixed(4), "age": 2}
    stops = [{"start": 3, "duration": 2, "renews": ["p0"]}]

    found = solve("line", {"assets": [machine(*parts, stops=stops)], "span": 12.5})

    assert found.availability.value == pytest.approx(1 - (2 + 2.5) / 12.5)


def test_minimal_repairs_let_failures_come_ever_faster():
    part = {"life": weibull(2, 1), "repair": fixed(1e-3), "minimal_repair": True}

    found = solve("line", {"assets": [machine(part)], "span": 4})

    assert (1 - found.availability.value) * 4 / 1e-3 == pytest.approx(4**2, rel=0.02)


def test_the_stated_error_is_the_spread_between_seeds():
    request = {"assets": [machine({"life": weibull(2, 5), "repair": exponential(2)})], "span": 10, "runs": 200}

    found = [solve("line", request, seed=seed).availability for seed in range(60)]

    assert np.std([each.value for each in found]) == pytest.approx(found[0].standard_error, rel=0.3)
    assert solve("line", request).availability == found[0]


def test_a_line_cannot_need_more_assets_than_it_has():
    with pytest.raises(InputError, match="need: is 2, but there are 1"):
        solve("line", {"assets": [machine()], "span": 1, "need": 2})
