from datetime import datetime

import pytest

from slackwater.plant.state import define
from slackwater.simulation.repetition import repeated
from tests.plants import plant_from, time_of

PLANT = """
    timezone: Europe/Berlin
    last_done: %s
    assets: [{id: mill, jobs: [{id: oil, every: 1w, cost: 1, duration: 1h}]}]
"""


def entries(spans, until, last_done="2026-03-02"):
    rows = (f"{n},mill,2026-03-{start},2026-03-{end}" for n, (start, end) in enumerate(spans))
    plant = plant_from(PLANT % last_done, "\n".join(["id,asset,start,end", *rows]))
    found = repeated(define(plant, plant.latest_done), time_of(plant, until)).timetable
    assert len({entry.id for entry in found}) == len(found)
    return [(datetime.fromtimestamp(e.start, plant.zone), datetime.fromtimestamp(e.end, plant.zone)) for e in found]


def working_days(*days):
    return [(f"{day:02} 08:00", f"{day:02} 16:00") for day in days]


def test_working_weeks_stay_on_weekdays_and_keep_their_hours_when_the_clocks_change():
    found = entries(working_days(2, 3, 4, 5, 6, 9, 10, 11, 12, 13), "2026-04-27")
    assert len(found) == 40
    assert {(start.weekday() < 5, start.hour, end.hour) for start, end in found} == {(True, 8, 16)}


@pytest.mark.parametrize("last_done", ["2025-11-03", "2027-06-07"])
def test_a_timetable_of_another_time_covers_the_simulation(last_done):
    until = f"{last_done[:-2]}{int(last_done[-2:]) + 10}"
    found = entries(working_days(2, 3, 4), until, last_done)
    assert (len(found), found[0][0].date().isoformat()) == (10, last_done)


def test_orders_that_fill_no_whole_days_are_joined_by_their_usual_gap():
    found = entries([("02 00:00", "03 16:00"), ("03 18:00", "05 10:00")], "2026-03-06")
    assert found[2][0].isoformat() == "2026-03-05T12:00:00+01:00"


def test_one_unbroken_entry_stays_unbroken():
    first, second = entries([("02 00:00", "04 05:00")], "2026-03-05")
    assert first[1] == second[0]
