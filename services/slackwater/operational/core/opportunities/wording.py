"""An offer as an alert, in a planner's words."""

from collections.abc import Sequence
from datetime import datetime, tzinfo

from slackwater.operational.core.opportunities.opening import Opening
from slackwater.operational.core.opportunities.savings import Savings
from slackwater.operational.core.opportunities.selection import Selected
from slackwater.plant.history import Stoppage
from slackwater.plant.times import MINUTE, spoken_time
from slackwater.plant.units import spoken_duration
from slackwater.results.base import Alert, Choice, Step


def alert_id(asset: str, stoppage: Stoppage) -> str:
    return f"opportunity/{asset}/{stoppage.event}"


def alert_for(asset: str, opening: Opening, offers: Sequence[Selected], savings: Savings, zone: tzinfo) -> Alert:
    """The first of the `offers` is the best. For a stop of unknown length the rest are ever quicker."""
    best, known = offers[0], opening.has_end
    steps = _steps(best, opening.start, savings)
    choices = () if known else tuple(_choice(offer) for offer in reversed(offers))
    advice = _do(best, steps, opening, zone) if known else _choose(choices)
    return Alert(
        id=alert_id(asset, opening.stoppage),
        kind="opportunity",
        asset=asset,
        at=opening.stoppage.start,
        jobs=tuple(step.job for step in steps) if known else tuple(c.work.id for c in best.chosen),
        message=" ".join(filter(None, (_situation(asset, opening, zone), advice, _deadlines(best)))),
        saving=round(best.saving, 2),
        expires=opening.end if known else None,
        tasks=steps,
        choices=choices,
    )


def _steps(offer: Selected, start: float, savings: Savings) -> tuple[Step, ...]:
    def lost_without(job: str) -> float:
        return round(offer.saving - savings.of([c for c in offer.chosen if c.work.id != job]), 2)

    return tuple(
        Step(
            job=job,
            start=start + piece.start,
            end=start + piece.end,
            crew=piece.what.crew or "",
            people=piece.what.people if piece.what.crew else 0,
            saving=lost_without(job),
        )
        for job, piece in sorted(offer.layout.tasks.items(), key=lambda task: task[1].start)
    )


def _choice(offer: Selected) -> Choice:
    jobs = tuple(c.work.id for c in offer.chosen)
    return Choice(jobs=jobs, minutes=round(offer.layout.length / MINUTE, 2), saving=round(offer.saving, 2))


def _situation(asset: str, opening: Opening, zone: tzinfo) -> str:
    stoppage, place = opening.stoppage, f" at {opening.place}" if opening.place else ""
    if stoppage.cause == "withdrawal":
        span = f"from {spoken_time(stoppage.start, zone)} to {_clock(opening.end, stoppage.start, zone)}"
        return f"A withdrawn entry frees {asset}{place} {span}."
    state = "down" if stoppage.cause == "failure" else "idle"
    if stoppage.expected_end is None:
        return f"{asset} is {state}{place}, with no end given."
    return f"{asset} is {state}{place} until {_clock(stoppage.expected_end, opening.start, zone)}."


def _do(offer: Selected, steps: Sequence[Step], opening: Opening, zone: tzinfo) -> str:
    def described(step: Step) -> str:
        time = f"{_clock(step.start, opening.start, zone)} to {_clock(step.end, step.start, zone)}"
        return f"{step.job} ({step.crew}, {time})" if step.crew else f"{step.job} ({time})"

    return f"Do {_listed([described(step) for step in steps])}: that {_worth(offer.saving)}."


def _clock(time: float, seen_from: float, zone: tzinfo) -> str:
    """The time of day, with the date unless that is the same as `seen_from`'s."""
    moment = datetime.fromtimestamp(time, zone)
    same_day = moment.date() == datetime.fromtimestamp(seen_from, zone).date()
    return f"{moment:%H:%M}" if same_day else f"{moment:%a} {moment.day} {moment:%b %H:%M}"


def _choose(choices: Sequence[Choice]) -> str:
    return " ".join(
        f"If it lasts {spoken_duration(c.minutes * MINUTE)}, do {_listed(c.jobs)}: that {_worth(c.saving)}."
        for c in choices
    )


def _worth(saving: float) -> str:
    amount = f"{abs(saving):,.0f}" if abs(saving) >= 10 else f"{abs(saving):.2g}"
    if saving > 0:
        return f"saves about {amount}"
    return "spares a later stop" + (f", for about {amount} more than planned" if saving else "")


def _deadlines(offer: Selected) -> str:
    late = [c.work.id for c in offer.chosen if c.at_risk]
    return f"The plan does not get {_listed(late)} done on time." if late else ""


def _listed(names: Sequence[str]) -> str:
    return " and ".join(filter(None, (", ".join(names[:-1]), names[-1])))
