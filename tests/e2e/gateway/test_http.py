import json
import re

import pytest

from slackwater.cli.cores import CALCULATORS
from slackwater.gateway.limits import (
    DEFINITION_BYTES,
    EVENT_BYTES,
    EVENTS_IN_A_REQUEST,
    QUESTION_BYTES,
    QUESTIONS_IN_A_REQUEST,
)
from slackwater.plant.events import parse_event
from slackwater.v1 import events_pb2
from tests.e2e.gateway.bakery import MIXER_IDLE, bakery
from tests.plants import planned, time_of


def running_event(id, **changes):
    return {"id": id, "asset": "oven", "at": "2026-01-06T08:00:00Z", "running": {}, **changes}


def stored_ids(http):
    return [json.loads(line)["id"] for line in http.get("/events").text.splitlines()]


def test_the_plan_is_the_one_that_the_cores_give_with_no_broker(http, name):
    assert http.post("/events", json=MIXER_IDLE).json() == {"accepted": 1, "position": "2"}

    live = http.get("/plan?wait=true").json()
    plant = bakery(name)
    offline = planned(plant, MIXER_IDLE["at"], parse_event(MIXER_IDLE, plant)).to_data()
    assert live.keys() == offline.keys()
    for key in ("plant", "at", "timezone", "windows", "unplaced"):
        assert live[key] == offline[key]
    assert sorted(stop["windows"] for stop in live["stops"]) == sorted(stop["windows"] for stop in offline["stops"])
    assert [alert["id"] for alert in live["alerts"]] == [alert["id"] for alert in offline["alerts"]] != []


def test_events_come_singly_in_lists_as_lines_or_as_protobuf(http):
    message = events_pb2.Event(id="6", asset="oven", running={}, at={"seconds": 1767700000})
    lines = f"{json.dumps(running_event('4'))}\r\n\n{json.dumps(running_event('5'))}"
    answers = [
        http.post("/events", json=[running_event("1"), running_event("2")]),
        http.post("/events", json={"events": [running_event("3")]}),
        http.post("/events", content=lines, headers={"Content-Type": "application/x-ndjson"}),
        http.post("/events", content=message.SerializeToString(), headers={"Content-Type": "application/x-protobuf"}),
        http.post("/events", json=[]),
    ]
    assert [answer.json()["accepted"] for answer in answers] == [2, 1, 2, 1, 0]
    assert stored_ids(http) == list("123456")


def test_a_bad_event_is_refused_by_its_field_and_takes_its_batch_with_it(http):
    refusals = {
        "asset: .* has no asset 'ovn'; did you mean 'oven'": json.dumps(running_event("a", asset="ovn")),
        "at: 'soon' is not a time": json.dumps(running_event("a", at="soon")),
        "at: .* too far ahead": json.dumps(running_event("a", at="2126-01-01T00:00:00Z")),
        "exactly one of": json.dumps(running_event("a", failure={})),
        "meter.value: .*finite": '{"id":"a","asset":"oven","at":"2026-01-06","meter":{"name":"m","value":NaN}}',
        r"events\[1\]: id: is required": json.dumps([running_event("good"), {"asset": "oven"}]),
        "not valid JSON": "{",
        "nested too deeply": "[" * 100_000,
        "given twice": '{"id": "a", "id": "b"}',
        "id: ": json.dumps(running_event("\ud800")),
        "mapping": "7",
    }
    for cause, body in refusals.items():
        answer = http.post("/events", content=body)
        assert answer.status_code == 422
        assert re.search(cause, answer.json()["error"]), answer.text
    assert stored_ids(http) == []


def test_too_large_a_request_is_refused_whether_or_not_it_says_its_size(http):
    blanks = b" " * (EVENT_BYTES + 1)
    for body in (blanks, iter([blanks]), json.dumps([{}] * (EVENTS_IN_A_REQUEST + 1))):
        assert http.post("/events", content=body).status_code == 413


