from datetime import date
from zoneinfo import ZoneInfo

import pytest

from slackwater.files.job_list import read_job_list
from slackwater.files.starter import starter_plant
from slackwater.files.tables import Source
from slackwater.values import InputError
from tests.plants import plant_from, time_of

CLEAN = """\
asset,job,every,duration,cost,crew,people,last_done,setup,setup_cost
007,no,3 months,90min,1250.5,fitters,2,2026-01-13,guard,80
007,"a: [b] #c",1 week or 80 running hours,30min,40,fitters,1,2026-01-02,guard,
"""
EXPORTED = """\
Equipment;Task;Frequency;Frequency unit;Duration (h);Cost (EUR);Trade;Persons;Last completed;Set-up;Set-up cost
007;no;3;Months;1,5;1.250,50;fitters;2;13.01.2026;guard;80
007;a: [b] #c;"Weekly; 80";running hours;0:30;40;FITTERS;1;02.01.2026;Guard;80,0
Total;;;;2;1.290,50
"""


def plant_of(tmp_path, text):
    (tmp_path / "jobs.csv").write_text(text, encoding="utf-8")
    listed = read_job_list(Source(file=str(tmp_path / "jobs.csv")), ZoneInfo("Europe/Berlin"))
    return plant_from(starter_plant("works", "Europe/Berlin", None, listed, date(2026, 1, 1)))


def test_a_job_list_becomes_a_plant_with_its_text_intact(tmp_path):
    plant = plant_of(tmp_path, CLEAN)
    (asset,) = plant.assets

    assert [(job.id, [*map(str, job.every)], job.duration, job.cost) for job in asset.jobs] == [
        ("no", ["3 months"], 5400, 1250.5),
        ("a: [b] #c", ["1 week", "80 running hours"], 1800, 40),
    ]
    assert (asset.id, asset.setup["guard"].cost, plant.crew["fitters"].size) == ("007", 80, 2)
    assert asset.jobs[0].last_done == time_of(plant, "2026-01-13")


def test_an_export_with_other_headings_and_units_gives_the_same_plant(tmp_path):
    assert plant_of(tmp_path, EXPORTED) == plant_of(tmp_path, CLEAN)


def test_every_bad_row_is_named(tmp_path):
    rows = "a,oil,1w,30,5\n007,no,1w,1h,5\n,oil,1w,1h,5\n007,oil,1w,1h,5,,,,guard,90\n"

    with pytest.raises(InputError) as refused:
        plant_of(tmp_path, CLEAN + rows)

    causes = [":4: duration: '30' needs a unit", ":5: job: duplicate 'no'", ":6: asset: is required", ":7: setup_cost"]
    assert all(cause in problem for cause, problem in zip(causes, refused.value.problems, strict=True))


def test_exponents_and_no_break_spaces_give_the_same_plant(tmp_path):
    saved = EXPORTED.replace("Months;1,5;", "Months;1,5E+00;").replace("no;3;", "no;3,0E+00;").replace("a: ", "a:\xa0")

    assert plant_of(tmp_path, saved) == plant_of(tmp_path, CLEAN)


def test_an_accent_typed_in_two_ways_names_one_crew(tmp_path):
    plant = plant_of(tmp_path, CLEAN.replace("fitters", "me\u0301cano", 1).replace("fitters", "m\xe9cano"))

    assert {job.crew for job in plant.assets[0].jobs} == set(plant.crew) == {"m\xe9cano"}
