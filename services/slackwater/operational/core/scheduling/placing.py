"""Finds a start for a group of needs in an opening, and prices the visit."""

import math
from collections.abc import Iterable, Iterator, Sequence
from copy import copy

from slackwater.operational.core.layout import Layout, Layouts, Spell, lay_out
from slackwater.operational.core.ledger import INSTANT, Booking, Ledger
from slackwater.operational.core.scheduling.needs import Need, Needs
from slackwater.operational.core.scheduling.openings import Openings
from slackwater.operational.core.scheduling.visits import Taken, Visit, cheapest, overlapping
from slackwater.plant.definition import Asset
from slackwater.plant.times import DAY, MINUTE
from slackwater.plant.timetable import Gap

_STRETCHED_TRIES = 12


class Placer:
    def __init__(self, asset: Asset, needs: Needs, openings: Openings, layouts: Layouts, ledger: Ledger) -> None:
        self.asset, self.needs, self.openings, self.layouts, self.ledger = asset, needs, openings, layouts, ledger
        self._alone = [layouts.of([need.work]) for need in needs.first if need]

    def using(self, ledger: Ledger) -> "Placer":
        other = copy(self)
        other.ledger = ledger
        return other

    def layout_of(self, need: Need) -> Layout:
        return self._alone[need.line]

    def task_of(self, need: Need, group: Iterable[Need], layout: Layout) -> Spell:
        """When the need is met, from the start of the stop: by its own task, or by the one that covers it."""
        piece = layout.tasks.get(need.work.id)
        if piece is None:
            covering = (other.work.id for other in group if need.line in self.needs.covers[other.line])
            piece = next(layout.tasks[name] for name in covering if name in layout.tasks)
        return piece.start, piece.end

    def with_tasks(self, group: Sequence[Need]) -> Sequence[Need]:
        """Those that no other in the group covers."""
        if not self.needs.has_covers:
            return group
        covered = {line for need in group for line in self.needs.covers[need.line]}
        return [need for need in group if need.line not in covered] or group[:1]

    def visit(self, group: tuple[Need, ...], layout: Layout, start: float, gap: Gap) -> Visit:
        needs, tasks, end = self.needs, layout.tasks, start + layout.length
        lost = self.openings.lost(start, end) if self.openings.may_overrun else 0.0
        cost = layout.setup_cost + lost * self.openings.price
        for need in group:
            if piece := tasks.get(need.work.id):
                cost += needs.timing(need, start + piece.start) + needs.moving(need, start) - need.cadence.share
            else:
                cost += self.covering(need, start + self.task_of(need, group, layout)[0])
        return Visit(cost, start, end, group, layout, gap, lost)

    def covering(self, need: Need, start: float) -> float:
        """What it costs to have the need met then by other work, which spares its own task."""
        return self.needs.timing(need, start) - need.cadence.share - need.work.cost

    def together(self, group: tuple[Need, ...], gap: Gap, taken: Taken, late: Sequence[Need] = ()) -> Visit | None:
        """The group's cheapest visit in the opening. Only the needs in `late` may be late."""
        works = [need.work for need in self.with_tasks(group)]
        wide = self.layouts.of(works) if len(group) > 1 else self._alone[group[0].line]
        too_long = not self.openings.may_overrun and wide.length > gap.end - gap.start + INSTANT
        if too_long or not self.openings.reached(wide, gap.place):
            return None
        visit = self._fitted(group, wide, gap, taken, late)
        if visit is None and len(works) > 1 and (narrow := self.layouts.of(works, narrow=True)).length > wide.length:
            visit = self._fitted(group, narrow, gap, taken, late)
        if (len(group) == 1 and len(wide.crews) > 1 and visit is None) or any(work.may_pause for work in works):
            visit = cheapest([visit, self._stretched(group, wide, gap, taken, late)])
        return visit

    def exactly(self, group: tuple[Need, ...], start: float, taken: Taken) -> Visit | None:
        """The group's visit at this very start, on time or not. None if that is impossible."""
        gap = self.openings.at(start)
        if gap is None:
            return None
        works = [need.work for need in self.with_tasks(group)]
        for narrow in (False, True):
            layout = self.layouts.of(works, narrow=narrow)
            if self.ledger.allows(layout.demand, start):
                return self._if_allowed(group, layout, start, gap, taken)
        return self._laid_out_at(group, start, gap, taken)

    def range_of(self, group: Sequence[Need], layout: Layout, late: Sequence[Need]) -> tuple[float, float, set[float]]:
        """The first and last start that the needs allow, and the starts worth aiming at."""
        first, last, targets = self.openings.not_before, math.inf, []
        for need in group:
            piece = layout.tasks.get(need.work.id)
            offset = piece.start if piece else self.task_of(need, group, layout)[0]
            if piece and need.earliest - offset > first:
                first = need.earliest - offset
            latest = max(self.needs.horizon_end, need.due) if need in late else need.due - offset
            if latest < last:
                last = latest
            targets.append(need.target - offset)
        aims = {targets[0], sum(targets) / len(targets)}
        return first, last, aims if group[0].planned is None else {*aims, group[0].planned}

    def _fitted(
        self, group: tuple[Need, ...], layout: Layout, gap: Gap, taken: Taken, late: Sequence[Need]
    ) -> Visit | None:
        first, last, aims = self.range_of(group, layout, late)
        for low, high in self.openings.starts(gap, layout.length):
            low, high = max(low, first), min(high, last)
            if low > high + INSTANT:
                continue
            starts: set[float | None] = set()
            for aim in {
                aim if aim == group[0].planned and low <= aim <= high else _tidy(aim, low, high) for aim in aims
            }:
                starts.add(before := self._latest(layout.demand, layout.length, taken, low, aim))
                if before != aim and aim < high:
                    starts.add(self._earliest(layout.demand, layout.length, taken, aim, high))
            if visit := cheapest([self.visit(group, layout, start, gap) for start in starts if start is not None]):
                return visit
        return None

    def _latest(self, demand: Sequence[Booking], length: float, taken: Taken, low: float, high: float) -> float | None:
        start = self.ledger.latest(demand, low, high)
        while start is not None and (other := overlapping(taken, start, start + length)):
            start = self.ledger.latest(demand, low, other[0] - length)
        return start

    def _earliest(
        self, demand: Sequence[Booking], length: float, taken: Taken, low: float, high: float
    ) -> float | None:
        start = self.ledger.earliest(demand, low, high)
        while start is not None and (other := overlapping(taken, start, start + length)):
            start = self.ledger.earliest(demand, other[1], high)
        return start

    def _stretched(
        self, group: tuple[Need, ...], layout: Layout, gap: Gap, taken: Taken, late: Sequence[Need]
    ) -> Visit | None:
        """For work that pauses, or waits for the next crew's shift: laid out afresh from each likely start."""
        first, last, _ = self.range_of(group, layout, late)
        first, last = max(first, gap.start), min(last, gap.end)
        aim = min(max(group[0].target, first), last)
        starts = sorted(self._openers(layout, first, last, aim), key=lambda start: abs(start - aim))
        visits = (self._laid_out_at(group, start, gap, taken) for start in starts[:_STRETCHED_TRIES])
        return cheapest([visit for visit in visits if visit and all(need in late for need in self.late_in(visit))])

    def _openers(self, layout: Layout, first: float, last: float, aim: float) -> Iterator[float]:
        """Starts at which the first piece that takes people begins with a free spell of theirs, or ends with one."""
        if first <= last and layout.bookings:
            crew, begins, ends, people = min(layout.bookings, key=lambda booking: booking.start)
            first, last = max(first, aim - 14 * DAY), min(last, aim + 14 * DAY)
            for start, end, free in self.ledger.roster[crew].steps(first + begins, last + ends):
                if free >= people:
                    yield from (t for t in {start - begins, max(end - ends, start - begins)} if t <= last)

    def _laid_out_at(self, group: tuple[Need, ...], start: float, gap: Gap, taken: Taken) -> Visit | None:
        works = [need.work for need in sorted(self.with_tasks(group), key=lambda need: need.due)]
        until = start + 7 * DAY + 10 * sum(work.duration for work in works)
        layout = lay_out(self.asset, works, self.ledger, start, until)
        if layout is None or min(piece.start for piece in (*layout.setups.values(), *layout.tasks.values())) > 0:
            return None
        return self._if_allowed(group, layout, start, gap, taken)

    def _if_allowed(
        self, group: tuple[Need, ...], layout: Layout, start: float, gap: Gap, taken: Taken
    ) -> Visit | None:
        openings, end = self.openings, start + layout.length
        allowed = (
            start >= openings.not_before - INSTANT
            and openings.holds(gap, start, end)
            and openings.reached(layout, gap.place)
            and not overlapping(taken, start, end)
            and all(start + layout.tasks[n.work.id].start >= n.earliest - INSTANT for n in self.with_tasks(group))
        )
        return self.visit(group, layout, start, gap) if allowed else None

    def late_in(self, visit: Visit) -> list[Need]:
        return [n for n in visit.needs if n.is_late(visit.start + self.task_of(n, visit.needs, visit.layout)[0])]


def _tidy(aim: float, low: float, high: float) -> float:
    """The whole minute nearest before `aim` within the range, or failing that any time within it."""
    start = min(aim, high) // MINUTE * MINUTE
    return start if start >= low else min(math.ceil(low / MINUTE) * MINUTE, max(low, high))
