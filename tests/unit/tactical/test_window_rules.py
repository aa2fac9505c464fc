"""The rules that date a hard limit, with the kinds of fault that users have reported in other maintenance tools."""

import pytest

from tests.plants import event, plant_from, time_of
from tests.unit.tactical.asking import windows


def plant_with(*rules, last_done="2026-01-01", horizon="4w", timezone="Europe/Berlin", timetable="", asset=""):
    """A press with a job for each rule: `service`, then `overhaul`."""
    jobs = [f"{{id: {name}, cost: 1, duration: 1h, {rule}}}" for name, rule in zip(("service", "overhaul"), rules)]  # noqa: B905
    head = f"timezone: {timezone}\nhorizon: {horizon}\nlast_done: {last_done}\n"
    return plant_from(head + f"assets: [{{id: press, jobs: [{', '.join(jobs)}], {asset}}}]", timetable)


def next_window(plant, at, *events):
    result = windows(plant, at, *events)
    return (*result.windows, *result.upcoming)[0]


def done(plant, at, job="service"):
    return event(plant, "press", at, work_done={"jobs": [job]})


def reading(plant, at, value, id=None, **more):
    return event(plant, "press", at, id, meter={"name": "km", "value": value, **more})


def test_early_completion_counts():
    plant = plant_with("every: 12 months", last_done="2025-10-01")
    assert next_window(plant, "2026-09-01").due == time_of(plant, "2026-10-01")
    assert next_window(plant, "2026-09-30", done(plant, "2026-09-29")).due == time_of(plant, "2027-09-29")


@pytest.mark.parametrize(
    ("every", "due"),
    [("10d", "2026-01-11"), ("10 years", "2036-01-01"), ("13w", "2026-04-02"), ("2184h", "2026-04-02 01:00")],
)
def test_any_period_works_and_days_follow_the_wall_clock(every, due):
    plant = plant_with(f"every: {every}")
    assert next_window(plant, "2026-01-01").due == time_of(plant, due)


@pytest.mark.parametrize("done_on", ["2026-08-20", "2026-07-25", "2027-03-01"])
def test_fixed_dates_do_not_drift(done_on):
    plant = plant_with("every: 1 year, fixed: true", last_done="2025-08-01")
    assert next_window(plant, done_on, done(plant, done_on)).due == time_of(plant, "2027-08-01")


def test_fixed_dates_at_a_months_end_come_back_after_february():
    plant = plant_with("every: 1 month, fixed: true", last_done="2026-01-31", horizon="3 months")
    dues = [window.due for window in windows(plant, "2026-02-01").windows]
    assert dues == [time_of(plant, date) for date in ("2026-02-28", "2026-03-31", "2026-04-30")]


def test_a_tolerance_opens_the_window_before_the_fixed_date_and_closes_it_after():
    plant = plant_with("every: 1 month, fixed: true, tolerance: 3d, fixed_on: 2025-06-05")
    window = next_window(plant, "2026-01-10")
    dates = [time_of(plant, date) for date in ("2026-02-02", "2026-02-05", "2026-02-08")]
    assert [window.release, window.target, window.due] == dates
    assert "Due 3 days after its fixed date, Thu 5 Feb 2026" in window.reason


def test_fixed_dates_that_were_missed_make_one_overdue_window():
    plant = plant_with("every: 1w, fixed: true", horizon="1w")
    dues = [window.due for window in windows(plant, "2026-02-01").windows]
    assert dues == [time_of(plant, "2026-01-08"), time_of(plant, "2026-02-05")]


@pytest.mark.parametrize(
    ("season", "last_done", "release", "due"),
    [
        ("[May, Oct]", "2026-10-10", "2027-05-01", "2027-07-01"),
        ("[Nov, Feb]", "2026-01-20", "2026-11-01", "2027-01-01"),
        ("[May, May]", "2026-05-10", "2027-05-01", "2027-05-31 23:59:59"),
    ],
)
def test_work_that_falls_due_out_of_season_waits_for_the_next(season, last_done, release, due):
    plant = plant_with(f"every: 2 months, season: {season}", last_done=last_done)
    window = next_window(plant, last_done)
    assert (window.release, window.due) == (time_of(plant, release), time_of(plant, due))
    assert "out of season" in window.reason


def test_a_wearing_part_keeps_to_its_season_too():
    plant = plant_with("life: {weibull: {shape: 3, scale: 60d}}, failure: {cost: 9}, season: [May, Oct]")
    window = next_window(plant, "2026-01-01")
    assert time_of(plant, "2026-05-01") == window.release < window.due < time_of(plant, "2026-07-01")


