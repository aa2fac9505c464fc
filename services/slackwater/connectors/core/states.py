"""What the states of the standard machine models mean for maintenance."""

import re
from typing import Literal

Condition = Literal["running", "idle", "failure", "unknown"]


def state_key(value: object) -> str:
    """Makes `6`, `6.0` and `"6"` alike, and `NotExecuting` and `not executing`, and `true` and `1`."""
    text = re.sub(r"[\s_]|\.0+$", "", str(value).lower())
    return {"true": "1", "false": "0"}.get(text, text)


def _preset(**states: dict[int, str]) -> dict[str, Condition]:
    conditions: tuple[Condition, ...] = ("running", "idle", "failure", "unknown")
    pairs = ((condition, pair) for condition in conditions for pair in states.get(condition, {}).items())
    return {state_key(spelling): condition for condition, pair in pairs for spelling in pair}


PRESETS = {
    # OutOfService also covers a machine that is only blocked, so it takes a `fault` tag to make it a failure.
    "machinery": _preset(
        running={3: "Executing"}, idle={1: "OutOfService", 2: "NotExecuting"}, unknown={0: "NotAvailable"}
    ),
    # The other states lead from one of these to another, and change nothing.
    "packml": _preset(
        running={6: "Execute"},
        idle={2: "Stopped", 4: "Idle", 5: "Suspended", 11: "Held", 17: "Complete"},
        failure={8: "Aborting", 9: "Aborted"},
    ),
}
