"""The inside of a stop: set-ups down the tree, then jobs, side by side as far as crews allow."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import UTC
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

from slackwater.operational.core.ledger import INSTANT, Booking, Ledger
from slackwater.plant.crews import Crew
from slackwater.plant.definition import Asset
from slackwater.plant.jobs import Job, Setup, Work
from slackwater.plant.times import LAST_TIME

Spell = tuple[float, float]

_KEPT_LAYOUTS = 4096


class Piece(NamedTuple):
    """A set-up or a job, timed from the start of its stop. It has several spells only if it pauses."""

    what: Setup | Work
    start: float
    end: float
    spells: tuple[Spell, ...]


@dataclass(frozen=True, eq=False)
class Layout:
    setups: Mapping[str, Piece]
    tasks: Mapping[str, Piece]

    @cached_property
    def length(self) -> float:
        return max(piece.end for piece in self.tasks.values())

    @cached_property
    def setup_cost(self) -> float:
        return sum(piece.what.cost for piece in self.setups.values())

    @cached_property
    def bookings(self) -> list[Booking]:
        pieces = (*self.setups.values(), *self.tasks.values())
        return [Booking(p.what.crew, *spell, p.what.people) for p in pieces if p.what.crew for spell in p.spells]

    @cached_property
    def crews(self) -> frozenset[str]:
        return frozenset(booking.crew for booking in self.bookings)

    @cached_property
    def demand(self) -> tuple[Booking, ...]:
        """The bookings added up, so that no two of one crew overlap."""
        return tuple(step for crew in sorted(self.crews) for step in _profile(crew, self.bookings))


def lay_out(
    asset: Asset, works: Sequence[Work], ledger: Ledger, start: float, until: float, in_place: Iterable[str] = ()
) -> Layout | None:
    """Starts each piece as soon as the pieces before it are done and its people are free. None if one cannot start.

    Works go in the order given, as far as `after` allows. Set-ups that are `in_place` take no time and cost nothing.
    """
    setups: dict[str, Piece] = {}
    tasks: dict[str, Piece] = {}
    booked: list[Booking] = []
    skipped = set(in_place)

    def place(what: Setup | Work, ready: float, into: dict[str, Piece]) -> bool:
        spells = _spells(what, ledger, start + ready, until)
        if spells and what.crew:
            bookings = [Booking(what.crew, *spell, what.people) for spell in spells]
            ledger.book(bookings)
            booked.extend(bookings)
        if timed := tuple((begin - start, end - start) for begin, end in spells):
            into[what.id] = Piece(what, timed[0][0], timed[-1][1], timed)
        return bool(spells)

    def end_of(pieces: Mapping[str, Piece], names: Iterable[str]) -> float:
        return max((pieces[name].end for name in names if name in pieces), default=0.0)

    try:
        for name in dict.fromkeys(name for work in works for name in asset.paths[work.setup] if name not in skipped):
            if not place(asset.setup[name], end_of(setups, asset.paths[name]), setups):
                return None
        for work in _in_order(works):
            if not place(work, max(end_of(setups, asset.paths[work.setup]), end_of(tasks, _after(work))), tasks):
                return None
        return Layout(setups, tasks)
    finally:
        ledger.release(booked)


class Layouts:
    """The layouts of one kind of asset for crews that are whole and always there. They hold at any start."""

    def __init__(self, asset: Asset, crews: Mapping[str, Crew]) -> None:
        self._asset, self._crews = asset, crews
        self._known: dict[object, Layout] = {}

    def of(self, works: Sequence[Work], *, narrow: bool = False, in_place: tuple[str, ...] = ()) -> Layout:
        """A `narrow` layout uses no more of a crew at once than its largest piece needs."""
        key = frozenset([work.id if isinstance(work, Job) else work for work in works]), narrow, in_place
        if (layout := self._known.get(key)) is None:
            if len(self._known) >= _KEPT_LAYOUTS:
                self._known.clear()
            layout = self._known[key] = self._build(works, narrow, in_place)
        return layout

    def _build(self, works: Sequence[Work], narrow: bool, in_place: tuple[str, ...]) -> Layout:
        asset = self._asset
        sizes: dict[str, int] = {}
        for work in works:
            for what in (work, *(asset.setup[name] for name in asset.paths[work.setup])):
                if what.crew:
                    whole = 1 if narrow else self._crews[what.crew].size
                    sizes[what.crew] = max(sizes.get(what.crew, 0), what.people, whole)
        ledger = Ledger((Crew.model_construct(id=crew, size=size) for crew, size in sizes.items()), UTC, 0.0)

        def soonest_ready_then_longest(work: Work) -> tuple[float, float, str]:
            return sum(asset.setup[name].duration for name in asset.paths[work.setup]), -work.duration, work.id

        layout = lay_out(asset, sorted(works, key=soonest_ready_then_longest), ledger, 0.0, LAST_TIME, in_place)
        assert layout is not None
        return layout


def _spells(what: Setup | Work, ledger: Ledger, ready: float, until: float) -> list[Spell]:
    if not what.crew or not what.duration:
        return [(ready, ready + what.duration)]
    start = ledger.earliest([Booking(what.crew, 0.0, what.duration, what.people)], ready, ready)
    if start is None and isinstance(what, Work) and what.may_pause:
        return _paused(what.duration, what.people, ledger.roster[what.crew].steps(ready, until))
    start = ledger.earliest([Booking(what.crew, 0.0, what.duration, what.people)], ready, until)
    return [] if start is None else [(start, start + what.duration)]


def _paused(left: float, people: int, steps: Iterable[tuple[float, float, int]]) -> list[Spell]:
    spells: list[Spell] = []
    for start, end, free in steps:
        if free >= people:
            worked = min(end - start, left)
            spells.append((spells.pop()[0] if spells and spells[-1][1] == start else start, start + worked))
            if (left := left - worked) < INSTANT:
                return spells
    return []


def _after(work: Work) -> tuple[str, ...]:
    return work.after if isinstance(work, Job) else ()


def _in_order(works: Sequence[Work]) -> Iterator[Work]:
    waiting = {work.id: work for work in works}
    while waiting:
        ready = (work for work in waiting.values() if waiting.keys().isdisjoint(_after(work)))
        yield waiting.pop(next(ready, next(iter(waiting.values()))).id)


def _profile(crew: str, bookings: Iterable[Booking]) -> Iterator[Booking]:
    changes: Counter[float] = Counter()
    for booking in bookings:
        if booking.crew == crew:
            changes[booking.start] += booking.people
            changes[booking.end] -= booking.people
    people = 0
    for start, end in pairwise(sorted(time for time, change in changes.items() if change)):
        if people := people + changes[start]:
            yield Booking(crew, start, end, people)
