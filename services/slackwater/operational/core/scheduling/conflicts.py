"""Settles crew conflicts. Assets book crews first come, first served, so a later one may be left late or dear.

The stops in its way then contend with it for the crews. Every asset that is touched is planned again along the
outcome, which keeps all its limits, and the result stands only if it costs less in all.
"""

import math
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from slackwater.operational.core.ledger import Booking, bookings_of
from slackwater.operational.core.scheduling.commitments import Wish
from slackwater.operational.core.scheduling.contest import Contender, share_out
from slackwater.operational.core.scheduling.needs import Need
from slackwater.operational.core.scheduling.options import options_for
from slackwater.operational.core.scheduling.placing import Placer
from slackwater.operational.core.scheduling.planning import AssetPlanner
from slackwater.operational.core.scheduling.search import Draft
from slackwater.operational.core.scheduling.shop import Shop
from slackwater.operational.core.scheduling.visits import Visit, cheapest, overlapping
from slackwater.plant.times import MINUTE

_CONTENDERS = 12
_STARTS_IN_A_GAP = 12
_STARTS = 36
_WORTH_A_CONTEST = 0.1
"""As a share of what the stop costs."""


def held_up(planner: AssetPlanner, draft: Draft, *, every_stop: bool) -> list[Visit]:
    """The visits that the asset would rather have, were the crews free. Unless `every_stop`, only for work that is
    late, unplaced or takes production."""
    placer, free = planner.placer, planner.unhindered
    wanted = [visit for need in draft.left_out for visit in options_for(free, need, draft.taken, 1)]
    for visit in draft.visits[len(planner.root.visits) :]:
        late = placer.late_in(visit)
        if visit.layout.crews and (every_stop or visit.lost or late):
            taken = draft.taken_besides(visit)
            options = options_for(free, (late or visit.needs)[0], taken, 2)
            better = cheapest(free.together(visit.needs, each.gap, taken, free.late_in(each)) for each in options)
            spent = visit.layout.setup_cost + sum(need.work.cost for need in visit.needs)
            if better and visit.cost - better.cost > _WORTH_A_CONTEST * spent:
                wanted.append(better)
            elif late and options and options[0].start < visit.start:
                wanted.append(options[0])
    return [visit for visit in wanted if not placer.ledger.allows(visit.layout.demand, visit.start)]


def second_choices(planner: AssetPlanner, draft: Draft, rank: int) -> list[Visit]:
    """For work that is still late or unplaced, the opening of that rank (0 is the best), if only the crews bar it."""
    placer, free, wanted = planner.placer, planner.unhindered, []
    behind = [(need, draft.taken) for need in draft.left_out]
    for visit in draft.visits[len(planner.root.visits) :]:
        behind += [(need, draft.taken_besides(visit)) for need in placer.late_in(visit)[:1]]
    for need, taken in behind:
        wanted += options_for(free, need, taken, rank + 1)[rank:]
    return [v for v in wanted if not free.late_in(v) and not placer.ledger.allows(v.layout.demand, v.start)]


class _Party(NamedTuple):
    planner: AssetPlanner
    draft: Draft

    @property
    def cost(self) -> float:
        return self.planner.search.total(self.draft)


