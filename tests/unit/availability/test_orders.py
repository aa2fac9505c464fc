import numpy as np
import pytest

from slackwater.availability.core.live.orders import Backlog
from slackwater.availability.core.live.outlook import OutlookPlanner
from slackwater.availability.core.live.promise import PromiseRequest, promise
from slackwater.availability.core.outages import Outages, Trial
from slackwater.plant.times import HOUR
from slackwater.results.plan import Results
from slackwater.values import InputError, parse
from tests.plants import event, plant_from, state_of, time_of

NOW = "2026-03-02 08:00"
TIMETABLE = """
    id,asset,start,end,due
    first,a,2026-03-02 06:00,2026-03-02 12:00,2026-03-02 14:00
    second,a,2026-03-02 13:00,2026-03-02 18:00,2026-03-02 21:00
    undated,a,2026-03-03 06:00,2026-03-03 18:00,
"""


def shop(life="{fixed: {value: 10y}}", more="", timetable=TIMETABLE):
    return plant_from(
        f"""
        horizon: 1w
        last_done: 2026-03-02 00:00
        {more}
        types:
          press: {{jobs: [{{id: seal, cost: 1, duration: 1h, life: {life}, failure: {{cost: 9, duration: 5h}}}}]}}
        assets: [{{id: a, type: press}}, {{id: b, type: press}}, {{id: c, type: press}}]
        """,
        timetable,
    )


def failure(plant, asset, until):
    return event(plant, asset, NOW, id=f"{asset}-down", failure={"expected_end": f"2026-03-02 {until}"})


def outlook(plant, *events, at=NOW):
    return OutlookPlanner()(state_of(plant, at, *events), Results())["a"]


def chances(plant, *events, at=NOW):
    return {order.id: order.chance for order in outlook(plant, *events, at=at).orders}


def ask(plant, *events, **request):
    return promise(state_of(plant, NOW, *events), Results(), parse(PromiseRequest, request, zone=plant.zone))


def test_finishing_times_and_spare_time_agree_with_working_hour_by_hour():
    plant = shop()
    usage, since = state_of(plant, NOW).assets["a"].usage, time_of(plant, "2026-03-02 06:00")
    backlog, trial = Backlog.of(usage, since, np.inf), Trial(since, since + 60 * HOUR, runs=50)
    down = np.random.default_rng(0).random((50, 60)) < 0.3
    runs, hours = np.nonzero(down)
    outages = Outages.together([Outages.in_runs(trial, runs, since + hours * HOUR, since + (hours + 1) * HOUR)])
    planned, done, spare = 0, np.zeros(50), np.zeros(50)

    for hour in range(60):
        planned += hour < 6 or 7 <= hour < 12 or 24 <= hour < 36
        spare += ~down[:, hour] & (done == planned)
        done += ~down[:, hour] & (done < planned)
        time = since + (hour + 1) * HOUR
        assert (backlog.finished(outages, usage.entries, [time] * 3) == (done[:, None] >= [6, 11, 23])).all()
        assert (backlog.has_room(outages, 4 * HOUR, since, time) == (spare >= 4)).all()


@pytest.mark.parametrize(
    ("until", "first", "second"), [("10:00", 1, 1), ("10:01", 0, 1), ("12:00", 0, 1), ("12:01", 0, 0)]
)
def test_a_failure_delays_the_running_order_and_those_behind_it(until, first, second):
    plant = shop()

    assert chances(plant, failure(plant, "a", until)) == {"first": first, "second": second}


def test_delay_is_remembered_after_the_repair_until_the_order_is_finished():
    plant = shop()
    events = failure(plant, "a", "09:00"), event(plant, "a", "2026-03-02 11:00", repaired={})

    assert chances(plant, *events, at="2026-03-02 14:30") == {"first": 0, "second": 1}
    assert chances(plant, *events, at="2026-03-02 15:30") == {"second": 1}


def test_an_idle_period_holds_an_order_up_but_is_not_down_time():
    plant = shop()

    found = outlook(plant, event(plant, "a", NOW, idle={"until": "2026-03-02 11:00"}))

    assert (found.availability, found.orders[0].chance) == (1, 0)
    assert "a went idle at Mon 2 Mar 2026 08:00" in found.alerts[0].message


def test_an_order_with_less_slack_than_a_repair_needs_its_part_to_survive():
    first = outlook(shop("{exponential: {mean: 20 running hours}}")).orders[0]

    assert first.chance == pytest.approx(np.exp(-4 / 20), abs=3 * first.standard_error)


def test_an_order_is_at_risk_below_the_service_level_until_that_is_dismissed():
    life = "{exponential: {mean: 20 running hours}}"
    plant = shop(life)
    alerts = outlook(plant).alerts

    assert [(alert.kind, alert.id) for alert in alerts] == [
        ("risk", "risk/a/order/first"),
        ("risk", "risk/a/order/second"),
    ]
    assert outlook(plant, event(plant, "a", NOW, dismiss={"alert": alerts[0].id})).alerts == alerts[1:]
    assert not outlook(shop(life, "service_level: 0.5")).alerts


@pytest.mark.parametrize(
    ("lines", "hours_down", "chance"),
    [
        ("{id: l, of: [a, b, c]}", 4, 0),
        ("{id: l, of: [a, b, c], need: 2}", 1, 1),
        ("{id: l, of: [a, b, c], need: 1}", 0, 1),
        ("{id: air, of: [b, c], need: 1}, {id: l, of: [a, air]}", 1, 1),
    ],
)
def test_an_order_waits_while_too_few_assets_of_its_line_are_up(lines, hours_down, chance):
    plant = shop(more=f"lines: [{lines}]")

    found = outlook(plant, failure(plant, "b", "12:00"), failure(plant, "c", "09:00"))

    assert [(line.id, line.availability) for line in found.lines] == [
        ("l", pytest.approx(1 - hours_down / 168, abs=1e-6))
    ]
    assert (found.availability, found.orders[0].chance) == (1, chance)


def test_new_work_gets_the_time_that_the_timetable_leaves():
    plant = shop()

    calm = ask(plant, asset="a", work="4h", by="2026-03-02 21:00")
    held_up = ask(plant, failure(plant, "a", "10:00"), asset="a", work="4h", by="2026-03-02 21:00")

    assert (calm.can_promise, calm.safe_by) == (True, time_of(plant, "2026-03-02 21:00"))
    assert (held_up.can_promise, held_up.safe_by) == (False, time_of(plant, "2026-03-02 23:00"))


def test_new_work_wears_the_parts_that_do_it():
    plant = shop("{exponential: {mean: 20 running hours}}")

    found = ask(plant, asset="b", work="10h", by="2026-03-02 19:00")

    assert found.chance == pytest.approx(np.exp(-10 / 20), abs=3 * found.standard_error)


def test_an_order_of_the_timetable_can_be_asked_about_for_any_time():
    plant = shop()
    down = failure(plant, "a", "11:00")

    assert not ask(plant, down, order="first").can_promise
    assert ask(plant, down, order="first", by="2026-03-02 15:00").can_promise


@pytest.mark.parametrize(
    ("request_", "cause"),
    [
        ({}, "give either `order`"),
        ({"work": "1h"}, "needs `asset` and `by`"),
        ({"order": "frist"}, "did you mean 'first'"),
        ({"order": "undated"}, "has no due time"),
        ({"order": "first", "asset": "z"}, "no asset 'z'"),
        ({"order": "first", "by": "2027-01-01"}, "twice as far"),
    ],
)
def test_a_question_that_cannot_be_answered_says_why(request_, cause):
    with pytest.raises(InputError, match=cause):
        ask(shop(), **request_)
