"""Estimates are rounded, so that assets that are alike share one solve, and a plan stays put under small news."""

import math


def rounded(value: float, step: float = 0.02) -> float:
    """To the nearest of values that lie about `step` apart in proportion, and include 1."""
    return math.exp(step * round(math.log(value) / step)) if 0 < value < math.inf else value


def figures(value: float, count: int = 6) -> float:
    return float(f"{value:.{count}g}")
