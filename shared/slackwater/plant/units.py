"""Amounts of time and of use, as planners write them: `30min`, `6 months`, `80 running hours`, `5000 km`."""

import math
import re
from dataclasses import dataclass
from datetime import datetime, timedelta, tzinfo
from functools import lru_cache
from typing import Annotated

from dateutil.relativedelta import relativedelta
from pydantic import AfterValidator, BeforeValidator, PlainSerializer, PlainValidator, WithJsonSchema

from slackwater.plant.times import DAY, HOUR, LAST_TIME, MINUTE

HOURS = "hours"
RUNNING_HOURS = "running hours"
RUNS = "runs"

_SECONDS = {
    "seconds": 1.0,
    "minutes": MINUTE,
    HOURS: HOUR,
    "days": DAY,
    "weeks": 7 * DAY,
    "months": 365.25 * DAY / 12,
    "years": 365.25 * DAY,
}
_SPELLINGS = {
    "seconds": "s,sec,secs,second",
    "minutes": "min,mins,minute",
    HOURS: "h,hr,hrs,hour",
    "days": "d,day",
    "weeks": "w,wk,wks,week",
    "months": "mo,mon,mos,mth,mths,month",
    "years": "y,yr,yrs,year",
    RUNNING_HOURS: "running hour,running h,running hrs,run hours,operating hours,operating hour,rh",
    RUNS: "run",
}
UNITS = {spelling: unit for unit, others in _SPELLINGS.items() for spelling in (unit, *others.split(","))}

_NUMBER = r"(?:\d+(?:[.,]\d+)?|\.\d+)(?:[eE][+-]?\d+)?"
_SPAN = re.compile(rf"({_NUMBER}) ?([^\W\d].*)")
_PART = re.compile(rf"({_NUMBER}) ?([a-z]+) ?")


@dataclass(frozen=True, slots=True)
class Span:
    """An amount in a unit of the calendar, in running hours, in runs, or on the meter that the unit names."""

    amount: float
    unit: str

    @property
    def is_calendar(self) -> bool:
        return self.unit in _SECONDS

    @property
    def is_meter(self) -> bool:
        return self.unit not in _SPELLINGS

    @property
    def seconds(self) -> float:
        """The average length of a calendar span."""
        return self.amount * _SECONDS[self.unit]

    @property
    def as_use(self) -> "Span":
        """In a unit that an asset's use is counted in: calendar spans become hours."""
        return Span(self.seconds / HOUR, HOURS) if self.is_calendar else self

    def after(self, time: float, zone: tzinfo, times: int = 1) -> float:
        """`time` plus a calendar span. Days and longer keep the time on the wall; shorter units are elapsed."""
        if time + times * self.seconds > LAST_TIME:
            return math.inf
        if _SECONDS[self.unit] < DAY:
            return time + times * self.seconds
        count = times * self.amount
        if _SECONDS[self.unit] > 7 * DAY:
            months, rest = divmod(count * (12 if self.unit == "years" else 1), 1)
            moment = datetime.fromtimestamp(time, zone) + relativedelta(months=int(months))
            return moment.timestamp() + rest * _SECONDS["months"]
        days, rest = divmod(count * (7 if self.unit == "weeks" else 1), 1)
        return (datetime.fromtimestamp(time, zone) + timedelta(days=days)).timestamp() + rest * DAY

    def __str__(self) -> str:
        singular = self.amount == 1 and not self.is_meter
        return f"{self.amount:.15g} {self.unit.removesuffix('s') if singular else self.unit}"


def parse_span(value: object) -> Span:
    if isinstance(value, Span):
        return value
    if not isinstance(value, str | int | float) or len(str(value)) > 250:
        raise ValueError("should be an amount with a unit, such as 30min or 6 weeks")
    return _parse_span(" ".join(str(value).split()))


@lru_cache(maxsize=4096)
def _parse_span(text: str) -> Span:
    if re.fullmatch(_NUMBER, text):
        raise ValueError(f"{text} needs a unit, such as {text}min, {text}h or {text}d")
    parts = _PART.findall(text.lower())
    if len(parts) > 1 and not _PART.sub("", text.lower()) and all(UNITS.get(unit) in _SECONDS for _, unit in parts):
        return Span(sum(_amount(number) * _SECONDS[UNITS[unit]] for number, unit in parts) / MINUTE, "minutes")
    if not (match := _SPAN.fullmatch(text)):
        raise ValueError(f"{text!r:.60} is not an amount of zero or more with a unit, such as 30min or 6 weeks")
    number, unit = match.groups()
    if unit.lower() == "m":
        raise ValueError(f"{text!r} is ambiguous: write min, months, or a meter's full name")
    return Span(_amount(number), UNITS.get(unit.lower().replace("_", " ").replace("-", " "), unit))


def _amount(number: str) -> float:
    if re.fullmatch(r"[1-9]\d{0,2},\d{3}", number):
        raise ValueError(f"{number} is ambiguous: write {number.replace(',', '')} or {number.replace(',', '.')}")
    amount = float(number.replace(",", "."))
    if amount > 1e15:
        raise ValueError(f"{number} is too large")
    return amount


def _on_calendar(span: Span) -> Span:
    if not span.is_calendar:
        raise ValueError(f"{span.unit!r} is not a unit of time; use s, min, h, d, w, months or years")
    return span


def parse_calendar_span(value: object) -> Span:
    return _on_calendar(parse_span(value))


def parse_duration(value: object) -> float:
    """Elapsed seconds."""
    seconds = parse_calendar_span(value).seconds
    if seconds > 10 * _SECONDS["years"]:
        raise ValueError("should be ten years or less")
    return seconds


def in_seconds(seconds: float) -> str:
    """A `Duration` as it is given to a value: a bare number would be refused for having no unit."""
    return f"{seconds:.15g}s"


def spoken_duration(seconds: float) -> str:
    """For a planner to read: `45 min`, `2 h 30 min`, `3.5 days`."""
    hours, minutes = divmod(round(seconds / MINUTE), 60)
    if hours >= 48:
        return f"{round(seconds / DAY, 1):g} days"
    if hours and minutes:
        return f"{hours} h {minutes} min"
    return f"{hours} h" if hours else f"{minutes} min"


_TEXT = WithJsonSchema({"type": "string", "examples": ["30min", "6w"]})

AnySpan = Annotated[Span, PlainValidator(parse_span), PlainSerializer(str), _TEXT]
CalendarSpan = Annotated[AnySpan, AfterValidator(_on_calendar)]
Duration = Annotated[float, BeforeValidator(parse_duration), PlainSerializer(in_seconds), _TEXT]
"""Elapsed seconds, written with a unit."""
