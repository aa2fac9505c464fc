"""What all assets of a plant share: the crews, and who has booked them."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager

from slackwater.operational.core.layout import Layout, Layouts
from slackwater.operational.core.ledger import Booking, Ledger, bookings_of
from slackwater.operational.core.scheduling.needs import late_penalty
from slackwater.plant.definition import Plant
from slackwater.plant.times import DAY
from slackwater.results.schedule import Schedule, Stop


class Shop:
    """`ledger` always holds the stops of `schedules`, and `idle` none."""

    def __init__(self, plant: Plant, now: float, schedules: Mapping[str, Schedule]) -> None:
        self.plant, self.penalty, self.layouts = plant, late_penalty(plant), _layouts(plant)
        self.schedules = {name: schedules.get(name) or Schedule(asset=name) for name in plant.asset}
        self.idle = Ledger(plant.crews, plant.zone, now - DAY)
        self.rebook(now)

    def rebook(self, now: float) -> None:
        self.ledger = Ledger(self.plant.crews, self.plant.zone, now - DAY)
        self.ledger.book(bookings_of(stop for schedule in self.schedules.values() for stop in schedule.stops))

    def move_on(self, now: float) -> None:
        self.ledger.forget(now - DAY)
        self.idle.forget(now - DAY)

    @contextmanager
    def replacing(self, name: str) -> Iterator[None]:
        """Frees the asset's crews for a while, and then books whatever its schedule has become."""
        self.ledger.release(bookings_of(self.schedules[name].stops))
        try:
            yield
        finally:
            self.ledger.book(bookings_of(self.schedules[name].stops))

    def put(self, schedule: Schedule) -> None:
        with self.replacing(schedule.asset):
            self.schedules[schedule.asset] = schedule

    def overbooked(self, stop: Stop, now: float) -> list[Booking]:
        ahead = (booking._replace(start=max(booking.start, now)) for booking in bookings_of([stop]))
        return [b for b in ahead if b.start < b.end and self.ledger.roster[b.crew].shortage(b.start, b.end, 0)]

    def using(self, crew: str, start: float, end: float) -> Iterator[Stop]:
        """The stops that have people of the crew at some time in this span."""
        near = (s for schedule in self.schedules.values() for s in schedule.stops if s.start < end and s.end > start)
        return (s for s in near if any(b.crew == crew and b.start < end and b.end > start for b in bookings_of([s])))


def _layouts(plant: Plant) -> dict[str, Layouts]:
    """Assets with the same set-ups and jobs share theirs."""
    kinds: dict[object, Layouts] = {}
    known: dict[object, Layout] = {}
    found = {}
    for asset in plant.assets:
        works = ((j.id, j.cost, j.duration, j.setup, j.crew, j.people, j.after, j.may_pause) for j in asset.jobs)
        found[asset.id] = kinds.setdefault((asset.setups, *works), Layouts(asset, plant.crew, known))
    return found
