"""The fold gives one state for one log, however the log is delivered, cut up or stored."""

import random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from slackwater.plant import snapshot
from slackwater.plant.journal import KEPT_EVENTS, LogNeededError
from slackwater.plant.state import define, fold
from slackwater.plant.times import DAY, HOUR
from tests.plants import event, plant_from, time_of

TEXT = """
last_done: 2026-01-01
last_reading: {km: 0}
assets:
  - id: press
    jobs:
      - {id: oil, every: [10d, 500 km], cost: 10, duration: 1h}
      - {id: belt, every: 100 running hours, cost: 10, duration: 1h}
  - id: saw
    jobs:
      - {id: oil, every: 2w, fixed: true, cost: 10, duration: 1h}
      - {id: belt, every: 4w, covers: oil, cost: 10, duration: 1h}
"""
TIMETABLE = """
id,asset,start,end
a,press,2026-01-01 06:00,2026-01-20 06:00
b,saw,2026-01-03 06:00,2026-01-09 06:00
"""
PLANT = plant_from(TEXT, TIMETABLE)
START = time_of(PLANT, "2026-01-01")
END = START + 40 * DAY

seeded = settings(derandomize=True, deadline=None, max_examples=40)


def random_log(draw, count):
    log = []
    for number in range(count):
        at, job = START + draw.randrange(30 * 24) * HOUR, draw.choice(["oil", "belt"])
        kinds = {
            "failure": {"job": job},
            "repaired": {},
            "idle": draw.choice([{}, {"until": at + HOUR}]),
            "running": {},
            "work_done": {"jobs": [job]},
            "meter": {"name": "km", "value": (at - START) / HOUR},
            "defect": {"id": f"d{number}", "duration": "1h", "due": at + DAY},
            "pin": {"jobs": [job], "start": at + DAY},
            "skip": {"job": job, "reason": "no parts"},
            "timetable": {"put": [{"id": f"o{number % 5}", "start": at, "end": at + DAY}], "remove": ["a", "o1"]},
            "retract": {"event": f"e{draw.randrange(count)}"},
        }
        kind = draw.choice(list(kinds))
        log.append(event(PLANT, draw.choice(["press", "saw"]), at, f"e{number}", **{kind: kinds[kind]}))
    return log


def facts(state):
    return {name: (a.history, a.still, a.usage.after("running hours", START, 300)) for name, a in state.assets.items()}


def one_by_one(state, log, clock):
    for count, each in enumerate(log):
        now = max(state.now, clock(each))
        try:
            state = fold(state, [each], now)
        except LogNeededError as needed:
            state = fold(state, [each], now, logs_of(log[:count], needed.assets))
    try:
        return fold(state, [], END)
    except LogNeededError as needed:
        return fold(state, [], END, logs_of(log, needed.assets))


def logs_of(log, assets):
    return {name: [each for each in log if each.asset == name] for name in assets}


