import json

from tests.checker import broken_rules
from tests.plants import shared_data
from tests.running import slackwater

EACH_JOB_ALONE = 225


def test_a_real_timetable_gets_a_lawful_plan_with_fewer_stops_than_jobs():
    file = shared_data("hawaiian/plant.yaml")
    done = slackwater("plan", file, "--at", "2008-03-01T00:00:00-10:00", "--json")
    assert done.returncode == 0, done.stderr
    plan = json.loads(done.stdout)
    assert broken_rules(file, plan) == []
    assert plan["unplaced"] == []
    assert not any(stop["late"] for stop in plan["stops"])
    assert len({stop["asset"] for stop in plan["stops"]}) == 29
    assert len(plan["stops"]) < EACH_JOB_ALONE
