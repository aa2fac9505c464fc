"""Says why a stop is where it is. It names no date, so that it stays the same for as long as the stop does."""

from bisect import bisect_right

from slackwater.operational.core.scheduling.needs import Need
from slackwater.operational.core.scheduling.placing import Placer
from slackwater.operational.core.scheduling.visits import Visit
from slackwater.plant.times import HOUR
from slackwater.plant.timetable import Gap
from slackwater.plant.units import spoken_duration


def reason_for(visit: Visit, placer: Placer) -> str:
    """Goes by the task that has least time to spare."""
    tasks = visit.layout.tasks
    lead = min((n for n in visit.needs if n.work.id in tasks), key=lambda n: (n.due - tasks[n.work.id].start, n.line))
    sentences = [_timing(lead, visit, placer)]
    if others := len(tasks) - 1:
        sentences.append(f"{others} more {'job shares' if others == 1 else 'jobs share'} the stop.")
    if covered := [need.work.id for need in visit.needs if need.work.id not in tasks]:
        sentences.append(f"It also counts for {', '.join(covered)}.")
    if visit.lost:
        sentences.append(f"It takes {spoken_duration(visit.lost)} of production.")
    if placer.openings.is_provisional(visit.start):
        sentences.append("It lies past the timetable's end, so its time is provisional.")
    return " ".join(sentences)


def _timing(need: Need, visit: Visit, placer: Placer) -> str:
    job, start = need.work.id, visit.start + visit.layout.tasks[need.work.id].start
    if need.is_late(start):
        return f"{job} cannot be on time, and goes as soon as it can."
    if need.occurrence is None:
        return f"{job} is needed once, and goes where it costs least before it is due."
    if need.target < need.occurrence.limit.due:
        best = "its best age" if need.cadence.wear else "its fixed date"
        is_at_it = abs(start - need.target) < HOUR
        return f"{job} is at {best}." if is_at_it else f"The cheapest time for {job} near {best}."
    if need.due - start < HOUR:
        return f"{job} reaches its limit then."
    if visit.lost:
        return f"The cheapest time for {job} before it is due."
    gaps = placer.openings.usable(placer.layout_of(need))
    later = gaps[bisect_right(gaps, visit.start, key=_start) : bisect_right(gaps, need.due, key=_start)]
    if not later and visit.gap.end < need.due:
        return f"The last gap that fits {job} before it is due."
    visits = (placer.together((need,), gap, ()) for gap in (*later, visit.gap))
    if any(other and other.start > visit.end + HOUR for other in visits):
        return f"{job} could wait, but the plan as a whole costs less this way."
    return f"The last time before {job} is due at which both the asset and the crew are free."


def _start(gap: Gap) -> float:
    return gap.start
