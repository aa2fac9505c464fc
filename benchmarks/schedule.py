"""The schedule beside one plain CP-SAT model of the same rules (see plain_model.py).

Both are given the tactical service's cadences, are priced by prices.py, and are checked by the tests' checker. Ours is
timed over the schedule stage. The peer is timed over its search alone, which ends at a minute or at a proof. It runs
with the full linear relaxation, without which it does far worse; eight default workers find no schedule for 300 assets
either. Ten assets, where it proves its answer, show what our heuristic leaves behind.
"""

import tempfile
import warnings
from collections.abc import Iterator
from pathlib import Path

from ortools.sat.python import cp_model

from benchmarks.factories import START, factory, written
from benchmarks.plain_model import PlainModel
from benchmarks.prices import Data, cost_of
from benchmarks.row import Row, hawaiian, spoken, timed
from slackwater.cli.cores import STAGES
from slackwater.files.plant_file import read_plant
from slackwater.plant.state import define
from slackwater.results.plan import assemble
from slackwater.stages import Pipeline
from slackwater.values import InputWarning
from tests.checker import PlantFile, broken_rules

_PEER_SECONDS = 60.0


def measure() -> list[Row]:
    with warnings.catch_warnings(action="ignore", category=InputWarning), tempfile.TemporaryDirectory() as folder:
        return list(_rows(Path(folder)))


def _rows(folder: Path) -> Iterator[Row]:
    if data := hawaiian():
        yield _row("Hawaiian schedule", data / "plant.yaml")
    yield _row("Schedule of 300 assets with 4 fitters", written(factory(300, jobs=6, fitters=4), folder))
    yield _row("Schedule of 10 such assets", written(factory(10, jobs=6, fitters=2), folder), has_target=False)


def _row(work: str, file: Path, *, has_target: bool = True) -> Row:
    plant = read_plant(file)
    state = define(plant, plant.last_done or START)
    advice = Pipeline(stage for stage in STAGES if stage.name in ("packages", "caps", "windows")).advance(state)
    cadences = {name: {c.job: c.to_data() for c in windows.cadences} for name, windows in advice.windows.items()}
    seconds, results = timed(lambda: Pipeline((s for s in STAGES if s.name == "schedule"), advice).advance(state))

    def checked_cost(plan: Data) -> float:
        if faults := [*broken_rules(file, plan), *plan["unplaced"], *(s["id"] for s in plan["stops"] if s["late"])]:
            raise RuntimeError(f"{work}: {len(faults)} faults or late stops, such as {faults[0]}")
        return cost_of(PlantFile(file), plan, cadences)

    ours = checked_cost(assemble(state, results).to_data())
    peer, solver = PlainModel(PlantFile(file), state.now, cadences), _solver()
    status = solver.solve(peer.model)
    faster = f"{solver.wall_time / seconds:.0f} times as fast"
    if status == cp_model.UNKNOWN:
        theirs, figure, result = float("inf"), "no schedule", f"over {faster}"
    else:
        theirs = checked_cost(peer.plan(solver))
        figure = f"{theirs:,.0f}{', proven,' * (status == cp_model.OPTIMAL)}"
        result = f"{ours / theirs:.3f} of its cost, {faster}"
    return Row(
        work,
        f"{ours:,.0f} in {spoken(seconds)}",
        f"CP-SAT {figure} in {spoken(solver.wall_time)}",
        result,
        "its cost in a tenth of its time" if has_target else "none",
        not has_target or (ours <= theirs and 10 * seconds <= solver.wall_time),
    )


def _solver() -> cp_model.CpSolver:
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = _PEER_SECONDS
    solver.parameters.num_workers = 1
    solver.parameters.linearization_level = 2
    solver.parameters.cp_model_probing_level = 0
    solver.parameters.symmetry_level = 0
    return solver
