import json
import os
import re
from pathlib import Path

import jsonschema
import pytest
import yaml

from slackwater.files.documents import MAX_BYTES
from slackwater.files.event_file import read_events
from slackwater.files.plant_file import read_plant
from slackwater.files.schema import plant_schema
from slackwater.plant.crews import duties
from slackwater.plant.definition import Plant
from slackwater.plant.events import Failed, parse_event
from slackwater.values import InputError, InputWarning
from tests.plants import plant_from, shared_data, time_of, write_plant

ROOT = Path(__file__).parents[3]


def one_job(keys="every: 1w", plant=""):
    job = f"{{id: oil, cost: 1, duration: 1h, {keys}}}"
    return f"last_done: 2026-01-01\nassets:\n  - id: press\n    jobs:\n      - {job}\n{plant}"


def test_ids_stay_as_typed():
    names = ["007", "no", "1.10", "1e3", "null", "2026-01-01", "0x1F"]
    plant = plant_from("assets:\n" + "".join(f"  - id: {name}\n" for name in names))

    assert list(plant.asset) == names


@pytest.mark.parametrize("spelling", ["25/01/2026", "1/25/2026", "25.01.2026", "25 Jan 2026 00:00", "2026/01/25"])
def test_a_date_may_be_spelt_in_any_way_that_is_certain(spelling):
    plant = plant_from(one_job(f"every:\xa01w, last_done: {spelling}"))

    assert plant.assets[0].jobs[0].last_done == time_of(plant, "2026-01-25")


def test_an_asset_overrides_the_keys_of_its_type_and_the_most_specific_last_done_counts():
    plant = plant_from("""
        last_done: 2026-01-01
        types:
          mill:
            turnaround: 10min
            jobs:
              - &oil {id: oil, every: 1w, cost: 1, duration: 1h}
              - {<<: *oil, id: belt, last_done: 2026-03-01}
        assets:
          - {id: a, type: mill}
          - {id: b, type: mill, turnaround: 1h, last_done: 2026-02-01}
    """)
    done = [plant.last_done_of(asset, job) for asset in plant.assets for job in asset.jobs]

    assert [asset.turnaround for asset in plant.assets] == [600, 3600]
    assert done == [time_of(plant, f"2026-0{month}-01") for month in (1, 3, 2, 3)]


def test_every_problem_is_reported_at_once_by_file_and_line(tmp_path):
    text = """
        timezone: Europe/Berlim
        horizon: 2w
        horizon: 3w
        types:
          mill:
            setups: [{id: guard}]
            jobs:
              - {id: oil, evry: 1w, cost: 1, duration: 1h}
              - {id: belt, every: 1w, cost: 1, duration: 30, setup: gaurd, crew: fitters}
        assets:
          - {id: a, type: mill}
          - {id: a, type: mill}
          - {id: c, type: mil}
    """
    with pytest.raises(InputError) as refused:
        read_plant(write_plant(tmp_path, text, "id,asset,start,end\n1,a,soon,2026-01-01"))

    assert sorted(problem.removeprefix(f"{tmp_path}{os.sep}") for problem in refused.value.problems) == [
        "plant.yaml:12: assets[1].id: duplicate id 'a'",
        "plant.yaml:13: assets[2].type: unknown type 'mil'; did you mean 'mill'?",
        "plant.yaml:1: timezone: 'Europe/Berlim' is not a time zone; did you mean 'Europe/Berlin'?",
        "plant.yaml:3: horizon: duplicate key, first given on line 2",
        "plant.yaml:8: types.mill.jobs[0].evry: unknown key; did you mean 'every'?",
        "plant.yaml:9: types.mill.jobs[1].crew: unknown crew 'fitters'",
        "plant.yaml:9: types.mill.jobs[1].duration: 30 needs a unit, such as 30min, 30h or 30d",
        "plant.yaml:9: types.mill.jobs[1].setup: unknown set-up 'gaurd'; did you mean 'guard'?",
        "timetable.csv:2: start: 'soon' is not a date; write it like 2026-03-01 06:00",
    ]


