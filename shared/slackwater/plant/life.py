"""How a part fails: its lifetime in a unit of use, and what a failure takes."""

from typing import Any

from pydantic import Field, model_validator

from slackwater.lifetimes import Distribution
from slackwater.plant.units import Duration, parse_span
from slackwater.values import NonNegative, Value


class Life(Distribution):
    """Written with a unit on each parameter but the shape: `{weibull: {shape: 3, scale: 320 runs}}`."""

    unit: str = Field(description="Hours for any calendar unit, else running hours, runs or a meter.")

    @model_validator(mode="before")
    @classmethod
    def _lift_the_unit(cls, data: Any) -> Any:
        if not isinstance(data, dict) or "unit" in data:
            return data
        units: set[str] = set()

        def plain(name: str, value: object) -> object:
            if name not in ("scale", "mean", "sd", "value"):
                return value
            span = parse_span(value).as_use
            units.add(span.unit)
            return span.amount

        families = {
            family: {name: plain(name, value) for name, value in given.items()} if isinstance(given, dict) else given
            for family, given in data.items()
        }
        if len(units) > 1:
            raise ValueError(f"a lifetime has one unit, not {' and '.join(sorted(units))}")
        return {**families, "unit": units.pop() if units else ""}


class Failure(Value):
    """Includes its set-ups. Lost production is added."""

    cost: NonNegative
    duration: Duration = 0.0
