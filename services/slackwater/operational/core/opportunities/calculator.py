"""`slackwater solve opportunity`: what one crew, working in sequence, does best in a stop of known length."""

import math
from typing import Annotated

from pydantic import AfterValidator, Field

from slackwater.operational.core.opportunities.knapsack import Item, pack
from slackwater.setups import Paths, setup_paths
from slackwater.values import Id, InputError, Value, did_you_mean


def _summable(number: float) -> float:
    if abs(number) > 1e100:
        raise ValueError("is too large")
    return number


Amount = Annotated[float, Field(ge=0), AfterValidator(_summable)]


class Setup(Value):
    id: Id
    parent: str | None = None
    cost: Amount = 0.0
    duration: Amount = 0.0


class Candidate(Value):
    id: Id
    setup: str | None = None
    duration: Amount = 0.0
    value: Annotated[float, AfterValidator(_summable)] = 0.0


class OpportunityRequest(Value):
    duration: Amount
    setups: tuple[Setup, ...] = Field((), max_length=20_000)
    candidates: tuple[Candidate, ...] = Field((), max_length=20_000)


class OpportunityResponse(Value):
    chosen: tuple[str, ...]
    value: float
    setups: tuple[str, ...]
    duration: float
    upper_bound: float


def solve_opportunity(request: OpportunityRequest) -> OpportunityResponse:
    """Maximises the candidates' value less their set-ups' cost, with all their durations within the stop's."""
    paths = setup_paths(request.setups)
    _check(request.candidates, paths)
    setups = {s.id: Item(s.id, s.parent, s.duration, -s.cost) for s in request.setups}
    jobs = [Item(c.id, c.setup, c.duration, c.value) for c in request.candidates]
    chosen, upper_bound = pack(list(setups.values()), jobs, request.duration)
    needed = {name: setups[name] for job in chosen for name in paths[job.under]}
    work = [*chosen, *needed.values()]
    value = math.fsum(item.value for item in work)
    return OpportunityResponse(
        chosen=tuple(job.id for job in chosen),
        value=value,
        setups=tuple(needed),
        duration=math.fsum(item.duration for item in work),
        upper_bound=value if math.isclose(value, upper_bound, rel_tol=1e-9) else max(value, upper_bound),
    )


def _check(candidates: tuple[Candidate, ...], paths: Paths) -> None:
    seen: set[str] = set()
    for index, candidate in enumerate(candidates):
        if candidate.id in seen:
            raise InputError(f"candidates[{index}].id: {candidate.id!r} is given twice")
        if candidate.setup and candidate.setup not in paths:
            hint = did_you_mean(candidate.setup, [name for name in paths if name])
            raise InputError(f"candidates[{index}].setup: there is no set-up {candidate.setup!r}{hint}")
        seen.add(candidate.id)