ALIAS_BOMB = "a0: &a0 [x, x, x]\n" + "".join(f"a{n + 1}: &a{n + 1} [{f'*a{n}, ' * 9}]\n" for n in range(30))
DEEP_SETUPS = [{"id": f"s{n}", "parent": f"s{n - 1}" if n else None} for n in range(150)]
REFUSED = {
    "more than 5,000,000 values": ALIAS_BOMB,
    "has no finished anchor": "assets: &loop [*loop]",
    "nested more than 32 deep": "assets: " + "[" * 500,
    "set-ups form a cycle: a -> b -> a": "assets: [{id: x, setups: [{id: a, parent: b}, {id: b, parent: a}]}]",
    "more than 100 set-ups deep": f"assets: [{{id: x, setups: {json.dumps(DEEP_SETUPS)}}}]",
    "jobs form a cycle: oil -> oil": one_job("every: 1w, after: oil"),
    "more than 2000 occurrences": one_job("every: 1s"),
    "at most 10 years": one_job(plant="horizon: 500 years"),
    "downtime_cost: should be a finite number": "assets: [{id: x, downtime_cost: NaN}]",
    "downtime_cost: should be a valid number": "assets: [{id: x, downtime_cost: .inf}]",
    "unknown unit 'weeks or 80 runs'": one_job("every: 2 weeks or 80 runs"),
    "'12/01/2026' is ambiguous": one_job("every: 1w, last_done: 12/01/2026"),
    "unknown unit 'wekes'; did you mean 'weeks'": one_job("every: 3 wekes"),
    "version: should be less than or equal to 1": one_job(plant="version: 2"),
    "indent with spaces, not tabs": "assets:\n\t- id: x",
    "nowhere.csv: cannot be read": one_job(plant="timetable: nowhere.csv"),
    "neither a date like": one_job(plant="holidays: [25.12.2026]"),
    "assets: should be a list": "assets: 7\ncrews: {a: b}\ntypes: []",
}


@pytest.mark.parametrize("message", REFUSED)
def test_a_plant_past_a_limit_or_without_sense_is_refused(message):
    with pytest.raises(InputError, match=re.escape(message)):
        plant_from(REFUSED[message])


def test_an_oversize_file_is_refused_unread(tmp_path):
    with (tmp_path / "plant.yaml").open("wb") as file:
        file.truncate(MAX_BYTES + 1)

    with pytest.raises(InputError, match="larger than the limit of 32 MB"):
        read_plant(tmp_path / "plant.yaml")


def test_an_ambiguous_timetable_says_what_to_write_in_the_plant_file():
    table = "id,asset,start,end\n1,press,12/01/2026 06:00,12/01/2026 09:00"
    with pytest.raises(InputError) as refused:
        plant_from(one_job(), table)
    plant = plant_from(one_job(plant=re.search("`(.*?)`", str(refused.value))[1]), table)

    assert plant.timetable[0].start == time_of(plant, "2026-01-12 06:00")


def test_a_missing_last_done_is_warned_of(tmp_path):
    with pytest.warns(InputWarning, match="plant.yaml:4: .*'oil' has no `last_done`"):
        read_plant(write_plant(tmp_path, one_job().partition("\n")[2]))


def hours_at_work(plant, day):
    start = time_of(plant, day)
    return sum(duty.end - duty.start for duty in duties(plant.crews[0], plant.zone, start, start + 86400)) / 3600


def with_holidays(holidays):
    crews = "crews: [{id: fitters, size: 2}]"
    return plant_from(one_job(plant=f"timezone: Europe/Berlin\nholidays: {holidays}\n{crews}"))


