"""What the strategic service decides."""

from slackwater.lifetimes import Distribution
from slackwater.results.base import Result
from slackwater.values import Value


class Package(Value):
    jobs: tuple[str, ...]
    frequency: float
    """In the live plan, occurrences in a calendar day."""


class FittedLife(Value):
    """The plant file's lifetime refined by history, in the same unit."""

    job: str
    life: Distribution
    unit: str


class Packages(Result):
    packages: tuple[Package, ...] = ()
    cost_rate: float = 0.0
    lower_bound: float = 0.0
    lives: tuple[FittedLife, ...] = ()
    """For the jobs whose history has changed their lifetime."""
