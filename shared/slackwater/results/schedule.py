"""What the operational service decides."""

from slackwater.plant.times import Time
from slackwater.results.base import Result
from slackwater.values import Value


class Task(Value):
    job: str
    start: Time
    end: Time
    crew: str = ""
    people: int = 0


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


class Schedule(Result):
    stops: tuple[Stop, ...] = ()
    unplaced: tuple[Unplaced, ...] = ()