def test_a_mistyped_reading_can_be_retracted():
    plant = plant_with("every: 2000 km, last_reading: {km: 0}")
    readings = [reading(plant, "2026-01-16", 1500), reading(plant, "2026-01-17", 15100, "typo")]
    assert next_window(plant, "2026-01-18", *readings).due < time_of(plant, "2026-01-17")
    readings += [event(plant, "press", "2026-01-18", retract={"event": "typo"}), reading(plant, "2026-01-19", 1510)]
    window = next_window(plant, "2026-01-19", *readings)
    assert "490 km left" in window.reason
    assert window.due == pytest.approx(time_of(plant, "2026-01-19") + 490 / 1510 * 18 * 86400)


def test_a_replaced_meter_keeps_its_count():
    plant = plant_with("every: 500 km, last_reading: {km: 1000}")
    readings = reading(plant, "2026-01-07", 1300, reset_to=0), reading(plant, "2026-01-08", 50)
    window = next_window(plant, "2026-01-08", *readings)
    assert "150 km left" in window.reason
    assert window.due == pytest.approx(time_of(plant, "2026-01-11"))


def test_the_first_reading_is_not_the_baseline():
    plant = plant_with("every: 1000 km, last_reading: {km: 0}")
    window = next_window(plant, "2026-01-07", reading(plant, "2026-01-07", 600))
    assert "400 km left" in window.reason
    assert window.due == pytest.approx(time_of(plant, "2026-01-11"))


def test_a_meter_with_no_rate_gets_a_warning_and_no_date():
    result = windows(plant_with("every: 1000 km, last_reading: {km: 0}"), "2026-01-07")
    assert (result.windows, result.upcoming) == ((), ())
    assert "meter 'km' has no rate" in result.warnings[0]


def test_a_larger_service_does_not_repeat_a_smaller_one():
    plant = plant_with("every: 1 month, fixed: true", "every: 3 months, fixed: true, covers: service", horizon="1y")
    jobs = [window.jobs[0] for window in windows(plant, "2026-01-01").windows]
    assert jobs == ["service", "service", "overhaul"] * 4


def test_work_restarts_the_limit_of_the_job_that_it_covers():
    plant = plant_with("every: 10d", "every: 1y, covers: service")
    assert next_window(plant, "2026-01-06", done(plant, "2026-01-05", "overhaul")).due == time_of(plant, "2026-01-15")


def test_the_first_of_several_limits_counts():
    timetable = "id,asset,start,end\n" + "\n".join(
        f"{d},press,2026-01-{d:02} 06:00,2026-01-{d:02} 16:00" for d in range(1, 21)
    )
    plant = plant_with("every: [2w, 45 running hours, 9 runs]", timetable=timetable)
    window = next_window(plant, "2026-01-01")
    assert window.due == time_of(plant, "2026-01-05 11:00")
    assert window.reason.startswith("Due 45 running hours after it was last done, the first of its limits.")


@pytest.mark.parametrize("rule", ["every: 10d", "every: 10d, fixed: true"])
def test_a_skip_passes_over_one_occurrence_and_says_why(rule):
    plant = plant_with(rule)
    window = next_window(
        plant, "2026-01-09", event(plant, "press", "2026-01-09", skip={"job": "service", "reason": "Idle"})
    )
    assert (window.id, window.due) == ("press/service/2", time_of(plant, "2026-01-21"))
    assert "1 skipped since it was last done. The planner's reason: Idle." in window.reason


def test_a_deferral_moves_one_occurrence_and_the_next_counts_from_it():
    plant = plant_with("every: 10d")
    deferral = event(
        plant, "press", "2026-01-09", defer={"job": "service", "until": "2026-01-15", "reason": "Rush order"}
    )
    first, second, *_ = windows(plant, "2026-01-09", deferral).windows
    assert (first.due, second.due) == (time_of(plant, "2026-01-15"), time_of(plant, "2026-01-25 01:00"))
    assert "Rush order" in first.reason
    assert "Rush order" not in second.reason


def test_a_window_does_not_open_before_its_parts_are_there():
    plant = plant_with("every: 10d, parts_from: 2026-01-10 12:00")
    window = next_window(plant, "2026-01-01")
    assert window.release == time_of(plant, "2026-01-10 12:00")
    assert "parts come" in window.reason


def test_overdue_work_keeps_its_date_and_the_next_counts_from_now():
    plant = plant_with("every: 10d", horizon="11d")
    dues = [window.due for window in windows(plant, "2026-02-01 08:20").windows]
    assert dues == [time_of(plant, "2026-01-11"), time_of(plant, "2026-02-11 09:00")]


def test_a_paused_asset_has_no_windows():
    assert windows(plant_with("every: 10d", asset="paused: true"), "2026-01-01").windows == ()


def test_too_many_occurrences_are_refused_with_the_job_that_causes_them():
    plant = plant_with("every: 1w", "every: 100 strokes", horizon="2y", asset="last_reading: {strokes: 0}")
    result = windows(plant, "2026-01-02", event(plant, "press", "2026-01-02", meter={"name": "strokes", "value": 9600}))
    assert "more than 5,000 occurrences" in result.error
    assert "'overhaul'" in result.error
