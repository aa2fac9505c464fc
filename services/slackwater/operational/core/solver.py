"""Runs CP-SAT so that the same model always gives the same answer, in bounded work."""

from collections.abc import Callable
from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    from ortools.sat.python.cp_model import CpModel, IntVar

WORK_LIMIT = 0.05
"""In CP-SAT's deterministic time, which does not depend on the machine or its load. A fraction of a second."""


class Solution(NamedTuple):
    value: "Callable[[IntVar], int]"
    proven: bool
    """To be the best. Otherwise the work limit was reached first."""


def solve(model: "CpModel") -> Solution | None:
    from ortools.sat.python import cp_model

    solver = cp_model.CpSolver()
    solver.parameters.num_workers = 1
    solver.parameters.max_deterministic_time = WORK_LIMIT
    solver.parameters.relative_gap_limit = 1e-9
    solver.parameters.cp_model_probing_level = 0
    solver.parameters.symmetry_level = 0
    solver.parameters.catch_sigint_signal = False  # its handler aborts the process from any thread but the main one
    status = solver.solve(model)
    return (
        Solution(solver.value, status == cp_model.OPTIMAL) if status in (cp_model.OPTIMAL, cp_model.FEASIBLE) else None
    )