class Settlement:
    def __init__(self, shop: Shop, planner_of: Callable[[str], AssetPlanner]) -> None:
        self._shop, self._planner_of = shop, planner_of
        self._parties: dict[str, _Party] = {}
        self._contenders: list[Contender] = []
        self._given_up: defaultdict[str, list[Visit]] = defaultdict(list)
        self._seen: set[str] = set()
        self.proven = True

    def settle(self, name: str, wanted: Sequence[Visit], planner: AssetPlanner, draft: Draft) -> dict[str, Draft]:
        """The new drafts of the assets whose schedules have changed."""
        self._parties[name] = _Party(planner, draft)
        for visit in wanted[: _CONTENDERS // 3]:
            self._enter(name, visit)
        self._gather(starts=3)
        self._gather(starts=_STARTS)
        if len(self._given_up) < 2:
            return {}
        before = {name: self._shop.schedules[name] for name in self._given_up}
        after = self._replanned(self._contest())
        if sum(party.cost for party in after.values()) < sum(self._parties[name].cost for name in before) - 1e-6:
            return {name: party.draft for name, party in after.items()}
        for schedule in before.values():
            self._shop.put(schedule)
        return {}

    def _enter(self, name: str, visit: Visit) -> None:
        planner, draft = self._parties[name]
        present = [other for other in draft.visits if not set(other.needs).isdisjoint(visit.needs)]
        if not any(other in self._given_up[name] for other in present):
            self._given_up[name] += present
            taken = sorted((other.start, other.end) for other in draft.visits if other not in present)
            visits = _alternatives(planner, visit, taken)
            forfeit = max(other.cost for other in visits) + max(need.penalty for need in visit.needs)
            self._contenders.append(Contender(name, visits, forfeit))

    def _gather(self, starts: int) -> None:
        """While there is room, adds the stops that bar a contender's first starts, and then those that bar theirs."""
        for contender in self._contenders:
            for crew, start, end, _ in (b for v in contender.visits[:starts] for b in v.bookings):
                for stop in [stop for stop in self._shop.using(crew, start, end) if stop.id not in self._seen][:4]:
                    if len(self._contenders) >= _CONTENDERS:
                        return
                    self._seen.add(stop.id)
                    planner, draft = self._party(stop.asset)
                    for visit in draft.visits[len(planner.root.visits) :]:
                        if visit.start == stop.start:
                            self._enter(stop.asset, visit)

    def _party(self, name: str) -> _Party:
        if name not in self._parties:
            with self._shop.replacing(name):
                planner = self._planner_of(name)
                self._parties[name] = _Party(planner, planner.along(map(Wish.of, self._shop.schedules[name].stops)))
        return self._parties[name]

    def _contest(self) -> dict[str, list[Visit | None]]:
        ledger = self._shop.ledger
        freed = [booking for visits in self._given_up.values() for visit in visits for booking in visit.bookings]
        ledger.release(freed)
        contenders = [
            c._replace(visits=[v for v in c.visits if ledger.allows(v.layout.demand, v.start)])
            for c in self._contenders
        ]
        visits, self.proven = share_out(contenders, ledger)
        ledger.book(freed)
        won = defaultdict(list)
        for contender, visit in zip(contenders, visits, strict=True):
            won[contender.asset].append(visit)
        return won

    def _replanned(self, won: dict[str, list[Visit | None]]) -> dict[str, _Party]:
        """Books what each asset has won or kept, and then plans each in turn, the losers last."""
        shop, after = self._shop, {}
        held: dict[str, list[Visit]] = {}
        for name, visits in won.items():
            kept = [visit for visit in self._parties[name].draft.visits if visit not in self._given_up[name]]
            held[name] = sorted([*kept, *filter(None, visits)], key=lambda visit: visit.start)
            shop.ledger.release(bookings_of(shop.schedules[name].stops))
            shop.ledger.book(_bookings(held[name]))
        for name in sorted(won, key=lambda name: None in won[name]):
            shop.ledger.release(_bookings(held[name]))
            planner = self._planner_of(name)
            wishes = (Wish(tuple((n.work.id, n.number) for n in v.needs), v.start, False) for v in held[name])
            draft = min(planner.along(wishes), planner.fresh(), key=planner.search.total)
            shop.schedules[name] = planner.schedule(draft)
            shop.ledger.book(bookings_of(shop.schedules[name].stops))
            after[name] = _Party(planner, draft)
        return after


def _bookings(visits: Sequence[Visit]) -> Iterator[Booking]:
    return (booking for visit in visits for booking in visit.bookings)


def _alternatives(planner: AssetPlanner, visit: Visit, taken: Sequence[tuple[float, float]]) -> list[Visit]:
    """The visit itself, the same work where the crews are free now, and then on a grid in the gaps around it."""
    free, late = planner.unhindered, planner.placer.late_in(visit)
    escapes = (
        planner.placer.together(visit.needs, o.gap, taken, late)
        for o in options_for(planner.placer, visit.needs[0], taken, 3)
    )
    found = {other.start: other for other in (visit, *escapes) if other}
    for other in _on_a_grid(free, visit, late):
        if len(found) == _STARTS:
            break
        if not overlapping(taken, other.start, other.end):
            found.setdefault(other.start, other)
    return list(found.values())


def _on_a_grid(free: Placer, visit: Visit, late: Sequence[Need]) -> Iterator[Visit]:
    layout = visit.layout
    if any(len(piece.spells) > 1 for piece in layout.tasks.values()):
        return
    first, last, _ = free.range_of(visit.needs, layout, late)
    step = max(
        math.gcd(*(round(time) for booking in layout.demand for time in booking[1:3])), layout.length / 6, MINUTE
    )
    gaps = (gap for gap in free.openings.usable(layout) if gap.end > first and gap.start <= last)
    for gap in sorted(gaps, key=lambda gap: max(gap.start - visit.start, visit.start - gap.end)):
        low, high = free.openings.starts(gap, layout.length)[0]
        low, high = max(low, first), min(high, last)
        best = free.together(visit.needs, gap, (), late)
        if best and low <= high:
            grid = (best.start + side * k * step for k in range(_STARTS_IN_A_GAP) for side in (-1, 1))
            starts = [*dict.fromkeys(start for start in grid if low <= start <= high)][:_STARTS_IN_A_GAP]
            for start in (*starts, *([low] if best.start - low < _STARTS_IN_A_GAP * step else [])):
                if free.ledger.allows(layout.demand, start):
                    yield free.visit(visit.needs, layout, start, gap)
