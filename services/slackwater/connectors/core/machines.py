"""Decides when a flickering state, or a counter, is worth an event."""

import math
from collections.abc import Callable
from typing import Any, NamedTuple

from slackwater.connectors.core.states import Condition

Emit = Callable[[float, str, dict[str, Any]], None]
"""Takes an event's time, kind and fields."""


class Moment(NamedTuple):
    """How long a state has lasted is never measured across two clocks, since a controller's may be far off."""

    at: float
    """By the controller's clock."""
    heard: float
    """By ours."""


class StateFilter:
    """Reports a condition once it has lasted, dated from when it began. A failure lasts until the machine runs."""

    def __init__(self, emit: Emit, short_stop: float, short_run: float) -> None:
        self._emit, self._short_stop, self._short_run = emit, short_stop, short_run
        self._reported: Condition = "unknown"
        self._condition: Condition = "unknown"
        self._since = self._stopped_since = Moment(0.0, 0.0)

    def change(self, condition: Condition, moment: Moment) -> None:
        if condition == self._condition:
            return
        if condition != "unknown":
            self._report(lambda since: moment.at - since.at)
        if self._condition in ("running", "unknown"):
            self._stopped_since = moment
        self._condition, self._since = condition, moment

    def tick(self, now: float) -> None:
        self._report(lambda since: now - since.heard)

    def _report(self, lasted: Callable[[Moment], float]) -> None:
        condition, reported = self._condition, self._reported
        if condition in (reported, "unknown") or (condition, reported) == ("idle", "failure"):
            return
        since = self._stopped_since if condition == "idle" else self._since
        if lasted(since) >= (self._short_run if condition == "running" else self._short_stop):
            self._reported = condition
            self._emit(since.at, "repaired" if reported == "failure" else condition, {})


class MeterFilter:
    """Reports a counter now and then. One that falls, and stays down for a second reading, has restarted from zero."""

    def __init__(self, emit: Emit, name: str, interval: float) -> None:
        self._emit, self._name, self._interval = emit, name, interval
        self._value, self._at = -math.inf, 0.0
        self._sent, self._sent_at = -math.inf, -math.inf
        self._has_fallen = False

    def change(self, value: float, moment: Moment) -> None:
        if value < self._value:
            if not self._has_fallen:  # a controller that restarts may show 0 for a moment
                self._has_fallen = True
                return
            self._emit(moment.at, "meter", {"name": self._name, "value": self._value, "reset_to": 0})
            self._sent = 0.0
        self._value, self._at, self._has_fallen = value, moment.at, False
        self.tick(moment.heard)

    def tick(self, now: float) -> None:
        if self._value != self._sent and now - self._sent_at >= self._interval:
            self._sent, self._sent_at = self._value, now
            self._emit(self._at, "meter", {"name": self._name, "value": self._value})
