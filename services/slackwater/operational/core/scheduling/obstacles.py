"""Which rule keeps work from being on time, and what would help."""

from slackwater.operational.core.scheduling.needs import Need
from slackwater.operational.core.scheduling.options import options_for
from slackwater.operational.core.scheduling.placing import Placer
from slackwater.plant.definition import Plant
from slackwater.plant.times import spoken_time
from slackwater.plant.units import spoken_duration


def obstacle(placer: Placer, unhindered: Placer, plant: Plant, need: Need, by: float) -> str:
    """Why the need cannot start by then. Tries the rules one by one, from the job's own to other assets' stops."""
    layout, openings = placer.layout_of(need), placer.openings
    offset, length = layout.tasks[need.work.id].start, spoken_duration(layout.length)
    crews = " or ".join(repr(crew) for crew in sorted(layout.crews))
    for crew, _, _, people in layout.bookings:
        if people > (size := plant.crew[crew].size):
            return f"It needs {people} people of crew {crew!r}, which has {size}. A larger crew would help."
    if need.earliest > by:
        cause = "Its parts are not there" if need.earliest == need.work.parts_from else "It may not start"
        return f"{cause} before {spoken_time(need.earliest, plant.zone)}."
    if openings.not_before + offset > by:
        return "It fell due before work could start."
    first = max(need.earliest - offset, openings.not_before)
    rooms = {
        gap: gap.end - max(gap.start, first) for gap in openings.gaps if gap.end > first and gap.start + offset <= by
    }
    if not openings.may_overrun and (longest := max(rooms.values(), default=0.0)) < layout.length:
        found = f"the longest gap in time is {spoken_duration(longest)}" if rooms else "there is no gap in time"
        return f"It needs {length} with its set-ups, and {found}. A longer gap would help, or a `downtime_cost`."
    roomy = [gap for gap, room in rooms.items() if openings.may_overrun or room >= layout.length]
    if not any(openings.reached(layout, gap.place) for gap in (*roomy, *[openings.anywhere] * openings.may_overrun)):
        places = " and ".join(sorted({place for crew in layout.crews if (place := plant.crew[crew].place)}))
        if roomy[-1:] == openings.gaps[-1:] and roomy and roomy[-1].place:
            return (
                f"The timetable ends with the asset at {roomy[-1].place}, not {places}. A longer timetable would help."
            )
        return f"No gap of {length} is at {places} in time. Such a gap would help, or a crew where the asset is."
    if not _starts_by(unhindered, need, by):
        return (
            f"Crew {crews} is not at work with enough people for {length} while the asset is free. "
            "Another shift would help, or `may_pause` if the work can be interrupted."
        )
    if not _starts_by(placer, need, by):
        return f"Crew {crews} is taken by other assets whenever this one is free. More people would help."
    return "The asset's other stops take the time that it needs. Another gap would help, or a higher `priority`."


def _starts_by(placer: Placer, need: Need, by: float) -> bool:
    return any(visit.start + visit.layout.tasks[need.work.id].start <= by for visit in options_for(placer, need, (), 1))