def test_too_large_a_definition_or_question_is_refused(system, http, name):
    answers = [
        system.http.put(f"/v1/plants/{name}", content=b" " * (DEFINITION_BYTES + 1)),
        http.post("/what-if", content=b" " * (QUESTION_BYTES + 1)),
        system.http.post("/v1/solve/fit", content=b" " * (QUESTION_BYTES + 1)),
        system.http.post("/v1/solve/fit", json=[{}] * (QUESTIONS_IN_A_REQUEST + 1)),
    ]
    assert [answer.status_code for answer in answers] == [413] * 4


def test_what_is_unknown_is_named_with_the_nearest_thing_that_is_known(system, http, name):
    answer = system.http.post(f"/v1/plants/{name}x/events", json=running_event("a"))
    assert answer.status_code == 404
    assert f"did you mean {name!r}" in answer.json()["error"]
    assert "did you mean 'mixer'" in http.get("/assets/mixr").json()["error"]
    assert "did you mean 'alerts'" in http.get("/stream?topics=alert").json()["error"]
    assert http.get("/stops?until=noon").json()["problems"][0].startswith("until: ")
    assert http.get("/plan?wait=perhaps").json()["problems"][0].startswith("wait: ")


@pytest.mark.parametrize("name", ["Bäckerei 2/plan.*>%2F?"])
def test_a_name_may_hold_anything(client, name):
    client.send(MIXER_IDLE)
    plan = client.plan()
    assert plan.plant == name
    assert client.accept(plan.alerts[0].id).pin.jobs == ("grease",)


def test_the_shop_floor_shows_every_change(http):
    http.post("/events", json=[MIXER_IDLE, running_event("t", running=None, timetable={"remove": ["day-20"]})])
    http.get("/plan?wait=true")

    oven, mixer = http.get("/activity?from=2026-01-13&until=2026-01-22").json()["assets"]
    assert [entry["id"] for entry in oven["entries"]] == [f"day-{day}" for day in (13, 14, 15, 16, 17, 18, 19, 21)]
    assert [(each["cause"], each["end"]) for each in mixer["stoppages"]] == [("idle", "2026-01-13T12:00:00Z")]
    [fitters] = http.get("/crews?from=2026-01-13").json()["crews"]
    assert fitters["duties"] == [{"start": "2026-01-13T00:00:00Z", "end": "2026-01-27T08:00:00Z", "people": 2}]
    view = http.get("/assets/mixer").json()
    assert view["definition"]["jobs"][0]["id"] == view["offers"]["alerts"][0]["jobs"][0] == "grease"
    assert http.get("/calendar.ics").text.count("BEGIN:VEVENT") == len(http.get("/stops").json()["stops"]) > 0


def test_a_definition_gets_the_checks_of_a_plant_file_and_never_opens_a_file(system, name):
    good = bakery(name).to_data()
    job = good["assets"][0]["jobs"][0]
    refusals = {
        "timetable: should be a list": {"timetable": "timetable.csv"},
        "plant: is 'other'": {"plant": "other"},
        "crew: unknown crew 'fitters'": {"crews": []},
        "every: .* occurrences": {"assets": [{"id": "oven", "jobs": [job | {"every": "1s"}]}], "timetable": []},
    }
    for cause, change in refusals.items():
        answer = system.http.put(f"/v1/plants/{name}", json=good | change)
        assert answer.status_code == 422
        assert re.search(cause, answer.json()["error"]), answer.text
    assert name not in system.client.plants()


