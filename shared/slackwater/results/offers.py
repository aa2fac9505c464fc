"""What is worth doing in a stop that is happening now."""

from slackwater.results.base import Result


class Offers(Result):
    """Its `alerts` hold the asset's open opportunity, if it has one."""
