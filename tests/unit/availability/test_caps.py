import numpy as np
import pytest

from slackwater.availability.core.live.caps import CapsPlanner
from slackwater.plant.definition import Plant
from slackwater.results.plan import Results
from slackwater.values import InputError
from tests.plants import event, plant_from, state_of, time_of
from tests.unit.availability.simulations import exponential, fixed, gamma, times_to_gather, weibull
from tests.unit.availability.solving import solve

NOW = "2026-03-03 00:00"
SEAL = "id: seal, cost: 50, duration: 1h, failure: {cost: 900, duration: 10h}"
WEARING = SEAL + ", life: {weibull: {shape: 3, scale: 400h}}"
QUALITY = """quality: {shift: {exponential: {mean: 100h}}, revenue: 100, revenue_after_shift: %s,
             adjustment: {cost: 200, duration: 30min}}"""


def machine(job, asset="", plant=""):
    return plant_from(f"last_done: 2026-03-01\n{plant}\nassets: [{{id: a, jobs: [{{{job}}}], {asset}}}]")


def caps(plant, *events, at=NOW):
    return CapsPlanner()(state_of(plant, at, *events), Results())["a"]


def guarantee(uptime, confidence):
    return f"guarantee: {{uptime: {uptime}h, within: 168h, confidence: {confidence}}}"


def test_a_guarantee_caps_the_interval_near_the_longest_that_keeps_it():
    (cap,) = caps(machine(WEARING + ", repair_sd: 3h", guarantee(160, 0.95))).caps

    def simulated(interval):
        unit = {"life": weibull(3, 400), "repair": gamma(10, 3), "preventive": fixed(1), "uptime": 160}
        return np.mean(times_to_gather(unit | {"interval": interval}, 100_000) <= 168)

    assert (cap.binding, cap.unit) == (False, "hours")
    assert simulated(cap.age) >= 0.95 > simulated(1.15 * cap.age)


def test_every_part_and_regular_stop_counts_against_a_guarantee():
    def seal_cap(more):
        return caps(machine(WEARING + more, guarantee(160, 0.9))).caps[0].age

    second_part = "}, {" + WEARING.replace("seal", "belt")

    assert seal_cap(second_part) < 0.8 * seal_cap("")
    assert caps(machine(WEARING + "}, {id: wash, cost: 1, duration: 9h, every: 1w", guarantee(160, 0.9))).alerts


def test_a_guarantee_that_holds_anyway_caps_nothing():
    found = caps(machine(WEARING, guarantee(140, 0.95)))

    assert (found.caps, found.alerts) == ((), ())


def test_a_guarantee_out_of_reach_gets_the_nearest_intervals_and_an_alert():
    found = caps(machine(WEARING, guarantee(165, 0.999)))

    assert found.caps[0].age == pytest.approx(160 / 3, rel=0.25)
    assert [alert.kind for alert in found.alerts] == ["risk"]
    assert "No maintenance intervals give a a 99.9% chance of 165 hours" in found.alerts[0].message


def test_minimal_repairs_set_the_interval_in_the_unit_of_the_life():
    plant = machine(
        SEAL + ", minimal_repair: true, life: {weibull: {shape: 2, scale: 9000 km}}", "meter_rates: {km: 50}"
    )

    (cap,) = caps(plant).caps

    assert (cap.age, cap.unit, cap.binding) == (pytest.approx(9000 * 0.1**0.5, rel=1e-3), "km", True)


def test_a_model_that_finds_no_maintenance_worthwhile_says_so():
    (cap,) = caps(machine(SEAL + ", minimal_repair: true, life: {exponential: {mean: 9d}}")).caps

    assert (cap.age, cap.binding) == (None, True)


def test_a_model_without_an_answer_leaves_a_warning():
    found = caps(machine(SEAL + ", minimal_repair: true, life: {weibull: {shape: 2, scale: 9000 km}}"))

    assert (found.caps, found.error) == ((), "")
    assert "how fast the asset's km rise" in found.warnings[0]


def test_standby_equipment_gets_osakis_interval():
    (cap,) = caps(machine(WEARING + ", standby: {gap: 2d, use: {exponential: {mean: 30min}}}")).caps

    unit = {
        "life": weibull(3, 400),
        "repair": fixed(10),
        "preventive": fixed(1),
        "mean_gap": 48,
        "use": exponential(0.5),
    }
    assert cap.age == pytest.approx(solve("disappointment", unit).interval, rel=1e-3)


def test_a_costly_quality_shift_calls_for_an_adjustment_until_work_is_done():
    plant = machine(f"{WEARING}, {QUALITY % 60}")
    shift = event(plant, "a", "2026-03-02 00:00", quality_shift={})

    found = caps(plant, shift)

    (call,), (alert,) = found.calls, found.alerts
    assert (call.work.id, call.work.due) == ("seal-adjustment", time_of(plant, "2026-03-02 04:00"))
    assert f"that gains {alert.saving:,.0f} over running on" in alert.message
    assert caps(plant, shift, at="2026-03-09 00:00") == found
    assert caps(plant, shift, event(plant, "a", NOW, work_done={"jobs": ["seal-adjustment"]})) == caps(plant)


def test_a_harmless_quality_shift_is_run_on():
    plant = machine(f"{WEARING}, {QUALITY % 99.9}")

    found = caps(plant, event(plant, "a", NOW, quality_shift={}))

    assert not found.calls
    assert (
        f"Run on until the next stop: adjusting now would lose {found.alerts[0].saving:,.0f}" in found.alerts[0].message
    )
    assert found.alerts[0].saving > 50


def test_the_settings_survive_being_stored():
    plant = machine(f"{WEARING}, repair_sd: 1h, {QUALITY % 60}", guarantee(100, 0.9), "lines: [{id: l, of: [a]}]")

    assert Plant.model_validate_json(plant.to_json()).to_data() == plant.to_data()


@pytest.mark.parametrize(
    ("job", "asset", "plant", "cause"),
    [
        ("id: j, cost: 1, duration: 1h, every: 1w, minimal_repair: true", "", "", "`minimal_repair` needs `life`"),
        (f"{WEARING}, minimal_repair: true, {QUALITY % 1}", "", "", "would each choose the interval"),
        (f"{WEARING}, {QUALITY.replace('100h', '9 runs') % 1}", "", "", "must be in hours"),
        (WEARING + ", standby: {gap: 1d, use: {fixed: {value: 2 runs}}}", "", "", "a length of time"),
        (WEARING, guarantee(200, 0.9), "", "less than `within`"),
        (WEARING, "", "lines: [{id: l, of: [A]}]", "did you mean 'a'"),
        (WEARING, "", "lines: [{id: l, of: [a], need: 2}]", "needs 2 members, but has 1"),
    ],
)
def test_settings_that_make_no_sense_are_refused(job, asset, plant, cause):
    with pytest.raises(InputError, match=cause):
        machine(job, asset, plant)