def test_dates_and_calendars_are_days_off(tmp_path):
    lines = ["BEGIN:VEVENT", "UID:1", "DTSTART;VALUE=DATE:20200501", "RRULE:FREQ=YEARLY", "END:VEVENT"]
    (tmp_path / "off.ics").write_text("\n".join(["BEGIN:VCALENDAR", *lines, "END:VCALENDAR"]), encoding="utf-16")
    plant = with_holidays(f"[2026-05-03, {tmp_path / 'off.ics'}]")

    assert [hours_at_work(plant, f"2026-05-0{day}") for day in (1, 2, 3, 4)] == [0, 24, 0, 24]


def test_real_calendars_load_as_days_off():
    germany = with_holidays(shared_data("ics-calendars/Germany.ics"))
    fablab = with_holidays(shared_data("ics-calendars/fablab_cottbus.ics"))

    assert [hours_at_work(germany, day) for day in ("2008-01-01", "2008-01-02", "2019-12-25")] == [0, 24, 0]
    assert [hours_at_work(fablab, day) for day in ("2018-06-09", "2016-12-03", "2026-03-14")] == [0, 19, 24]
    assert hours_at_work(fablab, "2026-03-07") < 24  # a first Saturday, by its rule


@pytest.mark.filterwarnings("ignore::slackwater.values.InputWarning")
@pytest.mark.parametrize("path", [*ROOT.glob("examples/**/plant.yaml"), "hawaiian/plant.yaml"], ids=str)
def test_a_plant_fits_the_schema_and_survives_being_stored(path):
    path = shared_data(path) if isinstance(path, str) else path
    plant = read_plant(path)
    written = json.loads(json.dumps(yaml.safe_load(path.read_text(encoding="utf-8")), default=str))

    jsonschema.validate(written, plant_schema())
    assert Plant.model_validate_json(plant.to_json()) == plant


def test_the_published_schema_is_current_and_refuses_an_unknown_key():
    assert json.loads((ROOT / "docs/plant.schema.json").read_text(encoding="utf-8")) == plant_schema(), (
        "run `make schema`"
    )
    with pytest.raises(jsonschema.ValidationError, match="evry"):
        jsonschema.validate({"plant": "p", "timezone": "UTC", "assets": [{"id": 7, "evry": 1}]}, plant_schema())


EVENT = {"id": 7, "asset": "press", "at": "2026-01-02T06:00:00Z", "idle": {}}


@pytest.mark.parametrize(
    "text",
    [
        f"{json.dumps(EVENT)}\r\n\r\n  {json.dumps(EVENT)}",
        json.dumps([EVENT, EVENT], indent=2),
        "# exported\n" + json.dumps(EVENT, indent=2) * 2,
    ],
)
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_an_event_file_reads_the_same_however_it_was_saved(tmp_path, text, encoding):
    (tmp_path / "e.jsonl").write_bytes(text.encode(encoding))
    events = read_events(tmp_path / "e.jsonl", plant_from(one_job()))

    assert [(event.id, event.kind, event.at) for event in events] == [("7", "idle", 1767333600)] * 2


def test_an_event_may_have_protobufs_own_spelling():
    plant = plant_from(one_job())
    camel = {**EVENT, "idle": None, "failure": {"job": "", "expectedEnd": "2026-01-02T07:00:00Z"}}

    assert parse_event(camel, plant).failure == Failed(expected_end=time_of(plant, "2026-01-02 07:00"))


def test_every_bad_line_of_an_event_file_is_named(tmp_path):
    lines = [EVENT, {**EVENT, "asset": "pres"}, {**EVENT, "running": {}}, 7]
    text = "\n".join([*map(json.dumps, lines), '{"id": "a", "id": "b"}', '{"id": ' * 5000, '{"id": "cut'])
    (tmp_path / "e.jsonl").write_text(text, encoding="utf-8")

    with pytest.raises(InputError) as refused:
        read_events(tmp_path / "e.jsonl", plant_from(one_job()))

    causes = ["did you mean 'press'", "exactly one of", "a JSON object", "given twice", "too deeply", "not valid JSON"]
    for line, (problem, cause) in enumerate(zip(refused.value.problems, causes, strict=True), 2):
        assert f"e.jsonl:{line}: " in problem and cause in problem
