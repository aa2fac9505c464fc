"""A plant's past, as its maintenance system recorded it."""

from typing import NamedTuple


class WorkOrder(NamedTuple):
    """One renewal of a part."""

    asset: str
    part: str
    at: float
    failed: bool
    """Otherwise the part was replaced while it still worked."""
