"""The policies' costs as stacked bars of text, which read the same with or without colour."""

import math
from collections.abc import Sequence
from itertools import accumulate, pairwise

from slackwater.simulation.comparison import Outcome

_WIDTH = 56
_SHADES = {"jobs": "█", "set-ups": "▓", "failures": "▒", "lost production": "░"}

LEGEND = "  ".join(f"{shade} {part}" for part, shade in _SHADES.items())


def bars(policies: Sequence[Outcome]) -> list[str]:
    dearest = max(policy.cost_rate for policy in policies) or 1.0

    def bar(policy: Outcome) -> str:
        ends = (round(total / dearest * _WIDTH) for total in accumulate(dict(policy.parts).values(), initial=0.0))
        return "".join(s * (end - start) for s, (start, end) in zip(_SHADES.values(), pairwise(ends), strict=True))

    return [bar(policy) for policy in policies]


def figure(amount: float, largest: float) -> str:
    """With the decimals that give the largest of a column four digits."""
    decimals = 3 - math.floor(math.log10(largest)) if largest > 0 else 0
    return f"{amount:,.{max(decimals, 0)}f}"
