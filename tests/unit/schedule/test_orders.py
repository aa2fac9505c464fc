"""Orders that may move between a release and a due time. Times are hours from a Monday's midnight."""

import pytest

from tests.unit.schedule.shops import Running, day, hours_at

PRESS = """
horizon: 2w
crews: [{id: fitter, size: 1, shifts: Mon-Sun 08:00-16:00}]
assets:
  - id: press
    turnaround: 1h
    jobs: [{id: oil, every: 10d, cost: 100, duration: 2h, crew: fitter}]
"""


def orders(*rows):
    """Each is its start and end, and if it may move its release and due time."""
    lines = [
        ",".join([f"o{i}", "press", *(day(0, t) for t in row), *[""] * (4 - len(row))]) for i, row in enumerate(rows)
    ]
    return "\n".join(["id,asset,start,end,release,due", *lines])


def moves_of(shop):
    return [(move.id, hours_at(move.start)) for move in shop.schedules["press"].proposal.moves]


def test_an_order_with_slack_makes_room_for_work_that_would_be_late(tmp_path):
    shop = Running(tmp_path, PRESS, orders((-1, 224), (224, 296, 224, 310), (310, 2000)))
    assert [stop.late for stop in shop.plan.stops] == [True]
    proposal = shop.schedules["press"].proposal
    ((name, start),) = moves_of(shop)
    assert name == "o1"
    assert 227 <= start <= 238
    assert (proposal.late_avoided, [stop.late for stop in proposal.stops]) == (1, [False])
    assert "moving o1 to Wed 14 Jan" in shop.plan.alerts[-1].message

    shop.send("press", day(1), timetable={"put": [move.to_data() for move in proposal.moves]})
    assert [(s.start, s.late) for s in shop.plan.stops] == [(proposal.stops[0].start, False)]
    assert (shop.schedules["press"].proposal, shop.plan.alerts) == (None, ())


def test_short_gaps_are_gathered_into_one_that_spares_lost_production(tmp_path):
    plant = PRESS.replace("turnaround: 1h", "downtime_cost: 1000")
    shop = Running(tmp_path, plant, orders((-1, 200), (201, 226, 190, 227), (227, 2000)))
    assert shop.plan.stops[0].lost_hours == 1
    proposal = shop.schedules["press"].proposal
    assert moves_of(shop) == [("o1", 200)]
    assert [(hours_at(stop.start), stop.lost_hours) for stop in proposal.stops] == [(225, 0)]
    assert proposal.saving == pytest.approx(1000, rel=0.01)


def test_no_order_is_pushed_past_its_due_time(tmp_path):
    shop = Running(tmp_path, PRESS, orders((-1, 224), (224, 296, 224, 298), (310, 2000)))
    assert shop.schedules["press"].proposal is None
    assert [alert.kind for alert in shop.plan.alerts] == ["late"]


def test_orders_stay_where_moving_them_gains_next_to_nothing(tmp_path):
    shop = Running(tmp_path, PRESS, orders((-1, 224), (229, 296, 224, 310), (310, 2000)))
    assert shop.stops() == [(226, "oil")]
    assert shop.schedules["press"].proposal is None
