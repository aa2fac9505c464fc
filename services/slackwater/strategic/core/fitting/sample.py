"""Observed lives of one kind of part."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from slackwater.lifetimes import Array


class Observed(NamedTuple):
    time: float
    """The age at failure, or the last age at which the part was seen working."""
    failed: bool
    entry: float = 0.0
    """The age when observation began."""
    weight: float = 1.0


class Sample(NamedTuple):
    """`Observed` by columns. Every time and weight is above zero."""

    time: Array
    failed: NDArray[np.bool_]
    entry: Array
    weight: Array

    @classmethod
    def of(cls, lives: Iterable[Observed]) -> "Sample":
        """Leaves out the lives that tell nothing."""
        time, failed, entry, weight = np.array(list(lives), dtype=np.float64).reshape(-1, 4).T
        telling = (weight > 0) & (time > 0) & ((time > entry) | (failed > 0))
        return cls(time[telling], failed[telling] > 0, entry[telling], weight[telling])

    @property
    def failures(self) -> float:
        return float(self.weight @ self.failed)

    @property
    def can_be_fitted(self) -> bool:
        """It takes failures at two different ages to tell a spread."""
        ages = self.time[self.failed]
        return len(ages) > 1 and bool(ages.min() < ages.max())

    def kaplan_meier(self) -> tuple[Array, Array]:
        """The ages at failure, and the share that survives each: the product of 1 − failures / parts at risk."""
        ages, which = np.unique(self.time[self.failed], return_inverse=True)
        at_risk = self._weight_below(self.entry, ages) - self._weight_below(self.time, ages)
        return ages, np.cumprod(1 - np.bincount(which, self.weight[self.failed]) / at_risk, dtype=np.float64)

    def _weight_below(self, column: Array, ages: Array) -> Array:
        order = column.argsort()
        return np.append(0.0, self.weight[order].cumsum())[column[order].searchsorted(ages)]
