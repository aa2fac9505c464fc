"""What happens on the shop floor and at the planner's desk. The JSON is that of `events.proto`."""

from collections.abc import Collection
from datetime import tzinfo
from functools import cached_property
from typing import Annotated, Self

from pydantic import Field, StringConstraints, model_validator
from pydantic.alias_generators import to_snake

from slackwater.plant.definition import Asset, Plant
from slackwater.plant.jobs import Defect, Ids
from slackwater.plant.times import Time
from slackwater.plant.timetable import Entry
from slackwater.values import Id, InputError, NonNegative, Value, did_you_mean, parse

Reason = Annotated[str, StringConstraints(strip_whitespace=True, min_length=1, max_length=2000)]


class Failed(Value):
    job: Id | None = Field(None, description="The part that failed. The repair renews it.")
    expected_end: Time | None = None


class Repaired(Value):
    jobs: Ids = Field((), description="Renewed by the repair.")


class Idle(Value):
    until: Time | None = None


class Running(Value):
    pass


class TimetableChange(Value):
    put: tuple[Entry, ...] = Field((), description="Entries to add, or to replace by id.")
    remove: Ids = ()


class WorkDone(Value):
    jobs: Ids = Field(min_length=1, description="Jobs and defects.")


class Meter(Value):
    name: Id
    value: NonNegative
    reset_to: NonNegative | None = Field(None, description="What it read after being replaced, or rolling over.")


class QualityShift(Value):
    pass


class Pin(Value):
    jobs: Ids = Field(min_length=1)
    start: Time
    opportunity: str | None = Field(None, description="The id of the alert that this accepts.")


class Retract(Value):
    event: Id


class Skip(Value):
    """Passes over a job's next occurrence. The part is no younger for it."""

    job: Id
    reason: Reason


class Defer(Value):
    """Moves the due date of a job's next occurrence, or of a defect."""

    job: Id
    until: Time
    reason: Reason


class Dismiss(Value):
    alert: Reason


class Connection(Value):
    """Whether the control system that reports on the asset can be heard. Losing it is no failure."""

    lost: bool = False


class Event(Value):
    version: int = Field(1, ge=0, le=1, description="Of the event format. 0, protobuf's unset, means 1.")
    id: Id
    asset: Id
    at: Time
    failure: Failed | None = None
    repaired: Repaired | None = None
    idle: Idle | None = None
    running: Running | None = None
    timetable: TimetableChange | None = None
    work_done: WorkDone | None = None
    meter: Meter | None = None
    defect: Defect | None = None
    quality_shift: QualityShift | None = None
    pin: Pin | None = None
    retract: Retract | None = None
    skip: Skip | None = None
    defer: Defer | None = None
    dismiss: Dismiss | None = None
    connection: Connection | None = None

    @cached_property
    def kind(self) -> str:
        return next(kind for kind in KINDS if getattr(self, kind) is not None)

    @property
    def order(self) -> tuple[float, str]:
        return self.at, self.id

    @model_validator(mode="after")
    def _is_of_one_kind(self) -> Self:
        fields = self.__dict__
        if len([key for key in self.__pydantic_fields_set__ if key in KINDS and fields[key] is not None]) != 1:
            raise ValueError(f"an event has exactly one of: {', '.join(KINDS)}")
        return self


KINDS = dict.fromkeys(name for name in Event.model_fields if name not in ("version", "id", "asset", "at"))


def parse_event(data: object, plant: Plant) -> Event:
    """Raises `InputError` unless this is an event that makes sense for the plant.

    `work_done`, `pin` and `defer` may name defects, which only the fold knows of; it warns of unknown names there.
    """
    event = event_in(data, plant.zone)
    if (asset := plant.asset.get(event.asset)) is None:
        hint = did_you_mean(event.asset, list(plant.asset))
        raise InputError(f"asset: plant {plant.name!r} has no asset {event.asset!r}{hint}")
    if problems := _problems(event, plant, asset):
        raise InputError(*problems)
    return event


def event_in(data: object, zone: tzinfo) -> Event:
    """In any of its spellings, whatever plant it is for. Raises `InputError`."""
    try:
        return parse(Event, data, zone=zone)
    except InputError:
        return parse(Event, _with_its_kind(_respelled(data)), zone=zone)


def _with_its_kind(data: object) -> object:
    """`"running": null` alone means `"running": {}`."""
    if isinstance(data, dict) and len(named := KINDS.keys() & data) == 1 and data[kind := named.pop()] is None:
        return {**data, kind: {}}
    return data


def _respelled(data: object, depth: int = 4) -> object:
    """Protobuf libraries write JSON with camelCase keys by default, and may write an unset name as ""."""
    if depth and isinstance(data, list):
        return [_respelled(item, depth - 1) for item in data]
    if depth and isinstance(data, dict):
        return {to_snake(str(key)[:200]): _respelled(value, depth - 1) for key, value in data.items() if value != ""}
    return data


def _problems(event: Event, plant: Plant, asset: Asset) -> list[str]:
    if failure := event.failure:
        return _unknown(event, "job", failure.job, asset.job) + _past(event, "expected_end", failure.expected_end)
    if event.idle:
        return _past(event, "until", event.idle.until)
    if event.skip:
        return _unknown(event, "job", event.skip.job, asset.job)
    if defect := event.defect:
        clash = [f"defect.id: {defect.id!r} is the id of a job"] if defect.id in asset.job else []
        setup = _unknown(event, "setup", defect.setup, asset.setup)
        return clash + setup + _unknown(event, "crew", defect.crew, plant.crew)
    if event.timetable:
        strays = (entry for entry in event.timetable.put if entry.asset not in (None, asset.id))
        return [f"timetable.put: entry {entry.id!r} is for {entry.asset!r}, not {asset.id!r}" for entry in strays]
    return []


def _unknown(event: Event, field: str, name: str | None, known: Collection[str]) -> list[str]:
    if name is None or name in known:
        return []
    return [f"{event.kind}.{field}: {name!r} is unknown on {event.asset!r}{did_you_mean(name, list(known))}"]


def _past(event: Event, field: str, time: float | None) -> list[str]:
    return [f"{event.kind}.{field}: is before the event's `at`"] if time is not None and time < event.at else []
