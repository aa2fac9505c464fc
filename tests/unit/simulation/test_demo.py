import pytest

from slackwater.cli.cores import STAGES
from slackwater.plant.definition import Plant
from slackwater.plant.state import define, fold
from slackwater.plant.times import DAY, parse_time
from slackwater.results.plan import assemble
from slackwater.simulation.demo import ShopFloor, demo_plant
from slackwater.stages import Pipeline


@pytest.mark.parametrize("start", ["2027-02-03T10:07:00Z", "2027-08-01T23:59:50Z"])
def test_the_demo_plans_cleanly_and_each_stoppage_raises_an_opportunity(start):
    start = parse_time(start)
    plant = Plant.model_validate_json(demo_plant(start).to_json())
    floor, pipeline, state = ShopFloor(plant, start), Pipeline(STAGES), define(plant, start)
    raised = {}
    for second in range(0, 130, 5):
        state = fold(state, floor.events_until(start + second), start + second)
        plan = assemble(state, pipeline.advance(state))
        assert not plan.warnings and not plan.unplaced and not any(stop.late for stop in plan.stops)
        for alert in plan.alerts:
            if alert.kind == "opportunity":
                raised.setdefault(alert.id, (second, alert.saving))
    (first, saving), *later = raised.values()
    assert first <= 5 and saving > 0
    assert len(later) == len(plant.assets) - 1
    assert next(iter(raised)) not in {alert.id for alert in plan.alerts}


def test_the_floor_reports_a_stop_once_when_it_has_ended():
    start = parse_time("2027-02-03T10:00:00Z")
    plant = demo_plant(start)
    state = define(plant, start)
    stop = assemble(state, Pipeline(STAGES).advance(state)).stops[0]
    floor = ShopFloor(plant, start)
    reports = [
        [event.work_done.jobs for event in floor.events_until(now, [stop]) if event.work_done]
        for now in (stop.end - 1, stop.end + 1, stop.end + DAY)
    ]
    assert reports == [[], [tuple(task.job for task in stop.tasks)], []]
