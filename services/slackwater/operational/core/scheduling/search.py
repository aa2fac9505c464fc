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
from slackwater.operational.core.scheduling.placing import Placer, Visit, overlapping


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


class _Rated(NamedTuple):
    draft: Draft
    alone: dict[Need, Visit]
    """The best visit of each required need that can still be placed."""
    worries: dict[Need, float]
    """What each required need will cost above the average, at the least."""


class Search:
    def __init__(self, placer: Placer, effort: Effort) -> None:
        self.placer, self._needs, self._effort = placer, placer.needs, effort
        self._alone: dict[Need, Visit | None] = {}

    def add(self, draft: Draft, visit: Visit) -> Draft:
        """The draft with one more stop, which also renews all that its tasks cover."""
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
        return draft.cost + sum(self._needs.leaving_out(need) for need in draft.pending if need and need.required)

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
        for need in draft.pending:
            if need and need.required:
                if visit := self._best_alone(need, draft.taken):
                    alone[need], share = visit, need.cadence.share
                    worries[need] = visit.cost - visit.layout.setup_cost + share - min(visit.lost * price, share)
                else:
                    worries[need] = self._needs.leaving_out(need)
        return _Rated(draft, alone, worries)

    def _best_alone(self, need: Need, taken: tuple[Spell, ...]) -> Visit | None:
        if need not in self._alone:
            self._alone[need] = next(iter(self.placer.options(need, (), 1)), None)
        visit = self._alone[need]
        if visit and overlapping(taken, visit.start, visit.end):
            return next(iter(self.placer.options(need, taken, 1)), None)
        return visit

    def _next_visits(self, rated: _Rated) -> Iterator[Visit]:
        """The most urgent need leads. So do those that want its opening too, in case they cannot share it."""
        alone, effort = rated.alone, self._effort
        late = [
            need for need, visit in alone.items() if need.is_late(visit.start + visit.layout.tasks[need.work.id].start)
        ]
        urgent = min(alone, key=lambda need: (_urgency(need, alone[need]), -need.penalty))
        leads, seen = [urgent], set()
        for lead in leads:
            options = self.placer.options(lead, rated.draft.taken, effort.openings) if effort.openings > 1 else []
            for rank, option in enumerate(options or [alone[lead]]):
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
        for need, most in self._joiners(rated, option):
            grown = []
            for visit in growing:
                larger = self.placer.together((*visit.needs, need), option.gap, taken, late)
                if larger and larger.cost - visit.cost < most:
                    grown.append(larger)
            found += grown
            if grown and self._effort.groups > 1:
                grown += sorted(growing, key=lambda visit: _net(visit, rated))
            growing = grown[: self._effort.groups] or growing
        return found

    def _joiners(self, rated: _Rated, option: Visit) -> list[tuple[Need, float]]:
        """The needs that may gain by joining, the likeliest first, each with the most that joining may cost."""
        needs, placer, lead = self._needs, self.placer, option.needs[0]
        last = min(option.gap.end, max(lead.due, option.end))
        time = option.start + option.layout.tasks[lead.work.id].start
        ranked = []
        for need in rated.draft.pending:
            if need is None or need is lead or need.earliest > last + option.layout.length or need.due == math.inf:
                continue
            share, alone = need.cadence.share, rated.alone.get(need)
            waiting = max(alone.cost, rated.worries[need]) if alone else 0.0
            spared = sum(n.work.cost + n.cadence.share for n in (need, lead) if self._covers_other(n, need, lead))
            joining = needs.timing(need, min(max(time, need.earliest), need.due)) - share - spared
            if joining < waiting and (alone or not need.required):
                own_setups = (
                    p.what.cost for name, p in placer.layout_of(need).setups.items() if name not in option.layout.setups
                )
                ranked.append((joining + sum(own_setups) - waiting, need.line, need, waiting))
        return [(need, waiting) for _, _, need, waiting in sorted(ranked)]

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
