"""Dynamic grouping for one asset (thesis 7.3.2): a beam search that adds one stop at a time.

The most urgent need opens a stop in one of its best openings, and others join it where that beats waiting. As in
Wildeman, Dekker and Smit, "A dynamic policy for grouping maintenance activities", each task pays for its distance
from its best time. It is also credited with its long-run share of set-ups, so drafts that have come different ways
can be compared, and nothing is gained by pushing work past the horizon.
"""

import heapq
import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import count
from typing import NamedTuple

from slackwater.operational.core.layout import Spell
from slackwater.operational.core.scheduling.needs import Need, Pending
from slackwater.operational.core.scheduling.options import options_for
from slackwater.operational.core.scheduling.placing import Placer
from slackwater.operational.core.scheduling.visits import Taken, Visit, overlapping
from slackwater.right_of_way import give_way

_LEEWAY = 0.02
"""What a task may gain by its place within a stop, as a share of its worth."""


class Effort(NamedTuple):
    drafts: int
    """How many drafts the beam holds."""
    openings: int
    """How many openings the most urgent need tries."""
    groups: int
    """How many groups grow side by side in one opening."""


@dataclass(frozen=True, eq=False, slots=True)
class Draft:
    """Some of an asset's stops, and what is still to place."""

    pending: Pending
    visits: tuple[Visit, ...] = ()
    taken: tuple[Spell, ...] = ()
    cost: float = 0.0
    met: int = 0
    """How many needs its visits meet."""

    @property
    def left_out(self) -> list[Need]:
        """What must be placed, and is not."""
        return [need for need in self.pending if need and need.required]

    def taken_besides(self, visit: Visit) -> tuple[Spell, ...]:
        return tuple(span for span in self.taken if span != (visit.start, visit.end))


class _Rated(NamedTuple):
    draft: Draft
    alone: dict[Need, Visit]
    """The best visit of each required need that can still be placed."""
    worries: dict[Need, float]
    """What each required need will cost above the average, at the least."""


