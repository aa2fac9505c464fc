"""Interval availability to 0.001, beside a NumPy simulation of that accuracy, on the thesis's example (4.6)."""

import numpy as np

from benchmarks.row import Row, spoken, timed
from slackwater.availability.core.interval.availability import AvailabilityRequest, availability
from slackwater.lifetimes import Array
from slackwater.values import parse

LIFE_SHAPE, LIFE_SCALE = 4.0, 0.25
REPAIR_SHAPE, REPAIR_SCALE = 4.0, 0.125
PREVENTIVE, INTERVAL, UPTIME, CONFIDENCE = 0.25, 0.6, 1.0, 0.95
DEADLINES = (1.3, 1.6, 2.2)
RUNS = 1_000_000
"""Two standard errors of a chance near a half are then 0.001."""


def computed() -> tuple[Array, float]:
    request = {
        "life": {"gamma": {"mean": LIFE_SHAPE * LIFE_SCALE, "sd": LIFE_SHAPE**0.5 * LIFE_SCALE}},
        "repair": {"gamma": {"mean": REPAIR_SHAPE * REPAIR_SCALE, "sd": REPAIR_SHAPE**0.5 * REPAIR_SCALE}},
        "preventive": {"fixed": {"value": PREVENTIVE}},
        "interval": INTERVAL,
        "uptime": UPTIME,
        "deadlines": DEADLINES,
        "confidence": CONFIDENCE,
    }
    answer = availability(parse(AvailabilityRequest, request))
    return np.array(answer.probabilities), answer.percentile


def simulated() -> tuple[Array, float]:
    """Starts at random moments of one long history, two cycles apart on average so that few runs overlap."""
    random = np.random.default_rng(1)
    lives = random.gamma(LIFE_SHAPE, LIFE_SCALE, 2 * RUNS)
    failed = lives < INTERVAL
    downs = np.full(len(lives), PREVENTIVE)
    downs[failed] = random.gamma(REPAIR_SHAPE, REPAIR_SCALE, failed.sum())
    up_so_far, down_so_far = np.cumsum(np.minimum(lives, INTERVAL)), np.cumsum(downs)
    cycle_ends = up_so_far + down_so_far
    starts = np.sort(random.uniform(cycle_ends[0], cycle_ends[-100], RUNS))
    first = np.searchsorted(cycle_ends, starts)
    wanted = np.minimum(starts - down_so_far[first - 1], up_so_far[first]) + UPTIME
    times = wanted + down_so_far[np.searchsorted(up_so_far, wanted) - 1] - starts
    return np.array([np.mean(times <= deadline) for deadline in DEADLINES]), float(np.quantile(times, CONFIDENCE))


def measure() -> list[Row]:
    ours, (chances, percentile) = timed(computed, repeats=30)
    theirs, (sampled_chances, sampled_percentile) = timed(simulated, repeats=5)
    gap = float(np.abs(chances - sampled_chances).max())
    agree = gap <= 0.002 and abs(percentile / sampled_percentile - 1) <= 0.002
    return [
        Row(
            work="Interval availability to 0.001: three chances and a percentile",
            ours=spoken(ours),
            peer=f"NumPy simulation of {RUNS:,} runs, {spoken(theirs)}",
            result=f"{theirs / ours:.0f} times; chances differ by {gap:.4f} at most",
            target="20 times",
            met=agree and theirs >= 20 * ours,
        )
    ]
