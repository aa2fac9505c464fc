from types import SimpleNamespace

import pytest
from starlette.exceptions import HTTPException

from slackwater.gateway import limits


def test_a_flood_gets_a_minutes_worth_and_then_the_rate_while_other_plants_go_on(monkeypatch):
    clock = SimpleNamespace(monotonic=lambda: 0.0)
    monkeypatch.setattr(limits, "time", clock)
    rate = limits.EventRate(per_second=10)
    rate.admit("mill", 600)
    rate.admit("mill", 50)

    with pytest.raises(HTTPException) as refused:
        rate.admit("mill", 1)
    assert (refused.value.status_code, refused.value.headers) == (429, {"Retry-After": "5"})
    rate.admit("kiln", 1)
    clock.monotonic = lambda: 5.0
    rate.admit("mill", 1)
