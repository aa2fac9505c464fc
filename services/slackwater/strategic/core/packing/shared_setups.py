"""Packages over a tree of set-ups, as a choice of the frequencies at which each set-up is done.

This is the integer program of section 2.4.4 in a smaller form with the same relaxation. x(i, k) says that set-up i is
done at the k-th frequency, which needs its parent there too. A job takes the lowest frequency of its set-up that is
high enough, so it needs no whole variables of its own, and jobs with one set-up and one frequency count as one.
"""

import math
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Mapping, Sequence

from slackwater.lifetimes import Array
from slackwater.strategic.core.packing.costs import Group, Job, Packing, Setup, total_cost_rate
from slackwater.strategic.core.packing.program import Program

GAP = 1e-3
"""What a program that is too large to solve exactly may leave between its cost and its bound."""
_EXACT_VARIABLES = 6000
_NODES = 1000

Path = tuple[Setup, ...]


def pack_shared(jobs: Sequence[Job]) -> Packing:
    """The relaxation is nearly always whole (table 2.3), and else nearly so, which leaves little to search."""
    model = _Model(jobs)
    program = model.program
    values, bound = program.relaxed()
    assert values is not None, "every job alone is a solution"
    if program.is_whole(values):
        return Packing(model.groups(values), bound)
    found = [model.groups(values)]
    is_large = len(program) > _EXACT_VARIABLES
    if is_large and (rounded := program.search(gap=GAP / 2, nodes=_NODES, near=values).values) is not None:
        found.append(model.groups(rounded))
    if not is_large or min(map(total_cost_rate, found)) > bound * (1 + GAP):
        values, proven = program.search(gap=GAP / (1 + GAP) if is_large else 0.0, nodes=_NODES)
        bound = max(bound, proven)
        found += [] if values is None else [model.groups(values)]
    return Packing(min(found, key=total_cost_rate), bound)


class _Model:
    def __init__(self, jobs: Sequence[Job]) -> None:
        self.program = Program(total_cost_rate([job] for job in jobs))
        self._jobs = jobs
        self._frequencies = sorted({job.frequency for job in jobs})
        self._done_at: defaultdict[Setup, dict[float, int]] = defaultdict(dict)
        costs: defaultdict[Path, defaultdict[float, float]] = defaultdict(lambda: defaultdict(float))
        for job in sorted(jobs, key=lambda job: job.frequency):
            costs[job.setups][job.frequency] += job.cost
        self.program.at_least(1, {self.program.variable(sum(job.cost * job.frequency for job in jobs)): 1})
        for path, by_frequency in costs.items():
            for frequency, cost in by_frequency.items():
                self._serve(path, cost, self._worthwhile(frequency, by_frequency, sum(setup.cost for setup in path)))

    def groups(self, values: Array) -> tuple[Group, ...]:
        """Each job at the lowest frequency that its set-up has for it, and else at its own."""
        chosen = {
            setup: [frequency for frequency, variable in variables.items() if values[variable] > 0.49]
            for setup, variables in self._done_at.items()
        }
        groups = defaultdict(list)
        for job in self._jobs:
            groups[min((f for f in chosen[job.setups[-1]] if f >= job.frequency), default=job.frequency)].append(job)
        return tuple(map(tuple, groups.values()))

    def _worthwhile(self, frequency: float, costs: Mapping[float, float], setup_cost: float) -> list[float]:
        """The frequencies at which a job may be done in an optimum.

        Rule (iii) of theorem 2, strengthened: a job done at f takes along those of its set-up between its own
        frequency and f. If the ones up to g cost c, a package of their own is no dearer once f ≥ g·(1 + s/c).
        """
        too_high, cost = math.inf, 0.0
        for other, more in costs.items():
            if frequency <= other < too_high and (cost := cost + more):
                too_high = min(too_high, other * (1 + setup_cost / cost) * (1 - 1e-12))
        first = bisect_left(self._frequencies, frequency)
        return self._frequencies[first : max(bisect_left(self._frequencies, too_high), first + 1)]

    def _serve(self, path: Path, cost: float, frequencies: Sequence[float]) -> None:
        """A job that is not done at one frequency passes to the next, and pays for the difference."""
        arrives = None
        for frequency, higher in zip(frequencies, [*frequencies[1:], None], strict=True):
            passes = None if higher is None else self.program.variable(cost * (higher - frequency))
            terms = {self._setup(path, frequency): 1, passes: 1, arrives: -1}
            self.program.at_least(arrives is None, {v: weight for v, weight in terms.items() if v is not None})
            arrives = passes

    def _setup(self, path: Path, frequency: float) -> int:
        variables = self._done_at[path[-1]]
        if frequency not in variables:
            variables[frequency] = self.program.variable(path[-1].cost * frequency, whole=True)
            if len(path) > 1:
                self.program.at_least(0, {self._setup(path[:-1], frequency): 1, variables[frequency]: -1})
        return variables[frequency]
