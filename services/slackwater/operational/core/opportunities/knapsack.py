"""The most valuable work that fits a given time, when jobs share a tree of set-ups.

The tree is written out depth first, so that a choice is a path through a list: take a node and go on to the next, or
leave it and jump past all that lies under it. Each node keeps the paths that no other beats in both time and value,
and drops those that cannot catch up with the best one found.
"""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from slackwater.lifetimes import Array

_TOLERANCE = 1e-10
"""Relative, in time and in value: 0.1 + 0.2 fits into 0.3."""
_MOST_PATHS = 20_000_000
"""Over all nodes. It bounds time and memory where no method is quick, as when value is proportional to time."""


class Item(NamedTuple):
    """A job, or a set-up with its cost as a negative value."""

    id: str
    under: str | None
    duration: float
    value: float


_ByParent = defaultdict[str | None, list[Item]]


class Packed(NamedTuple):
    jobs: list[Item]
    upper_bound: float


class _Node(NamedTuple):
    job: Item | None
    ticks: float
    value: float
    past: int
    """The index of the first node that is not under this one."""


class _Paths(NamedTuple):
    ticks: Array
    values: Array
    trails: NDArray[np.intp]
    """Where `_Search` has noted the last node that each path took."""

    def only(self, which: NDArray[np.intp] | NDArray[np.bool_]) -> "_Paths":
        return _Paths(self.ticks[which], self.values[which], self.trails[which])


