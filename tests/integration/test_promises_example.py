from pathlib import Path

import pytest
from typer.testing import CliRunner

from slackwater.cli.main import build
from slackwater.files.event_file import read_events
from slackwater.files.plant_file import read_plant
from tests.plants import planned

EXAMPLE = Path(__file__).parents[2] / "examples" / "promises"


@pytest.fixture(scope="module")
def plant():
    return read_plant(EXAMPLE / "plant.yaml")


def test_each_model_sets_a_window_and_together_they_keep_every_promise(plant):
    plan = planned(plant, "2026-02-25 09:00")

    reasons = {window.asset: window.reason for window in reversed(plan.windows)}
    assert "160 hours of up time in any 168" in reasons["filler"]
    assert "minimal repairs" in reasons["compressor-1"]
    assert "active quality policy" in reasons["labeller"]
    assert "demand is disappointed" in reasons["generator"]
    assert (plan.alerts, plan.warnings) == ((), ())
    assert [line.id for line in plan.outlooks[1].lines] == ["air", "bottling-line"]


def test_the_events_bring_an_adjustment_and_put_an_order_at_risk(plant):
    plan = planned(plant, "2026-02-25 10:00", *read_events(EXAMPLE / "events.jsonl", plant))

    assert "print-head-adjustment" in [task.job for stop in plan.stops if not stop.late for task in stop.tasks]
    assert {"quality/labeller/print-head/shift-1", "risk/filler/order/order-103/failure-1"} <= {
        a.id for a in plan.alerts
    }


@pytest.mark.parametrize(
    ("by", "answer"), [("Friday", "No: the chance of finishing by Fri 27 Feb 2026 23:59"), ("2026-02-28", "Yes: ")]
)
def test_the_command_answers_for_a_weekday_or_a_date(by, answer):
    files = [str(EXAMPLE / "plant.yaml"), "--events", str(EXAMPLE / "events.jsonl")]

    done = CliRunner().invoke(build(), ["promise", *files, "--asset", "filler", "--work", "12h", "--by", by])

    assert done.stdout.startswith(answer)
    assert "can be promised is Sat 28 Feb" in done.stdout
