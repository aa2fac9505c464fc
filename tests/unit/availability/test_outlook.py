import math

import pytest

from slackwater.availability.core.live.outlook import OutlookPlanner
from slackwater.lifetimes import Distribution, Exponential
from slackwater.plant.state import fold
from slackwater.results.packages import FittedLife, Packages
from slackwater.results.plan import Results
from slackwater.results.schedule import Schedule, Stop, Task
from tests.plants import event, plant_from, state_of, time_of

NOW = "2026-03-02 00:00"


def press(life="{fixed: {value: 10y}}", timetable="", more=""):
    return plant_from(
        f"""
        horizon: 100h
        last_done: 2026-03-01 00:00
        {more}
        types:
          press: {{jobs: [{{id: seal, cost: 1, duration: 1h, life: {life}, failure: {{cost: 9, duration: 5h}}}}]}}
        assets: [{{id: a, type: press}}, {{id: b, type: press}}]
        """,
        timetable,
    )


def stopping(plant, start, end, asset="a"):
    start, end = time_of(plant, start), time_of(plant, end)
    stop = Stop(id="s", asset=asset, start=start, end=end, windows=(), tasks=[Task(job="seal", start=start, end=end)])
    return Results(schedule={asset: Schedule(asset=asset, stops=[stop])})


def outlook(plant, *events, at=NOW, results=None):
    return OutlookPlanner()(state_of(plant, at, *events), results or Results())["a"]


def test_a_planned_stop_is_the_only_loss_of_an_asset_that_does_not_fail():
    plant = press()

    found = outlook(plant, results=stopping(plant, "2026-03-03 00:00", "2026-03-03 02:00"))

    assert (found.availability, found.standard_error) == (0.98, 0)


def test_a_memoryless_part_is_down_as_long_as_renewal_theory_says():
    def chance_of_k_by(k, t):
        return 1 - sum(math.exp(-t / 50) * (t / 50) ** j / math.factorial(j) for j in range(k)) if t > 0 else 0

    moments = [(i + 0.5) / 10 for i in range(1000)]
    down = sum(chance_of_k_by(k, t - 5 * (k - 1)) - chance_of_k_by(k, t - 5 * k) for t in moments for k in range(1, 15))

    found = outlook(press("{exponential: {mean: 50h}}"))

    assert found.availability == pytest.approx(1 - down / 1000, abs=3 * found.standard_error)
    assert 0 < found.standard_error < 0.004


def test_a_part_fails_from_its_present_age_unless_a_stop_renews_it_first():
    plant = press("{fixed: {value: 110h}}")

    assert outlook(plant).availability == 0.95
    assert outlook(plant, results=stopping(plant, "2026-03-03 00:00", "2026-03-03 01:00")).availability == 0.99


def test_a_part_ages_only_while_its_asset_runs():
    timetable = """
        id,asset,start,end
        1,a,2026-03-02 00:00,2026-03-02 09:00
        2,b,2026-03-02 00:00,2026-03-02 11:00
        3,b,2026-03-09 00:00,2026-03-09 01:00
    """
    found = OutlookPlanner()(state_of(press("{fixed: {value: 10 running hours}}", timetable), NOW), Results())

    assert (found["a"].availability, found["b"].availability) == (1, 0.95)


@pytest.mark.parametrize(
    ("failure", "expected"), [({"expected_end": "2026-03-02 20:00"}, 0.8), ({"job": "seal"}, 0.97), ({}, 0.97)]
)
def test_a_failure_in_progress_lasts_as_reported_or_else_as_repairs_do(failure, expected):
    plant = press()

    assert outlook(plant, event(plant, "a", "2026-03-01 22:00", failure=failure)).availability == expected


def test_a_repair_that_has_overrun_is_expected_to_overrun_as_long_again():
    plant = press()
    found = outlook(plant, event(plant, "a", "2026-03-01 10:00", failure={"expected_end": "2026-03-01 14:00"}))

    assert found.availability == pytest.approx(0.9, abs=3 * found.standard_error)


def test_a_life_fitted_to_history_replaces_the_plant_files():
    fitted = FittedLife(job="seal", life=Distribution.of(Exponential(mean=45)), unit="hours")

    found = outlook(press(), results=Results(packages={"a": Packages(asset="a", lives=[fitted])}))

    assert found.availability == pytest.approx(0.9, abs=0.015)


def test_only_the_asset_that_changed_is_simulated_again():
    plant, planner = press("{exponential: {mean: 50h}}"), OutlookPlanner()
    state = state_of(plant, NOW)
    before = planner(state, Results())

    after = planner(fold(state, [event(plant, "a", NOW, failure={})], state.now + 60), Results())

    assert after["b"] is before["b"]
    assert after["a"].availability < before["a"].availability


def test_the_same_inputs_give_the_same_figures():
    plant = press("{weibull: {shape: 2, scale: 60h}}")

    assert outlook(plant) == outlook(plant)
