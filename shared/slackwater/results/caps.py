"""What the availability service asks of the windows. It depends on plant state alone, never on the schedule."""

from slackwater.plant.jobs import Defect
from slackwater.results.base import Result
from slackwater.values import Value


class Cap(Value):
    """The job falls due at this age at the latest."""

    job: str
    age: float | None = None
    """None only where it is binding: no preventive work but what hard limits demand."""
    unit: str
    reason: str
    binding: bool = False
    """This model chooses the job's interval outright, in place of the two-stage policy."""


class Call(Value):
    """Work that is needed once, such as an adjustment after a quality shift. It gets a window, as a defect does."""

    work: Defect
    reason: str


class Caps(Result):
    caps: tuple[Cap, ...] = ()
    calls: tuple[Call, ...] = ()
