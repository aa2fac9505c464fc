"""The people that the schedules leave free. Looking through a plant's stops takes as long as choosing an offer."""

import math
from collections.abc import Callable, Iterable, Iterator, Mapping

from slackwater.operational.core.ledger import Ledger, bookings_of
from slackwater.plant.definition import Plant
from slackwater.plant.times import HOUR
from slackwater.results.schedule import Schedule, Stop

_KEPT_SPANS = 32


class Workload:
    """For one set of schedules. It books their stops once for each span of whole hours that is asked about."""

    def __init__(self, plant: Plant, schedules: Mapping[str, Schedule]) -> None:
        self.plant, self.schedules = plant, schedules
        self._ledgers: dict[tuple[float, float], Ledger] = {}

    def ledger(self, start: float, end: float, asset: str, frees: Callable[[Stop], bool]) -> Ledger:
        """The caller's own, with all stops booked but those of one asset that `frees` picks."""
        span = start // HOUR * HOUR, math.ceil(end / HOUR) * HOUR
        if span not in self._ledgers:
            if len(self._ledgers) >= _KEPT_SPANS:
                self._ledgers.clear()
            booked = Ledger(self.plant.crews, self.plant.zone, span[0])
            booked.book(bookings_of(_stops_in(self.schedules.values(), *span)))
            self._ledgers[span] = booked
        ledger, own = self._ledgers[span].copy(), [self.schedules[asset]] if asset in self.schedules else []
        ledger.release(bookings_of(filter(frees, _stops_in(own, *span))))
        return ledger


def _stops_in(schedules: Iterable[Schedule], start: float, end: float) -> Iterator[Stop]:
    for schedule in schedules:
        for stop in schedule.stops:
            if stop.start >= end:
                break
            if stop.end > start:
                yield stop
