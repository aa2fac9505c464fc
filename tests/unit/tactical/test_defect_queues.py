import random
from collections import deque

import numpy as np
import pytest

from slackwater.values import InputError
from tests.unit.tactical.asking import solve

SLOTS = [{"id": "night", "rate": 2, "usable": 0.9}, {"id": "noon", "rate": 3, "usable": 0.8}]
DEFECTS = [
    {"slot": "night", "due": 1, "rate": 0.3},
    {"slot": "night", "due": 3, "rate": 0.6},
    {"slot": "noon", "due": 1, "rate": 0.8},
    {"slot": "noon", "due": 3, "rate": 1.1},
]
WORKFORCE = [
    {"low": 0, "high": 4, "share": 0.5},
    {"low": 8, "high": 8, "share": 0.3},
    {"low": 20, "high": 40, "share": 0.2},
]


def simulated_waits():
    """Each slot takes the first waiting defect, in the order of `DEFECTS`, that it is long enough for."""
    dice, now = random.Random(1), 0.0
    rates = [*(defect["rate"] for defect in DEFECTS), *(slot["rate"] * slot["usable"] for slot in SLOTS)]
    queues, waits = [deque() for _ in DEFECTS], [[] for _ in DEFECTS]
    for kind in dice.choices(range(6), rates, k=500_000):
        now += dice.expovariate(sum(rates))
        if kind < 4:
            queues[kind].append(now)
        elif (served := next((i for i in range(0 if kind == 4 else 2, 4) if queues[i]), None)) is not None:
            waits[served].append(now - queues[served].popleft())
    return [np.array(each) for each in waits]


def test_waits_are_those_of_a_simulation_for_the_largest_slots_and_a_little_short_for_the_rest():
    answer = solve("slots", slots=SLOTS, defects=DEFECTS)
    for defect, ours, waits in zip(DEFECTS, answer.defects, simulated_waits(), strict=True):
        exact = defect["slot"] == "night"
        assert ours.mean_wait == pytest.approx(waits.mean(), rel=0.03 if exact else 0.15)
        assert ours.late_probability == pytest.approx((waits > defect["due"]).mean(), abs=0.01 if exact else 0.03)


def test_defects_are_answered_in_the_order_asked_and_equal_ones_share_a_queue():
    usual = solve("slots", slots=SLOTS, defects=DEFECTS)
    half = {**DEFECTS[0], "rate": 0.15}
    shuffled = solve("slots", slots=SLOTS, defects=[DEFECTS[3], half, DEFECTS[2], DEFECTS[1], half])
    assert shuffled.defects == tuple(usual.defects[i] for i in (3, 0, 2, 1, 0))
    assert shuffled.late_rate == pytest.approx(usual.late_rate)


def test_an_overloaded_queue_is_named_and_leaves_no_slots_over():
    answer = solve("slots", slots=SLOTS, defects=[DEFECTS[0], {**DEFECTS[1], "rate": 1.5}, DEFECTS[2]])
    assert [wait.overloaded for wait in answer.defects] == [False, True, False]
    assert (answer.defects[1].mean_wait, answer.defects[1].late_probability) == (None, 1)
    assert answer.defects[2].mean_wait == pytest.approx(1 / (2.4 - 0.8))
    assert "'night' is overloaded" in answer.warnings[0]


def test_the_released_backlog_is_that_of_a_simulation():
    dice, cycles = np.random.default_rng(2), 2_000_000
    low, high = np.array([(kind["low"], kind["high"]) for kind in WORKFORCE])[
        dice.choice(3, cycles, p=[0.5, 0.3, 0.2])
    ].T
    surplus = np.cumsum(dice.exponential(5, cycles) - dice.uniform(low, high))
    backlog = surplus - np.minimum.accumulate(np.minimum(surplus, 0))
    answer = solve("backlog", workload_mean=5, workforce=WORKFORCE, lead_time=3)
    assert (answer.released, answer.unreleased) == (pytest.approx(backlog.mean(), rel=0.02), 15)


def test_more_work_than_the_crews_can_do_is_named_as_overload():
    answer = solve("backlog", workload_mean=9.4, workforce=WORKFORCE)
    assert (answer.overloaded, answer.released) == (True, None)


def test_requests_that_do_not_add_up_are_refused():
    with pytest.raises(InputError, match="no slot 'nigt'; did you mean 'night'"):
        solve("slots", slots=SLOTS, defects=[{**DEFECTS[0], "slot": "nigt"}])
    with pytest.raises(InputError, match=r"add up to 0\.8,"):
        solve("backlog", workload_mean=1, workforce=WORKFORCE[:2])