def test_accepting_pins_the_work_and_frees_its_stop_until_that_is_retracted(client, http, name):
    client.plan()  # an offer is priced against the schedule at hand

    def first_stop():
        return next(stop for stop in client.plan().stops if stop.asset == "mixer")

    client.send(MIXER_IDLE)
    [offer] = [alert for alert in client.plan().alerts if alert.kind == "opportunity" and alert.asset == "mixer"]
    assert first_stop().lost_hours == 1

    pin = client.accept(offer.id)
    assert (first_stop().start, first_stop().lost_hours) == (time_of(bakery(name), MIXER_IDLE["at"]), 0)
    assert offer.id not in [alert.id for alert in client.plan().alerts]
    with pytest.raises(ValueError, match="no open opportunity"):
        client.accept(offer.id)
    metrics = http.get(http.base_url.join("/metrics")).text
    assert f'slackwater_plant_opportunities_total{{answer="taken",plant="{name}"}} 1.0' in metrics
    assert f'slackwater_plant_saving_total{{plant="{name}"}} {offer.saving}' in metrics

    client.send({"id": "undo", "asset": "mixer", "at": MIXER_IDLE["at"], "retract": {"event": pin.id}})
    assert not first_stop().pinned


def test_dismissing_withdraws_the_offer_and_leaves_the_plan(client):
    client.send(MIXER_IDLE)
    before = client.plan()
    [offer] = [alert for alert in before.alerts if alert.kind == "opportunity"]
    with pytest.raises(ValueError, match="'clean' is not on offer"):
        client.accept(offer.id, "clean")

    client.dismiss(offer.id)
    after = client.plan()
    assert offer not in after.alerts
    assert after.stops == before.stops


def test_a_calculator_is_answered_by_its_service(system):
    def calls():
        return sum(
            map(float, re.findall(r'rpc_seconds_count{.*SolveOpportunity"} (.*)', system.metrics("operational")))
        )

    candidates = [
        {"id": id, "duration": hours, "value": value} for id, hours, value in [("a", 3, 5), ("b", 2, 3), ("c", 2, 3)]
    ]
    request, before = {"duration": 4, "candidates": candidates}, calls()

    answer = system.client.solve("opportunity", request)
    assert (answer["chosen"], answer["value"], calls()) == (["b", "c"], 6, before + 1)
    assert answer == CALCULATORS["opportunity"].answer(request).to_data()
    good, bad = system.http.post("/v1/solve/opportunity", json=[request, request | {"duration": "long"}]).json()
    assert good == answer
    assert bad["error"].startswith("duration: ")


def test_the_description_covers_every_calculator_and_its_page_fetches_nothing_from_elsewhere(system):
    text = system.http.get("/openapi.json").text
    description = json.loads(text)
    for route in ("/v1/plants/{plant}/events", *(f"/v1/solve/{name}" for name in CALCULATORS)):
        assert description["paths"][route]["post"]["requestBody"]["content"]["application/json"]["schema"]
    assert set(re.findall(r'"#/components/schemas/([^"]+)"', text)) <= description["components"]["schemas"].keys()

    files = re.findall(r'(?:src|href)="([^"]+)"', system.http.get("/docs").text)
    assert files
    assert all(file.startswith("/docs/") and system.http.get(file).is_success for file in files)


def test_another_site_cannot_use_the_planners_browser(system, http):
    attempts = [
        {"Origin": "http://evil.example"},
        {"Origin": "null"},
        {"Origin": "http://127.0.0.1:1"},
        {"Sec-Fetch-Site": "cross-site"},
        {"Sec-Fetch-Site": "cross-site", "Sec-Fetch-Dest": "document"},
        {"Host": f"evil.example:{system.port}", "Origin": f"http://evil.example:{system.port}"},
        {"Host": "127.0.0.1.evil.example"},
    ]
    for headers in attempts:
        assert http.post("/events", json=running_event("forged"), headers=headers).status_code == 403, headers
    assert http.get("/plan", headers={"Host": "evil.example"}).status_code == 403

    own = http.post(
        "/events", json=running_event("own"), headers={"Origin": system.url, "Sec-Fetch-Site": "same-origin"}
    )
    assert stored_ids(http) == ["own"]
    assert "frame-ancestors 'none'" in own.headers["Content-Security-Policy"]
    assert http.get("/plan", headers={"Sec-Fetch-Site": "cross-site", "Sec-Fetch-Dest": "document"}).is_success
