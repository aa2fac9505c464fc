"""What a new schedule takes over: stops that have started, pins, frozen stops, and all else that still holds."""

import math
from collections import defaultdict
from collections.abc import Container, Iterable, Sequence
from typing import NamedTuple, Self

from slackwater.operational.core.layout import Layout, Piece, lay_out
from slackwater.operational.core.scheduling.needs import Need
from slackwater.operational.core.scheduling.options import options_for
from slackwater.operational.core.scheduling.placing import Placer
from slackwater.operational.core.scheduling.search import Draft, Search
from slackwater.operational.core.scheduling.visits import Visit, cheapest
from slackwater.plant.history import Pinned, Stoppage
from slackwater.plant.state import AssetState
from slackwater.plant.times import DAY, HOUR
from slackwater.results.schedule import Stop


class Wish(NamedTuple):
    """A stop to have if it can be had. Its tasks are jobs, each with the number of its occurrence."""

    tasks: tuple[tuple[str, int], ...]
    start: float
    late: bool

    @classmethod
    def of(cls, stop: Stop) -> Self:
        return cls(tuple((task.job, task.number) for task in stop.tasks), stop.start, stop.late)


def committed(search: Search, asset: AssetState, before: Sequence[Stop], now: float, freeze: float) -> Draft:
    """The stops that the search may not touch. A pin overrules a stop that has started or is frozen."""
    placer, pins = search.placer, asset.history.pins
    pinned = {job for pin in pins for job in pin.jobs}
    draft = Draft(placer.needs.first)
    for stop in before:
        if (
            has_started(stop, asset, now)
            and not stop.pinned
            and (group := _needs_of(placer, draft, Wish.of(stop), pinned))
        ):
            draft = search.add(draft, _under_way(placer, group, stop))
    by_start: defaultdict[float, list[Pinned]] = defaultdict(list)
    for pin in pins:
        by_start[pin.start].append(pin)
    for start in sorted(by_start):
        if visit := _pinned(placer, asset, draft, by_start[start], now):
            draft = search.add(draft, visit)
    for stop in before:
        if now <= stop.start < now + freeze and (group := _needs_of(placer, draft, Wish.of(stop))):
            visit = placer.exactly(group, stop.start, draft.taken)
            if visit and (stop.late or not placer.late_in(visit)):
                draft = search.add(draft, visit)
    return draft


def following(search: Search, draft: Draft, wishes: Iterable[Wish]) -> Draft:
    """The draft with each stop that is wished for, or the same work as near as it can be, for as long as that works."""
    placer = search.placer
    for wish in wishes:
        if group := _needs_of(placer, draft, wish):
            visit = placer.exactly(group, wish.start, draft.taken)
            if visit is None or (placer.late_in(visit) and not wish.late):
                options = options_for(placer, group[0], draft.taken, 3)
                visit = cheapest(
                    placer.together(group, each.gap, draft.taken, placer.late_in(each)) for each in options
                )
            if visit is None:
                break
            draft = search.add(draft, visit)
    return draft


def has_started(stop: Stop, asset: AssetState, now: float) -> bool:
    """A stop whose time came during a failure has not."""
    stoppage = asset.history.stoppage_at(now)
    held_up = stoppage is not None and stoppage.cause == "failure" and stoppage.start <= stop.start
    return stop.start < now <= stop.end and not held_up


def _needs_of(placer: Placer, draft: Draft, wish: Wish, but: Container[str] = ()) -> tuple[Need, ...]:
    """Those of the wish's tasks that are pending, the most urgent first."""
    lines = placer.needs.line
    found = ((number, draft.pending[lines[job]]) for job, number in wish.tasks if job in lines and job not in but)
    return tuple(sorted((need for number, need in found if need and need.number == number), key=lambda n: n.target))


def _under_way(placer: Placer, group: tuple[Need, ...], stop: Stop) -> Visit:
    """The stop as it was planned, less the tasks that are reported done."""
    works, known, start = {need.work.id: need.work for need in group}, placer.asset.setup, stop.start
    setups = {
        s.setup: Piece(known[s.setup], s.start - start, s.end - start, ((s.start - start, s.end - start),))
        for s in stop.setups
        if s.setup in known
    }
    tasks = {
        t.job: Piece(works[t.job], t.start - start, t.end - start, tuple((a - start, b - start) for a, b in t.spells))
        for t in stop.tasks
        if t.job in works
    }
    visit = placer.visit(group, Layout(setups, tasks), start, placer.openings.anywhere._replace(place=stop.place))
    return visit._replace(end=stop.end, lost=stop.lost_hours * HOUR)


def _pinned(placer: Placer, asset: AssetState, draft: Draft, pins: Sequence[Pinned], now: float) -> Visit | None:
    """A pin stands whatever the timetable and crews say. An accepted offer lapses when its time has passed."""
    start, lines = pins[0].start, placer.needs.line
    group = tuple(need for pin in pins for job in pin.jobs if job in lines and (need := draft.pending[lines[job]]))
    if not group:
        return None
    offered = any(pin.opportunity for pin in pins)
    stoppage = asset.history.stoppage_at(start) if offered else None
    layout = _pinned_layout(placer, group, start, stoppage)
    if offered and start + layout.length < now:
        return None
    visit = placer.visit(group, layout, start, placer.openings.around(start))
    free_until = max(min(stoppage.expected_end or math.inf, visit.end), start) if stoppage else start
    lost = placer.openings.lost(free_until, visit.end)
    visit = visit._replace(lost=lost, cost=visit.cost + (lost - visit.lost) * placer.openings.price)
    return visit if offered else _with_company(placer, asset, draft, visit)


def _pinned_layout(placer: Placer, group: Sequence[Need], start: float, stoppage: Stoppage | None) -> Layout:
    """The usual layout, unless the people who are free can do the work another way. A repair's set-ups are in place."""
    asset, works = placer.asset, [need.work for need in placer.with_tasks(group)]
    in_place = tuple(name for job in (stoppage.jobs if stoppage else ()) for name in asset.paths[asset.job[job].setup])
    usual = placer.layouts.of(works, in_place=in_place)
    if placer.ledger.allows(usual.demand, start):
        return usual
    if stoppage is None and not any(work.may_pause for work in works):
        return usual
    return lay_out(asset, works, placer.ledger, start, start + 7 * DAY + 10 * usual.length, in_place) or usual


def _with_company(placer: Placer, asset: AssetState, draft: Draft, visit: Visit) -> Visit:
    """Other work joins a pinned stop where that pays, and breaks no rule."""
    pinned = {job for pin in asset.history.pins for job in pin.jobs}
    for need in sorted((need for need in draft.pending if need and need.work.id not in pinned), key=lambda n: n.due):
        larger = placer.exactly((*visit.needs, need), visit.start, draft.taken) if need.due < math.inf else None
        if larger and placer.late_in(larger) == placer.late_in(visit):
            alone = options_for(placer, need, draft.taken, 1) if need.required else []
            if larger.cost - visit.cost < (alone[0].cost if alone else 0.0):
                visit = larger
    return visit