class Search:
    def __init__(self, placer: Placer, effort: Effort) -> None:
        self.placer, self._needs, self._effort = placer, placer.needs, effort
        self._options: dict[tuple[Need, int], list[Visit]] = {}
        self._together: dict[object, Visit | None] = {}
        """Both as if the asset had no other stop. Drafts share most of their needs, and seldom get in the way."""

    def add(self, draft: Draft, visit: Visit) -> Draft:
        """The draft with one more stop, which also renews all that its tasks cover."""
        give_way()
        placer, needs, pending, cost = self.placer, self._needs, list(draft.pending), visit.cost
        group = visit.needs
        for line in {line for need in group for line in needs.covers[need.line]} - {need.line for need in group}:
            if (need := pending[line]) and need.occurrence and need.occurrence.standing.done_at < visit.start:
                group += (need,)
                cost += placer.covering(need, visit.start + placer.task_of(need, group, visit.layout)[0])
        for need in group:
            end = visit.start + placer.task_of(need, group, visit.layout)[1]
            pending[need.line] = needs.after(need, end, covered=need.work.id not in visit.layout.tasks)
        visits = (*draft.visits, visit if group is visit.needs else visit._replace(needs=group, cost=cost))
        taken = tuple(sorted((*draft.taken, (visit.start, visit.end))))
        return Draft(tuple(pending), visits, taken, draft.cost + cost, draft.met + len(group))

    def total(self, draft: Draft) -> float:
        """The cost of a finished draft."""
        return draft.cost + sum(map(self._needs.leaving_out, draft.left_out))

    def finish(self, root: Draft) -> Draft:
        """The cheapest way found to place all that `root` leaves.

        Each round keeps the most promising drafts, and grows those of them that have met the fewest needs. A draft
        is made, and its next needs dated, only when an optimistic figure puts it among the best.
        """
        order = count()
        beam: list[tuple[float, int, _Rated | tuple[Draft, Visit]]] = [(0.0, next(order), self._rated(root))]
        while True:
            best: dict[object, tuple[float, int, _Rated]] = {}
            while beam and len(best) < self._effort.drafts:
                figure, turn, item = heapq.heappop(beam)
                if isinstance(item, _Rated):
                    best.setdefault((item.draft.pending, item.draft.taken[-1:]), (figure, turn, item))
                else:
                    rated = self._rated(self.add(*item))
                    heapq.heappush(beam, (rated.draft.cost + sum(rated.worries.values()), turn, rated))
            unfinished = [rated.draft.met for _, _, rated in best.values() if rated.alone]
            if not unfinished:
                return min((rated.draft for _, _, rated in best.values()), key=self.total)
            level = min(unfinished)
            beam = [entry for entry in beam if _met(entry[2]) > level]
            for figure, turn, rated in best.values():
                if rated.alone and rated.draft.met == level:
                    base = rated.draft.cost + sum(rated.worries.values())
                    beam += [(base + _net(v, rated), next(order), (rated.draft, v)) for v in self._next_visits(rated)]
                else:
                    beam.append((figure, turn, rated))
            heapq.heapify(beam)

    def _rated(self, draft: Draft) -> _Rated:
        alone, worries, price = {}, {}, self.placer.openings.price
        for need in draft.left_out:
            if options := self._options_of(need, draft.taken, 1):
                visit = alone[need] = options[0]
                share = need.cadence.share
                worries[need] = visit.cost - visit.layout.setup_cost + share - min(visit.lost * price, share)
            else:
                worries[need] = self._needs.leaving_out(need)
        return _Rated(draft, alone, worries)

    def _options_of(self, need: Need, taken: Taken, count: int) -> list[Visit]:
        give_way()
        if (options := self._options.get((need, count))) is None:
            options = self._options[need, count] = options_for(self.placer, need, (), count)
        for visit in options:
            if overlapping(taken, visit.start, visit.end):
                return options_for(self.placer, need, taken, count)
        return options

    def _joined(self, visit: Visit, need: Need, taken: Taken, late: list[Need]) -> Visit | None:
        group = (*visit.needs, need)
        key = group, visit.gap, *[each for each in late if each in group]
        if key not in self._together:
            self._together[key] = self.placer.together(group, visit.gap, (), late)
        larger = self._together[key]
        if larger and overlapping(taken, larger.start, larger.end):
            return self.placer.together(group, visit.gap, taken, late)
        return larger

    def _next_visits(self, rated: _Rated) -> Iterator[Visit]:
        """The most urgent need leads. So do those that want its opening too, in case they cannot share it."""
        alone, effort = rated.alone, self._effort
        late = [
            need for need, visit in alone.items() if need.is_late(visit.start + visit.layout.tasks[need.work.id].start)
        ]
        urgent = min(alone, key=lambda need: (_urgency(need, alone[need]), -need.penalty))
        leads, seen = [urgent], set()
        for lead in leads:
            for rank, option in enumerate(self._options_of(lead, rated.draft.taken, effort.openings) or [alone[lead]]):
                visits = self._groups(rated, option, late)
                for visit in visits:
                    if (key := (frozenset(visit.needs), visit.start)) not in seen:
                        seen.add(key)
                        yield visit
                if lead is urgent and rank == 0:
                    leads += self._crowded_out(rated, option, visits)[: effort.groups]

    def _crowded_out(self, rated: _Rated, option: Visit, visits: Iterable[Visit]) -> list[Need]:
        joined = {need for visit in visits for need in visit.needs}
        rivals = (
            n for n, v in rated.alone.items() if n not in joined and v.start < option.end and v.end > option.start
        )
        return sorted(rivals, key=lambda need: -need.penalty)

    def _groups(self, rated: _Rated, option: Visit, late: list[Need]) -> list[Visit]:
        """The lead alone, and ever larger groups around it."""
        found, growing, taken = [option], [option], rated.draft.taken
        for need, least, most in self._joiners(rated, option):
            give_way()
            grown = []
            for visit in growing:
                if least + self._more_setups(need, visit) >= most:
                    continue
                larger = self._joined(visit, need, taken, late)
                if larger and larger.cost - visit.cost < most:
                    grown.append(larger)
            found += grown
            if grown and self._effort.groups > 1:
                grown += sorted(growing, key=lambda visit: _net(visit, rated))
            growing = grown[: self._effort.groups] or growing
        return found

    def _joiners(self, rated: _Rated, option: Visit) -> list[tuple[Need, float, float]]:
        """The needs that may gain by joining, the likeliest first. With each, the least that joining costs before
        set-ups, and the most that it may cost."""
        needs, lead = self._needs, option.needs[0]
        last = min(option.gap.end, max(lead.due, option.end)) + option.layout.length
        time = option.start + option.layout.tasks[lead.work.id].start
        ranked = []
        for need in rated.draft.pending:
            if need is None or need is lead or need.earliest > last or need.due == math.inf:
                continue
            if not (alone := rated.alone.get(need)) and need.required:
                continue
            waiting = max(alone.cost, rated.worries[need]) if alone else 0.0
            joining = needs.timing(need, min(max(time, need.earliest), need.due)) - need.cadence.share
            if needs.has_covers:
                joining -= sum(n.work.cost + n.cadence.share for n in (need, lead) if self._covers_other(n, need, lead))
            if joining < waiting:
                least = -math.inf if needs.has_covers else joining - _LEEWAY * (need.work.cost + need.cadence.share)
                ranked.append((joining + self._more_setups(need, option) - waiting, need.line, need, least, waiting))
        return [entry[2:] for entry in sorted(ranked)]

    def _more_setups(self, need: Need, visit: Visit) -> float:
        paid = visit.layout.setups
        return sum([piece.what.cost for name, piece in self.placer.layout_of(need).setups.items() if name not in paid])

    def _covers_other(self, covered: Need, one: Need, other: Need) -> bool:
        return covered.line in self._needs.covers[(other if covered is one else one).line]


def _urgency(need: Need, alone: Visit) -> float:
    """A defect is best done soon, but can wait for company until it is due."""
    return alone.start if need.occurrence else max(alone.start, need.due - alone.layout.length)


def _net(visit: Visit, rated: _Rated) -> float:
    return visit.cost - sum(rated.worries.get(need, 0.0) for need in visit.needs)


def _met(item: _Rated | tuple[Draft, Visit]) -> float:
    if isinstance(item, _Rated):
        return item.draft.met if item.alone else math.inf
    return item[0].met + len(item[1].needs)
