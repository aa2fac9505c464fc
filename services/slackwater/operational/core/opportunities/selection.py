"""Which of the candidates to offer."""

from collections.abc import Iterator, Sequence
from itertools import combinations
from typing import NamedTuple

from slackwater.operational.core.layout import Layout
from slackwater.operational.core.opportunities.fitting import Fitting
from slackwater.operational.core.opportunities.knapsack import Item, pack
from slackwater.operational.core.opportunities.opening import Opening
from slackwater.operational.core.opportunities.savings import Candidate, Savings
from slackwater.plant.definition import Asset

Chosen = tuple[Candidate, ...]

_FEW = 7
"""Up to this many candidates, every set of them is priced."""
_WORTH_TELLING = 0.05
"""A saving counts from this share of what the jobs cost."""
_SHORTER = 0.9
"""A further choice is worth listing if it takes at most this share of the time of the one before."""


class Rank(NamedTuple):
    """Keeping a due date comes before money, and money before sparing a stop for work that is due anyway."""

    rescued: int
    money: float
    ripe: int
    saving: float


class Selected(NamedTuple):
    chosen: Chosen
    saving: float
    layout: Layout


class Selection:
    def __init__(self, asset: Asset, opening: Opening, savings: Savings, fitting: Fitting) -> None:
        self._asset, self._opening, self._savings, self._fitting = asset, opening, savings, fitting
        self._ripe: set[str] = set()

    def best_first(self, candidates: Sequence[Candidate]) -> Iterator[Selected]:
        """The best set that fits, then the best that is clearly quicker than that, and so on."""
        time, self._ripe = self._opening.length, {c.work.id for c in candidates if c.ripe}
        possible = [c for c in sorted(candidates, key=self._urgency) if self._fitting.within([c.work], time)]
        sets = _subsets(possible) if len(possible) <= _FEW else self._packed(possible)
        ranked = [(rank, chosen) for chosen in sets if (rank := self._rank(chosen))]
        for rank, chosen in sorted(ranked, key=lambda pair: pair[0], reverse=True):
            if layout := self._fitting.within([c.work for c in chosen], time):
                yield Selected(chosen, rank.saving, layout)
                time = _SHORTER * layout.length - 1

    def _urgency(self, candidate: Candidate) -> tuple[bool, int, float]:
        an_hour = self._savings.share_of(candidate) / max(candidate.work.duration, 1.0)
        return not candidate.at_risk, -candidate.work.priority, -an_hour

    def _rank(self, chosen: Chosen) -> Rank | None:
        """None for a set that is not worth offering."""
        if _repeats_itself(chosen):
            return None
        saving = round(self._savings.of(chosen), 6)
        rescued = sum(10 + c.work.priority for c in chosen if c.at_risk)
        ripe = sum(c.ripe for c in chosen)
        if rescued:
            return Rank(rescued, saving, ripe, saving)
        pays = saving > _WORTH_TELLING * sum(c.work.cost for c in chosen)
        if pays or (ripe == len(chosen) and not self._opening.foreseen and self._spares_work(chosen, saving)):
            return Rank(0, saving if pays else 0.0, ripe, saving)
        return None

    def _spares_work(self, chosen: Chosen, saving: float) -> bool:
        """It adds no set-ups to the plan, or else it makes a start on stops that could all be done now.

        That is worth a loss only where the later stop has no price: the plant gives none, or it is not planned yet.
        """
        if saving < 0 and self._asset.downtime_cost is not None and any(c.stop for c in chosen):
            return False
        adds_none = saving >= sum(c.gain for c in chosen) - 1e-6
        return adds_none or all(task.job in self._ripe for c in chosen if c.stop for task in c.stop.tasks)

    def _packed(self, candidates: Sequence[Candidate]) -> Iterator[Chosen]:
        """The knapsack's answers for one pair of hands and for more, and a greedy filling of the time."""
        setups = [Item(s.id, s.parent, s.duration, -s.cost) for s in self._asset.setups]
        setups = [s._replace(duration=0.0, value=0.0) if s.id in self._opening.paid else s for s in setups]
        jobs = [Item(c.work.id, c.work.setup, c.work.duration, self._savings.share_of(c)) for c in candidates]
        everything = sum(item.duration for item in (*setups, *jobs))
        least = self._opening.length if self._opening.has_end else everything / 8
        for limit in sorted({everything, *(min(least * hands, everything) for hands in (1, 1.5, 2, 4))}):
            names = {job.id for job in pack(setups, jobs, limit).jobs}
            if names:
                yield tuple(c for c in candidates if c.work.id in names)
        yield from self._filled(candidates)

    def _filled(self, candidates: Sequence[Candidate]) -> Iterator[Chosen]:
        chosen: Chosen = ()
        best = Rank(0, 0.0, 0, 0.0)
        for candidate in candidates:
            more = (*chosen, candidate)
            rank = self._rank(more)
            if rank and rank > best and self._fitting.within([c.work for c in more], self._opening.length):
                chosen, best = more, rank
                yield chosen


def _repeats_itself(chosen: Chosen) -> bool:
    covered = [name for c in chosen for name in c.covers]
    return bool(covered) and any(c.work.id in covered for c in chosen)


def _subsets(candidates: Sequence[Candidate]) -> Iterator[Chosen]:
    for size in range(1, len(candidates) + 1):
        yield from combinations(candidates, size)
