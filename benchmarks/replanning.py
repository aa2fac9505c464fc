"""Replanning after one failure beside planning from nothing, and what ten times the assets cost.

Each size of made-up factory is planned in a fresh process, by every stage of the pipeline. Then a wearing part fails on
each of 15 assets in turn, a minute apart, and each event is folded and answered by every stage. The assets are of ten
types, and a type's second failure shifts the lifetime that all its assets share. Those failures have a row of their
own, as each changes a tenth of the plant. Memory is the growth of the process's peak, from before the plant is built.
"""

import multiprocessing
import resource
from concurrent.futures import ProcessPoolExecutor
from statistics import fmean
from typing import NamedTuple

from benchmarks.factories import START, factory
from benchmarks.row import Row, spoken, timed
from slackwater.cli.cores import STAGES
from slackwater.plant.definition import Plant
from slackwater.plant.events import Event, Failed
from slackwater.plant.state import define, fold
from slackwater.plant.times import HOUR, MINUTE
from slackwater.results.plan import RESULT_TYPES
from slackwater.stages import Pipeline
from slackwater.values import parse

_JOBS = 20
_FAILURES = 15


class Run(NamedTuple):
    from_nothing: float
    replans: list[float]
    with_new_lives: list[float]
    megabytes: float


def measure() -> list[Row]:
    small, large = (_in_a_fresh_process(assets) for assets in (100, 1000))
    time, memory = large.from_nothing / small.from_nothing, large.megabytes / small.megabytes

    def replanning(work: str, seconds: list[float]) -> Row:
        ours = f"{spoken(fmean(seconds))} on average, {spoken(max(seconds))} at worst"
        ratio = large.from_nothing / fmean(seconds)
        return Row(work, ours, f"from nothing {spoken(large.from_nothing)}", f"1/{ratio:.0f}", "1/50", ratio >= 50)

    return [
        replanning(f"Replanning after one failure among 1,000 assets of {_JOBS} jobs", large.replans),
        replanning("The same, when the failure shifts a lifetime that 100 of them share", large.with_new_lives),
        Row(
            "Planning 10 times the assets",
            f"1,000: {spoken(large.from_nothing)}, {large.megabytes:.0f} MB",
            f"100: {spoken(small.from_nothing)}, {small.megabytes:.0f} MB",
            f"{time:.1f} times the time, with a narrower search; {memory:.1f} times the memory",
            "12 times at most",
            max(time, memory) <= 12,
        ),
    ]


def run(assets: int) -> Run:
    before = _peak_megabytes()
    plant, pipeline = parse(Plant, factory(assets, _JOBS, fitters=assets // 10)), Pipeline(STAGES)
    state = define(plant, START)
    from_nothing, _ = timed(lambda: pipeline.advance(state))

    def answer(event: Event) -> None:
        nonlocal state
        state = fold(state, [event], event.at)
        pipeline.advance(state)

    replans: dict[bool, list[float]] = {False: [], True: []}
    for number, asset in enumerate(plant.assets[:_FAILURES], start=1):
        at = START + number * MINUTE
        failure = Failed(job=next(job.id for job in asset.jobs if job.life), expected_end=at + 4 * HOUR)
        event = Event(id=f"e{number}", asset=asset.id, at=at, failure=failure)
        lives = pipeline.results.packages[asset.id].lives
        seconds, _ = timed(lambda event=event: answer(event))
        replans[pipeline.results.packages[asset.id].lives != lives].append(seconds)
    if errors := [r.error for stage in RESULT_TYPES for r in pipeline.results.of(stage).values() if r.error]:
        raise RuntimeError(errors[0])
    return Run(from_nothing, replans[False], replans[True], _peak_megabytes() - before)


def _in_a_fresh_process(assets: int) -> Run:
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as process:
        return process.submit(run, assets).result()


def _peak_megabytes() -> float:
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
