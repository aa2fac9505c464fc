"""A linear program over variables between 0 and 1, some of them whole, solved by HiGHS."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from slackwater.lifetimes import Array

NEARLY = 1e-6
"""A value this near to a whole number is one."""


class Solution(NamedTuple):
    values: Array | None
    """None if the search ended before it found any."""
    bound: float


class Program:
    """Every search ends at a gap or a number of nodes, never at a time, so that one program has one answer."""

    def __init__(self, typical_cost: float) -> None:
        self._unit = typical_cost / 1e6  # the solver's tolerances are absolute
        self._costs: list[float] = []
        self._whole: list[bool] = []
        self._terms: list[tuple[int, int, float]] = []
        self._floors: list[float] = []

    def __len__(self) -> int:
        return len(self._costs)

    def variable(self, cost: float, *, whole: bool = False) -> int:
        self._costs.append(cost / self._unit)
        self._whole.append(whole)
        return len(self._costs) - 1

    def at_least(self, floor: float, terms: Mapping[int, float]) -> None:
        """Requires that the sum of the variables, each times its weight, is `floor` or more."""
        self._terms += [(len(self._floors), variable, weight) for variable, weight in terms.items()]
        self._floors.append(floor)

    def is_whole(self, values: Array) -> bool:
        return bool(np.all(np.abs(values - values.round())[self._whole] < NEARLY))

    def relaxed(self) -> Solution:
        return self._solve(False, 0.0, 1.0, {})

    def search(self, *, gap: float, nodes: int, near: Array | None = None) -> Solution:
        """With `near`, what is whole there stays as it is, and the bound holds only among such solutions."""
        options = {"mip_rel_gap": gap, "node_limit": nodes}
        if near is None:
            return self._solve(self._whole, 0.0, 1.0, options)
        lowest, highest = np.where(self._whole, near > 1 - NEARLY, 0.0), np.where(self._whole, near > NEARLY, 1.0)
        return self._solve(self._whole, lowest, highest, options)

    def _solve(self, whole: ArrayLike, lowest: ArrayLike, highest: ArrayLike, options: dict[str, float]) -> Solution:
        from scipy.optimize import milp
        from scipy.sparse import csc_array

        rows, columns, weights = zip(*self._terms, strict=True)
        matrix = csc_array((weights, (rows, columns)), shape=(len(self._floors), len(self)))
        constraints = matrix, self._floors, np.inf
        found = milp(self._costs, integrality=whole, bounds=(lowest, highest), constraints=constraints, options=options)
        bound = found.mip_dual_bound if np.any(whole) else found.fun
        return Solution(found.x, (bound or 0.0) * self._unit)
