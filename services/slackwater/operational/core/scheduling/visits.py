"""A stop while it is being planned."""

from bisect import bisect_left
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from slackwater.operational.core.layout import Layout, Spell
from slackwater.operational.core.ledger import INSTANT, Booking
from slackwater.operational.core.scheduling.needs import Need
from slackwater.plant.timetable import Gap

Taken = Sequence[Spell]
"""The asset's other stops, in order."""


class Visit(NamedTuple):
    cost: float
    """Set-ups, lost production, and for each need its timing and moving less its share."""
    start: float
    end: float
    needs: tuple[Need, ...]
    """One that has no task in the layout is covered by one that has."""
    layout: Layout
    gap: Gap
    lost: float

    @property
    def bookings(self) -> list[Booking]:
        return [Booking(crew, self.start + a, self.start + b, people) for crew, a, b, people in self.layout.bookings]


def overlapping(taken: Taken, start: float, end: float) -> Spell | None:
    i = bisect_left(taken, (end - INSTANT,)) - 1
    return taken[i] if i >= 0 and taken[i][1] > start + INSTANT else None


def cheapest(visits: Iterable[Visit | None]) -> Visit | None:
    best = None
    for visit in visits:
        if visit and (best is None or (visit.cost, visit.start) < (best.cost, best.start)):
            best = visit
    return best
