"""Shares out crews among stops that compete for them, each with a few possible starts, by CP-SAT."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from slackwater.operational.core.ledger import INSTANT, Ledger
from slackwater.operational.core.scheduling.visits import Visit
from slackwater.operational.core.solver import solve

_RESOLUTION = 1e9


class Contender(NamedTuple):
    asset: str
    visits: Sequence[Visit]
    """The same work at different starts."""
    forfeit: float
    """The cost of getting none of them."""


class Outcome(NamedTuple):
    visits: list[Visit | None]
    proven: bool


class _Claim(NamedTuple):
    start: float
    end: float
    amount: int
    choice: tuple[int, int]


def share_out(contenders: Sequence[Contender], ledger: Ledger) -> Outcome:
    """At most one visit for each contender, at least cost, within the people that the ledger has free."""
    from ortools.sat.python import cp_model

    model = cp_model.CpModel()
    gains = {(i, k): c.forfeit - v.cost for i, c in enumerate(contenders) for k, v in enumerate(c.visits)}
    chosen = {choice: model.new_bool_var("") for choice in gains}
    for i, contender in enumerate(contenders):
        model.add_at_most_one(chosen[i, k] for k in range(len(contender.visits)))
    for claims, room in _bottlenecks(contenders, ledger):
        amounts = [claim.amount for claim in claims]
        model.add(cp_model.LinearExpr.weighted_sum([chosen[claim.choice] for claim in claims], amounts) <= room)
    scale = _RESOLUTION / max(gains.values(), default=1.0)
    model.maximize(cp_model.LinearExpr.weighted_sum([*chosen.values()], [round(g * scale) for g in gains.values()]))
    solution = solve(model)
    won = {i: contenders[i].visits[k] for (i, k), var in chosen.items() if solution and solution.value(var)}
    return Outcome([won.get(i) for i in range(len(contenders))], bool(solution and solution.proven))


def _bottlenecks(contenders: Sequence[Contender], ledger: Ledger) -> Iterator[tuple[list[_Claim], int]]:
    """Claims that meet at some moment, and how much there is for them: of a crew's people, or of one asset."""
    on_crew: defaultdict[str, list[_Claim]] = defaultdict(list)
    on_asset: defaultdict[str, list[_Claim]] = defaultdict(list)
    for i, contender in enumerate(contenders):
        for k, visit in enumerate(contender.visits):
            on_asset[contender.asset].append(_Claim(visit.start, visit.end, 1, (i, k)))
            for crew, start, end, people in visit.layout.demand:
                on_crew[crew].append(_Claim(visit.start + start, visit.start + end, people, (i, k)))
    for claims in on_asset.values():
        yield from ((meeting, 1) for _, _, meeting in _meetings(claims))
    for crew, claims in on_crew.items():
        for start, end, meeting in _meetings(claims):
            yield meeting, min(free for _, _, free in ledger.roster[crew].steps(start + INSTANT, end - INSTANT))


def _meetings(claims: Sequence[_Claim]) -> Iterator[tuple[float, float, list[_Claim]]]:
    times = sorted({time for claim in claims for time in claim[:2]})
    meetings: defaultdict[int, list[_Claim]] = defaultdict(list)
    for claim in claims:
        for i in range(bisect_left(times, claim.start), bisect_left(times, claim.end)):
            meetings[i].append(claim)
    for i, meeting in meetings.items():
        if times[i + 1] - times[i] > 2 * INSTANT and len({claim.choice[0] for claim in meeting}) > 1:
            yield times[i], times[i + 1], meeting
