"""The best openings for one need alone."""

from bisect import bisect_right, insort
from collections.abc import Sequence

from slackwater.operational.core.scheduling.needs import Need
from slackwater.operational.core.scheduling.placing import Placer
from slackwater.operational.core.scheduling.visits import Taken, Visit
from slackwater.plant.timetable import Gap


def options_for(placer: Placer, need: Need, taken: Taken, count: int) -> list[Visit]:
    """The cheapest visits of the need alone that are on time; or else the earliest that is late, if any."""
    layout, openings, group = placer.layout_of(need), placer.openings, (need,)
    gaps, offset = openings.usable(layout), layout.tasks[need.work.id].start
    first = max(need.earliest - offset, openings.not_before)
    low = bisect_right(gaps, first, key=lambda gap: gap.end)
    high = max(bisect_right(gaps, need.due + (layout.length if openings.may_overrun else 0), key=_start), low)
    middle = min(max(bisect_right(gaps, need.target, key=_start), low), high)
    found: list[Visit] = []
    floor = layout.setup_cost - need.cadence.share

    def look(gap: Gap | None) -> None:
        if gap and (visit := placer.together(group, gap, taken)) and all(visit.start != v.start for v in found):
            insort(found, visit, key=_cost)

    for indices in (range(middle - 1, low - 1, -1), range(middle, high)):
        for i in indices:
            nearest = (
                min(gaps[i].end + offset, need.target)
                if i < middle
                else max(gaps[i].start - layout.length, need.target)
            )
            if (
                len(found) >= count
                and floor + placer.needs.timing(need, min(nearest, need.due)) >= found[count - 1].cost
            ):
                break
            look(gaps[i])
    if openings.may_overrun:
        look(openings.anywhere)
    if not found:
        return _late_options(placer, need, gaps[low:], taken)[:count]
    if need.planned is not None and all(visit.start != need.planned for visit in found):
        look(openings.at(need.planned))
    return found[:count]


def _late_options(placer: Placer, need: Need, gaps: Sequence[Gap], taken: Taken) -> list[Visit]:
    group, found = (need,), []
    for gap in gaps:
        if gap.start > max(placer.needs.horizon_end, need.due):
            break
        if visit := placer.together(group, gap, taken, group):
            found.append(visit)
            break
    if placer.openings.may_overrun and (visit := placer.together(group, placer.openings.anywhere, taken, group)):
        found.append(visit)
    return sorted(found, key=_cost)


def _start(gap: Gap) -> float:
    return gap.start


def _cost(visit: Visit) -> float:
    return visit.cost
