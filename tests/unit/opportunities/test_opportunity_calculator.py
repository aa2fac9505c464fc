import random
from itertools import combinations

import numpy as np
import pytest
from scipy.optimize import Bounds, LinearConstraint, milp

from slackwater.operational.catalogue import CALCULATORS
from slackwater.values import InputError

(OPPORTUNITY,) = CALCULATORS


def random_request(seed, jobs, setups, scale=1.0):
    dice = random.Random(seed)
    names = [f"s{i}" for i in range(setups)]
    return {
        "duration": scale * dice.uniform(0, 0.6 * jobs),
        "setups": [
            {
                "id": name,
                "parent": dice.choice([None, *names[:i]]),
                "cost": dice.choice([0, dice.uniform(0, 30)]) / scale,
                "duration": scale * dice.choice([0, dice.uniform(0, 1)]),
            }
            for i, name in enumerate(names)
        ],
        "candidates": [
            {
                "id": f"c{i}",
                "setup": dice.choice([None, *names]),
                "duration": scale * dice.uniform(0, 2),
                "value": dice.uniform(-10, 60) / scale,
            }
            for i in range(jobs)
        ],
    }


def time_and_value(request, chosen):
    setups = {setup["id"]: setup for setup in request["setups"]}
    needed = {}
    for candidate in chosen:
        name = candidate["setup"]
        while name:
            needed[name] = setups[name]
            name = setups[name]["parent"]
    time = sum(item["duration"] for item in [*chosen, *needed.values()])
    return time, sum(c["value"] for c in chosen) - sum(setup["cost"] for setup in needed.values())


@pytest.mark.parametrize("scale", [1e-9, 1, 1e9])
def test_the_choice_matches_brute_force_at_any_scale(scale):
    for seed in range(60):
        request = random_request(seed, jobs=seed % 10, setups=seed % 6, scale=scale)
        candidates = request["candidates"]
        every = (time_and_value(request, s) for n in range(len(candidates) + 1) for s in combinations(candidates, n))
        best = max(value for time, value in every if time <= request["duration"])
        answer = OPPORTUNITY.answer(request)
        time, value = time_and_value(request, [c for c in candidates if c["id"] in answer.chosen])
        assert (answer.value, value, answer.upper_bound) == pytest.approx((best, best, best), rel=1e-9, abs=0)
        assert answer.duration == pytest.approx(time)
        assert time <= request["duration"]


def test_a_large_choice_matches_an_integer_programme():
    request = random_request(1, jobs=200, setups=30)
    items = request["setups"] + request["candidates"]
    index = {item["id"]: i for i, item in enumerate(items)}
    needs = np.zeros((len(items), len(items)))
    for i, item in enumerate(items):
        if above := item.get("parent") or item.get("setup"):
            needs[i, [i, index[above]]] = 1, -1
    best = milp(
        [item.get("cost", 0) - item.get("value", 0) for item in items],
        constraints=[
            LinearConstraint(needs, ub=0),
            LinearConstraint([item["duration"] for item in items], ub=request["duration"]),
        ],
        integrality=1,
        bounds=Bounds(0, 1),
        options={"mip_rel_gap": 0},
    )
    answer = OPPORTUNITY.answer(request)
    assert answer.value == answer.upper_bound == pytest.approx(-best.fun)


def test_work_that_fills_the_stop_exactly_fits():
    candidates = [{"id": "a", "duration": 0.1, "value": 1}, {"id": "b", "duration": 0.2, "value": 1}]
    assert OPPORTUNITY.answer({"duration": 0.3, "candidates": candidates}).chosen == ("a", "b")
    assert len(OPPORTUNITY.answer({"duration": 0.299999, "candidates": candidates}).chosen) == 1


def test_a_stop_of_no_length_holds_only_work_that_takes_no_time():
    candidates = [{"id": "a", "duration": 0, "value": 1}, {"id": "b", "duration": 1e-30, "value": 5}]
    assert OPPORTUNITY.answer({"duration": 0, "candidates": candidates}).chosen == ("a",)


def test_two_jobs_together_pay_for_a_set_up_that_neither_would_alone():
    candidates = [{"id": name, "setup": "open", "duration": 1, "value": 6} for name in "ab"]
    request = {"setups": [{"id": "open", "cost": 10, "duration": 1}], "candidates": candidates}
    assert OPPORTUNITY.answer({**request, "duration": 3}).value == 2
    assert OPPORTUNITY.answer({**request, "duration": 2}).chosen == ()


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"duration": -1}, "duration"),
        ({"candidates": [{"id": "a", "setup": "gard"}]}, "no set-up 'gard'; did you mean 'guard'"),
        ({"candidates": [{"id": "a"}, {"id": "a"}]}, "given twice"),
        ({"candidates": [{"id": "a", "value": 1e308}]}, "too large"),
        ({"setups": [{"id": "a", "parent": "a"}]}, "cycle"),
    ],
)
def test_a_bad_request_names_its_cause(change, cause):
    with pytest.raises(InputError, match=cause):
        OPPORTUNITY.answer({"duration": 1, "setups": [{"id": "guard"}], **change})