def pack(setups: Sequence[Item], jobs: Sequence[Item], duration: float) -> Packed:
    """Searches narrowly first, for a good answer to prune by, then wider until nothing promising is left out."""
    tick = 10.0 ** (math.floor(math.log10(max(duration, 1e-200))) - 12)
    limit = duration * (1 + _TOLERANCE)
    nodes = _written_out(setups, [job for job in jobs if job.value > 0 and job.duration <= limit], tick, limit)
    values, ticks = _best_of_the_rest(nodes, 0.0)
    if ticks <= limit / tick:
        return Packed(list(_all_that_pay(nodes, values)), values[0])
    search = _Search(nodes, limit / tick)
    widest = max(_MOST_PATHS // max(len(nodes), 1), 64)
    for width in sorted({64, min(2048, widest), widest}):
        left_out = search.run(width)
        if not search.beats_best(left_out):
            return Packed(search.best_jobs, search.best_value)
    return Packed(search.best_jobs, left_out)


def _written_out(setups: Sequence[Item], jobs: Sequence[Item], tick: float, limit: float) -> list[_Node]:
    """Times become whole ticks, so that equal sums of decimals are equal."""
    jobs_under = _by_parent(sorted(jobs, key=lambda job: job.duration / job.value))
    setups_under = _by_parent(setup for setup in setups if setup.duration <= limit)
    nodes: list[_Node] = []
    _write_under(None, nodes, jobs_under, setups_under, tick)
    return nodes


def _write_under(name: str | None, nodes: list[_Node], jobs: _ByParent, setups: _ByParent, tick: float) -> None:
    for job in jobs[name]:
        nodes.append(_Node(job, round(job.duration / tick), job.value, len(nodes) + 1))
    for setup in setups[name]:
        index = len(nodes)
        nodes.append(_Node(None, round(setup.duration / tick), setup.value, index))
        _write_under(setup.id, nodes, jobs, setups, tick)
        nodes[index] = nodes[index]._replace(past=len(nodes))
        if len(nodes) == index + 1:
            nodes.pop()


def _by_parent(items: Iterable[Item]) -> _ByParent:
    found = defaultdict(list)
    for item in items:
        found[item.under or None].append(item)
    return found


class _Search:
    """With time for sale at a price λ, a path can gain at most λ·(time left) + the best net value of the rest."""

    def __init__(self, nodes: list[_Node], capacity: float) -> None:
        self._nodes, self._capacity = nodes, capacity
        self._prices = _price_of_time(nodes, capacity) * np.array([[0.0], [0.7], [1.0], [1.5]])
        self._rest = np.array([_best_of_the_rest(nodes, price)[0] for price in self._prices[:, 0].tolist()])
        self.best_jobs: list[Item] = []
        self.best_value = 0.0

    def beats_best(self, value: float) -> bool:
        return value > self.best_value * (1 + _TOLERANCE)

    def run(self, width: int) -> float:
        """Keeps at most `width` paths at a node, and returns the most that any path left out could be worth."""
        arriving = defaultdict(list, {0: [_Paths(np.zeros(1), np.zeros(1), np.array([-1]))]})
        taken: list[tuple[int, int, NDArray[np.intp]]] = []
        left_out, noted, best = 0.0, 0, -1
        for index, node in enumerate(self._nodes):
            if index not in arriving:
                continue
            paths, lost = self._promising(_undominated(arriving.pop(index)), index, width)
            left_out = max(left_out, lost)
            arriving[node.past].append(paths)
            fit = paths.only(paths.ticks + node.ticks <= self._capacity)
            if count := len(fit.ticks):
                taken.append((index, noted, fit.trails))
                longer = _Paths(fit.ticks + node.ticks, fit.values + node.value, np.arange(noted, noted + count))
                arriving[index + 1].append(longer)
                noted += count
                if self.beats_best(longer.values[-1]):
                    self.best_value, best = float(longer.values[-1]), noted - 1
        if best >= 0:
            self.best_jobs = self._jobs_along(best, taken)
        return left_out

    def _promising(self, paths: _Paths, index: int, width: int) -> tuple[_Paths, float]:
        gains = self._prices * (self._capacity - paths.ticks) + self._rest[:, index, None]
        bounds = paths.values + gains.min(axis=0)
        kept = np.flatnonzero(bounds > self.best_value * (1 + _TOLERANCE))
        if len(kept) <= width:
            return paths.only(kept), 0.0
        half = width // 2
        ranked = kept[np.argpartition(-bounds[kept], half)]
        spread = kept[:: math.ceil(len(kept) / half)]  # where the bounds are all alike, variety finds the best fit
        return paths.only(np.union1d(ranked[:half], spread)), float(bounds[ranked[half]])

    def _jobs_along(self, trail: int, taken: list[tuple[int, int, NDArray[np.intp]]]) -> list[Item]:
        jobs = []
        for index, first, earlier in reversed(taken):
            if trail >= first:
                jobs.append(self._nodes[index].job)
                trail = int(earlier[trail - first])
        return [job for job in reversed(jobs) if job]


def _undominated(arriving: list[_Paths]) -> _Paths:
    """In rising order of both time and value."""
    paths = _Paths(*map(np.concatenate, zip(*arriving, strict=True)))
    paths = paths.only(np.argsort(paths.ticks, kind="stable"))
    paths = paths.only(paths.values > np.maximum.accumulate(np.concatenate(([-np.inf], paths.values)))[:-1])
    return paths.only(np.diff(paths.ticks, append=np.inf) > 0)


def _best_of_the_rest(nodes: list[_Node], price: float) -> tuple[list[float], float]:
    """The best value from each node on, net of its time at `price`, and the time that the first of these takes."""
    values, ticks = [0.0] * (len(nodes) + 1), [0.0] * (len(nodes) + 1)
    for index in reversed(range(len(nodes))):
        node = nodes[index]
        taking = node.value - price * node.ticks + values[index + 1]
        if taking > values[node.past]:
            values[index], ticks[index] = taking, node.ticks + ticks[index + 1]
        else:
            values[index], ticks[index] = values[node.past], ticks[node.past]
    return values, ticks[0]


def _all_that_pay(nodes: list[_Node], values: list[float]) -> Iterator[Item]:
    """The jobs behind the `values` of `_best_of_the_rest`."""
    index = 0
    while index < len(nodes):
        node = nodes[index]
        pays = values[index] > values[node.past]
        if pays and node.job:
            yield node.job
        index = index + 1 if pays else node.past


def _price_of_time(nodes: list[_Node], capacity: float) -> float:
    """The price at which just the time on offer is wanted. It gives the tightest bound."""
    high = sum(node.value for node in nodes if node.job) / max(capacity, 1.0)
    low = high * 1e-12
    for _ in range(24):
        middle = math.sqrt(low) * math.sqrt(high)
        low, high = (middle, high) if _best_of_the_rest(nodes, middle)[1] > capacity else (low, middle)
    return high
