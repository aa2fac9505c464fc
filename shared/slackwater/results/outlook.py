"""What production can count on under the schedule."""

from slackwater.results.base import Result


class Outlook(Result):
    availability: float = 0.0
    """The expected share of the horizon in which the asset is neither failed nor in a stop."""
    standard_error: float = 0.0
    """Of `availability`, which is simulated."""
