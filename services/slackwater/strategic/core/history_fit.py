"""Turns work orders into lives, in calendar days, and fits a lifetime to each part."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from datetime import UTC, datetime
from itertools import groupby, pairwise

from slackwater.plant.times import DAY, Time
from slackwater.plant.work_orders import WorkOrder
from slackwater.strategic.core.fit import Family, FitAnswer, Observation, fit_sample
from slackwater.strategic.core.fitting.sample import Observed, Sample
from slackwater.strategic.core.fitting.weibull import fit_weibull
from slackwater.values import InputError, Value

_IMPLAUSIBLE = 7
"""Where this many failures are expected, none happens less than once in a thousand histories."""
_REGULAR = 20
"""An asset with this many dates in the history has a rhythm, in which a long silence means something."""


class PartFit(Value):
    part: str
    observations: tuple[Observation, ...]
    fit: FitAnswer | None
    """None without failures at two different ages."""

    @property
    def sample(self) -> Sample:
        return Sample.of(Observed(each.time, each.failed, each.entry, each.count) for each in self.observations)


class HistoryFit(Value):
    since: Time
    until: Time
    parts: tuple[PartFit, ...]
    """Those with the most failures come first."""
    notes: tuple[str, ...]
    """What was assumed, and how to say otherwise."""


def fit_history(
    orders: Sequence[WorkOrder], family: Family | None = None, since: float | None = None, until: float | None = None
) -> HistoryFit:
    """Failures are taken to be on record from `since` to `until`. A life runs from one order of a part to the next."""
    orders = sorted(order for order in orders if until is None or order.at <= until)
    if not orders or (since is not None and since >= (until or max(order.at for order in orders))):
        raise InputError("no work order lies between --since and --until")
    last = until or max(order.at for order in orders)
    retired = {} if until else _retired(orders, last)
    notes = [
        f"{asset} has no work after {_date(end)}, and counts as retired then; --until says otherwise"
        for asset, end in retired.items()
    ]
    ends = {order.asset: last for order in orders} | retired
    if since is None and (since := _late_start(orders, ends)) is not None:
        notes.append(
            f"no failure is on record before {_date(since)}, though many were to be expected: earlier work only "
            "gives the parts' ages; --since says otherwise"
        )
    since = min(order.at for order in orders) if since is None else since
    by_failures = sorted(_lives(orders, since, ends).items(), key=lambda item: (-Sample.of(item[1]).failures, item[0]))
    parts = tuple(_fitted(part, lives, family) for part, lives in by_failures)
    return HistoryFit(since=since, until=last, parts=parts, notes=tuple(notes))


def _lives(orders: Sequence[WorkOrder], since: float, ends: Mapping[str, float]) -> dict[str, list[Observed]]:
    """The first order of a part ends a life of unknown length, and the last begins one that is still running."""
    lives: defaultdict[str, list[Observed]] = defaultdict(list)
    for (asset, part), own in groupby(orders, key=lambda order: (order.asset, order.part)):
        for start, end in pairwise([*own, WorkOrder(asset, part, ends[asset], failed=False)]):
            time, entry = (end.at - start.at) / DAY, max(since - start.at, 0) / DAY
            lives[part] += [Observed(time, end.failed, entry)] if time > entry else []
    return lives


def _fitted(part: str, lives: Sequence[Observed], family: Family | None) -> PartFit:
    counts = sorted(Counter(lives).items())
    observations = tuple(Observation(time=o.time, failed=o.failed, entry=o.entry, count=n) for o, n in counts)
    unfitted = PartFit(part=part, observations=observations, fit=None)
    sample = unfitted.sample
    return unfitted.model_copy(update={"fit": fit_sample(sample, family)}) if sample.can_be_fitted else unfitted


def _retired(orders: Sequence[WorkOrder], last: float) -> dict[str, float]:
    """The assets that fell silent for twice as long as ever before. Their parts would seem to last for years."""
    dates = defaultdict(set)
    for order in orders:
        dates[order.asset].add(order.at)
    return {
        asset: max(own)
        for asset, own in dates.items()
        if len(own) >= _REGULAR and last - max(own) > 2 * max(b - a for a, b in pairwise(sorted(own)))
    }


def _late_start(orders: Sequence[WorkOrder], ends: Mapping[str, float]) -> float | None:
    """The day of the first failure, if the lifetimes seen from then on say that earlier ones are missing."""
    first = min((order.at for order in orders if order.failed), default=0.0) // DAY * DAY
    earlier = _lives([order for order in orders if order.at < first], 0.0, dict.fromkeys(ends, first))
    expected = 0.0
    for part, lives in _lives(orders, first, ends).items():
        if (sample := Sample.of(lives)).can_be_fitted:
            expected += fit_weibull(sample).law.cdf([life.time for life in earlier[part]]).sum()
    return first if expected > _IMPLAUSIBLE else None


def _date(time: float) -> str:
    return datetime.fromtimestamp(time, UTC).date().isoformat()
