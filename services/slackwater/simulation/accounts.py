"""What one policy has cost, kept in equal periods so that the spread between them gives a confidence interval."""

from enum import IntEnum

import numpy as np

from slackwater.values import InputError

PERIODS = 20
MAX_STOPS = 2_000_000


class Cost(IntEnum):
    JOBS = 0
    SETUPS = 1
    FAILURES = 2
    LOST_PRODUCTION = 3


class Accounts:
    def __init__(self, start: float, end: float) -> None:
        self.start, self.end = start, end
        self.costs = np.zeros((PERIODS, len(Cost)))
        self.stops = self.failures = self.late = 0
        self.lost_hours = 0.0

    def charge(self, kind: Cost, time: float, amount: float) -> None:
        if self.stops + self.failures > MAX_STOPS:
            raise InputError(f"--for: that takes more than {MAX_STOPS:,} stops and failures; simulate less time")
        period = int((time - self.start) / (self.end - self.start) * PERIODS)
        self.costs[min(period, PERIODS - 1), kind] += amount

    def cut_at_periods(self, start: float, end: float) -> list[float]:
        """The part of a span that is simulated: its two ends, and where each period in between begins."""
        edges = np.linspace(self.start, self.end, PERIODS + 1)
        return sorted(set(np.clip(edges, start, end).tolist()))
