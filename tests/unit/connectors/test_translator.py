import struct

import pytest

from slackwater.connectors.core.mapping import Address, Mapping
from slackwater.connectors.core.translator import Translator
from slackwater.connectors.sparkplug import EdgeNode
from slackwater.plant.times import parse_time
from slackwater.values import InputError, parse

START = 1_767_225_600
STATE, FAULT, HOURS = (Address("topic", name, "value") for name in ("state", "fault", "hours"))


def events_of(*samples, preset="packml", skew=0):
    """Each sample is (second, address, value). Gives each event's second, kind and fields."""
    tags = {
        "state": {"topic": "state", "preset": preset},
        "fault": {"topic": "fault"},
        "meters": {"hours": {"topic": "hours", "divide_by": 10}},
    }
    sent = []
    translator = Translator(parse(Mapping, {"mqtt": {"url": "mqtt://broker"}, "assets": {"press": tags}}), sent.append)
    for second in range(2000):
        for _, address, value in (sample for sample in samples if sample[0] == second):
            translator.observe(address, value, START + second + skew, START + second)
        translator.tick(START + second)
    assert len({each["id"] for each in sent}) == len(sent)
    return [(round(parse_time(each["at"])) - START, *each.popitem()) for each in sent]


def states_of(*samples, **settings):
    return [(second, kind) for second, kind, _ in events_of(*samples, **settings) if kind != "connection"]


def test_a_short_stop_is_no_event_and_a_long_one_is_dated_from_its_start():
    samples = [(0, STATE, 6), (100, STATE, 9), (130, STATE, 6), (200, STATE, 11), (240, STATE, 4), (900, STATE, 6)]

    assert states_of(*samples) == [(0, "running"), (200, "idle"), (900, "running")]


def test_a_controller_whose_clock_is_behind_still_has_its_short_stops_filtered():
    assert states_of((0, STATE, 6), (100, STATE, 2), (130, STATE, 6), skew=-3600) == [(-3600, "running")]


def test_a_jog_does_not_end_a_stop():
    assert states_of((0, STATE, "Stopped"), (100, STATE, "execute"), (102, STATE, 2.0)) == [(0, "idle")]


def test_a_failure_lasts_through_clearing_and_resetting_until_the_machine_runs():
    samples = [(100 * step, STATE, state) for step, state in enumerate([6, 8, 9, 1, 2, 15, 4, 3, 6])]

    assert states_of(*samples) == [(0, "running"), (100, "failure"), (800, "repaired")]


def test_out_of_service_is_a_failure_only_with_a_fault():
    samples = [(0, STATE, 3), (100, STATE, "OutOfService"), (300, FAULT, True), (500, FAULT, False), (600, STATE, 3)]

    assert states_of(*samples, preset="machinery") == [
        (0, "running"),
        (100, "idle"),
        (300, "failure"),
        (600, "repaired"),
    ]


def test_a_lost_connection_is_stale_data_and_never_a_stop():
    assert events_of((0, STATE, 6), (100, STATE, 9), (110, STATE, None), (900, STATE, 6)) == [
        (0, "connection", {"lost": False}),
        (0, "running", {}),
        (110, "connection", {"lost": True}),
        (900, "connection", {"lost": False}),
    ]


def test_a_counter_is_reported_now_and_then_and_survives_a_glitch_and_a_reset():
    values = {0: 100, 10: 110, 20: 0, 30: 120, 400: "bad", 410: float("nan"), 700: 5, 710: 8}

    assert [fields for _, _, fields in events_of(*((second, HOURS, value) for second, value in values.items()))] == [
        {"name": "hours", "value": 10},
        {"name": "hours", "value": 12},
        {"name": "hours", "value": 12, "reset_to": 0},
        {"name": "hours", "value": 0.8},
    ]


@pytest.mark.parametrize(
    ("mapping", "message"),
    [
        ({"mqtt": {"url": "mqtt://user:secret@broker"}}, "not credentials in the url"),
        ({"opcua": {"url": "http://plc"}}, "like opc.tcp"),
        ({"assets": {"a": {"state": {"node": "i=1", "preset": "packml"}}}}, "need an `opcua` server"),
        ({"assets": {"a": {"state": {"topic": "a/#", "preset": "packml"}}}}, "wildcards"),
        ({"assets": {"a": {"state": {"topic": "a"}}}}, "needs a `preset` or `states`"),
    ],
)
def test_a_bad_mapping_names_its_cause_and_no_secret(mapping, message):
    with pytest.raises(InputError, match=message) as refused:
        parse(Mapping, mapping)

    assert "secret" not in str(refused.value)


def payload(sequence, *metrics):
    """Written byte by byte from the specification's field numbers."""
    return b"".join(b"\x12" + bytes([len(metric)]) + metric for metric in metrics) + b"\x18" + varint(sequence)


def varint(number):
    return bytes([number]) if number < 128 else bytes([number & 127 | 128]) + varint(number >> 7)


def named(name):
    return b"\x0a" + bytes([len(name)]) + name


def session(number):
    return named(b"bdSeq") + b"\x58" + varint(number)


def test_sparkplug_aliases_signs_sequences_and_deaths():
    level, heat = Address("sparkplug", "g/edge/d", "Level"), Address("sparkplug", "g/edge", "Heat")
    node = EdgeNode("g", "edge", [level, heat, Address("sparkplug", "g/edge2", "Heat")])

    def values(kind, *message):
        topic = f"spBv1.0/g/{kind}/edge" + ("/d" if kind[0] == "D" else "")
        return {sample.address: sample.value for sample in node.read(topic, payload(*message))}

    assert values("NBIRTH", 0, session(3), named(b"Heat") + b"\x69" + struct.pack("<d", 2.5)) == {heat: 2.5}
    assert values("DBIRTH", 1, named(b"Level") + b"\x10\x07\x20\x03\x50\x01") == {level: 1}
    for count in range(2, 260):
        assert values("DDATA", count % 256, b"\x10\x07\x50" + varint(2**32 - 2)) == {level: -2}
    assert not node.needs_rebirth
    assert values("DDEATH", 9) == {level: None}
    assert node.needs_rebirth
    assert values("NDEATH", 0, session(2)) == {}
    assert values("NDEATH", 0, session(3)) == {level: None, heat: None}
