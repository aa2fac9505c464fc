"""An opportunity through a running system: announced once, accepted, and withdrawn."""

import grpc
import pytest

from slackwater.v1.operational_pb2_grpc import OperationalServiceStub
from slackwater.v1.opportunities_pb2 import OpportunityRequest
from slackwater.v1.types_pb2 import ResultRequest
from tests.running import PATIENCE, running

PLANT = """
    last_done: 2026-01-01
    types:
      press:
        downtime_cost: 1000
        jobs: [{id: oil, every: 10d, cost: 100, duration: 1h}]
    assets: [{id: first, type: press}, {id: second, type: press}]
"""
TIMETABLE = """
    id,asset,start,end
    a,first,2026-01-01 00:00,2026-06-01 00:00
    b,second,2026-01-01 00:00,2026-06-01 00:00
"""


@pytest.fixture(scope="module")
def system(tmp_path_factory):
    with running(tmp_path_factory.mktemp("system"), PLANT, TIMETABLE) as system:
        system.plan()
        yield system


@pytest.fixture
def operational(system):
    with grpc.insecure_channel(system.grpc_address("operational")) as channel:
        yield OperationalServiceStub(channel)


def test_an_offer_is_announced_once_and_withdrawn_when_the_asset_runs(system, operational):
    system.send("first", "2026-01-09 00:00", id="wait", idle={"until": "2026-01-09 04:00"})
    system.send("first", "2026-01-09 01:00", idle={"until": "2026-01-09 05:00"})
    (offered,) = operational.GetOffers(ResultRequest(plant="test", asset="first"), timeout=PATIENCE).alerts
    assert (offered.id, list(offered.jobs)) == ("opportunity/first/wait", ["oil"])
    # An hour of production is saved, and a fifth of an interval is thrown away, which is worth the job and that hour.
    assert offered.saving == pytest.approx(1000 - (100 + 1000) / 5, rel=0.02)
    system.send("first", "2026-01-09 02:00", running={})
    assert not system.alerts("opportunity")
    assert [update.withdrawn for update in system.announced() if update.alert.id == offered.id] == [False, True]


def test_the_schedule_uses_a_stoppage_only_once_the_offer_is_accepted(system):
    def first_stop(plan):
        return next(stop for stop in plan.stops if stop.asset == "second")

    plan = system.send("second", "2026-01-09 06:00", failure={"expected_end": "2026-01-09 09:00"})
    (alert,) = system.alerts("opportunity")
    assert first_stop(plan).lost_hours == 1
    accepted = system.send(
        "second", "2026-01-09 06:00", pin={"jobs": alert.jobs, "start": alert.at, "opportunity": alert.id}
    )
    assert (first_stop(accepted).start, first_stop(accepted).lost_hours) == (alert.at, 0)
    assert not system.alerts("opportunity")


def test_the_calculator_answers_over_grpc(operational):
    candidates = [{"id": "a", "duration": 2, "value": 3}, {"id": "b", "duration": 1, "value": 2}]
    answer = operational.SolveOpportunity(OpportunityRequest(duration=2, candidates=candidates), timeout=PATIENCE)
    assert (list(answer.chosen), answer.value) == (["a"], 3)
