"""Cycles on the thesis's random families (3.9), beside the average gaps to the bound that it prints."""

from statistics import fmean

from benchmarks.row import Row, spoken, timed
from tests.unit.tactical.asking import solve
from tests.unit.tactical.cycle_families import LARGE, SMALL, random_problem


def measure() -> list[Row]:
    seconds, gap = _solved(1000, LARGE, 1)
    largest = Row("A cycle of 1,000 jobs", spoken(seconds), "", f"gap {gap:.2%}", "seconds", seconds < 10)
    return [_family(5, SMALL, 0.0203), _family(25, LARGE, 0.0339), largest]


def _family(jobs: int, ranges: object, printed: float) -> Row:
    seconds, gap = _solved(jobs, ranges, 100)
    work = f"Cycles of {jobs} jobs, mean of 100"
    return Row(
        work, spoken(seconds), f"the thesis: gap {printed:.2%}", f"gap {gap:.2%}", "a smaller gap", gap < printed
    )


def _solved(jobs: int, ranges: object, count: int) -> tuple[float, float]:
    problems = [random_problem(seed, jobs, ranges) for seed in range(count)]
    seconds, answers = timed(lambda: [solve("cycle", **problem) for problem in problems])
    return seconds / count, fmean(answer.cost_rate / answer.lower_bound - 1 for answer in answers)