@seeded
@given(st.integers(), st.integers(0, 150), st.sampled_from([0, 2 * DAY, 60 * DAY]), st.sampled_from([0, DAY]))
def test_order_repeats_and_early_delivery_change_nothing(seed, count, disorder, ahead):
    draw = random.Random(seed)
    log = random_log(draw, count)
    delivered = sorted([*log, *log[: count // 3]], key=lambda each: each.at + draw.uniform(0, disorder))

    state = one_by_one(define(PLANT, START), delivered, lambda each: each.at - ahead)

    assert facts(state) == facts(fold(define(PLANT, START), log, END))


@seeded
@given(st.integers(), st.integers(0, 150))
def test_a_snapshot_goes_on_as_the_state_would_have(seed, count):
    log = sorted((e for e in random_log(random.Random(seed), count) if not e.retract), key=lambda each: each.order)
    before = fold(define(PLANT, START), log[: count // 2], START + 10 * DAY)

    loaded = snapshot.load(snapshot.dump(before))

    assert facts(loaded) == facts(before)
    assert facts(fold(loaded, log, END)) == facts(fold(define(PLANT, START), log, END))


def test_a_damaged_snapshot_is_refused():
    data = bytearray(snapshot.dump(define(PLANT, START)))
    data[len(data) // 2] ^= 1

    for damaged in (bytes(data), bytes(data[:-9]), b""):
        with pytest.raises(snapshot.SnapshotError):
            snapshot.load(damaged)


def test_a_retracted_event_counts_as_never_sent_until_the_retraction_is_retracted():
    done = event(PLANT, "press", "2026-01-05", "done", work_done={"jobs": ["oil"]})
    undo = event(PLANT, "press", "2026-01-06", "undo", retract={"event": "done"})
    redo = event(PLANT, "press", "2026-01-07", "redo", retract={"event": "undo"})

    def done_at(*log):
        return fold(define(PLANT, START), log, END).assets["press"].history.standings["oil"].done_at

    assert [done_at(done), done_at(done, undo), done_at(done, undo, redo)] == [done.at, START, done.at]


def test_an_id_sent_again_with_a_later_time_counts_once():
    first, again = (event(PLANT, "press", at, "same", work_done={"jobs": ["oil"]}) for at in (START + 1, START + 2))

    assert fold(define(PLANT, START), [first, again], END).assets["press"].history.standings["oil"].done_at == first.at


def test_a_failure_ends_however_many_entries_were_withdrawn_during_it():
    entries = [{"id": f"o{n}", "start": START + (21 + n) * DAY, "end": START + (21.5 + n) * DAY} for n in range(12)]
    log = [
        event(PLANT, "press", "2026-01-02", timetable={"put": entries}),
        event(PLANT, "press", "2026-01-03", failure={}),
        *(event(PLANT, "press", START + 3 * DAY + n, timetable={"remove": [f"o{n}"]}) for n in range(12)),
        event(PLANT, "press", "2026-01-05", repaired={}),
    ]

    assert fold(define(PLANT, START), log, END).assets["press"].still == ((START + 2 * DAY, START + 4 * DAY),)


def test_a_meter_that_no_job_counts_in_changes_no_use():
    before = define(PLANT, START)
    after = fold(before, [event(PLANT, name, START + 1, meter={"name": "km", "value": 5}) for name in PLANT.asset], END)

    assert after.assets["saw"].usage is before.assets["saw"].usage
    assert after.assets["press"].usage is not before.assets["press"].usage


def steady_stream(count):
    for number in range(count):
        at = START + 7 * HOUR + 60 * number
        yield event(PLANT, "press", at, idle={"until": at + 15})
        yield event(PLANT, "press", at + 30, meter={"name": "km", "value": number})
        if number == 1000:
            yield event(PLANT, "press", at + 30, work_done={"jobs": ["oil", "belt"]})


def test_a_steady_stream_leaves_little_behind_and_loses_no_use():
    press = fold(define(PLANT, START), steady_stream(3000), END).assets["press"]
    done_at, later = press.history.standings["belt"].done_at, START + 57 * HOUR

    assert len(press.journal.events) <= 2 * KEPT_EVENTS
    assert max(len(press.history.stoppages), len(press.history.readings["km"])) <= 64
    assert press.usage.between("running hours", done_at, later) == pytest.approx((1999 * 45 + 30) / HOUR)
    assert press.usage.between("km", done_at, later - 30) == pytest.approx(1999)


def test_a_new_definition_keeps_the_history_and_asks_only_for_the_logs_of_changed_assets():
    log = [
        event(PLANT, name, START + n * DAY, work_done={"jobs": ["oil"]}) for n in range(1, 31) for name in PLANT.asset
    ]
    before = fold(define(PLANT, START), log, END)
    changed = plant_from(TEXT.replace("2w", "3w"), TIMETABLE)

    with pytest.raises(LogNeededError) as needed:
        define(changed, END, before)

    assert needed.value.assets == ["saw"]
    assert facts(define(changed, END, before, logs_of(log, ["saw"]))) == facts(fold(define(changed, START), log, END))
