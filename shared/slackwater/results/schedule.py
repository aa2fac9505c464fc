"""What the operational service decides."""

from typing import Literal

from slackwater.plant.times import Time
from slackwater.plant.timetable import Entry
from slackwater.results.base import Result
from slackwater.values import Value


class Pause(Value):
    start: Time
    end: Time


class Task(Value):
    job: str
    start: Time
    end: Time
    crew: str = ""
    people: int = 0
    number: int = 0
    """Which occurrence of the job it is."""
    pauses: tuple[Pause, ...] = ()
    """Only a job that `may_pause` has any."""

    @property
    def spells(self) -> list[tuple[float, float]]:
        """When its people are at work."""
        times = [self.start, *(time for pause in self.pauses for time in (pause.start, pause.end)), self.end]
        return list(zip(times[::2], times[1::2], strict=True))


class SetupTask(Value):
    setup: str
    start: Time
    end: Time
    crew: str = ""
    people: int = 0


class Stop(Value):
    id: str
    asset: str
    start: Time
    end: Time
    windows: tuple[str, ...]
    late: bool = False
    tasks: tuple[Task, ...]
    setups: tuple[SetupTask, ...] = ()
    place: str = ""
    cost: float = 0.0
    """Of its jobs, its set-ups and the production that it takes."""
    lost_hours: float = 0.0
    pinned: bool = False
    reason: str = ""


class Unplaced(Value):
    window: str
    reason: str


class StopChange(Value):
    stop: str
    kind: Literal["added", "moved", "regrouped", "removed", "done"]
    jobs: tuple[str, ...]
    was: Time | None = None
    """Where the stop started before."""
    start: Time | None = None
    reason: str = ""


class Proposal(Value):
    """Moves of orders that would make room for maintenance. A `timetable` event that puts `moves` accepts it."""

    moves: tuple[Entry, ...]
    stops: tuple[Stop, ...]
    """The schedule that the moves allow."""
    saving: float = 0.0
    late_avoided: int = 0
    """How many fewer stops are late, and windows unplaced."""


class Schedule(Result):
    stops: tuple[Stop, ...] = ()
    unplaced: tuple[Unplaced, ...] = ()
    changes: tuple[StopChange, ...] = ()
    """Since the schedule before this one."""
    status: Literal["settled", "cut short"] = "settled"
    """Cut short: work is late, and the solver used up its effort before it had tried all ways to free a crew."""
    proposal: Proposal | None = None
