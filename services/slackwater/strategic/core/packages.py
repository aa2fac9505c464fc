"""The `packages` calculator: which jobs to do together, and how often."""

import math
from collections import Counter
from typing import Annotated

from pydantic import Field

from slackwater.results.packages import Package
from slackwater.setups import setup_paths
from slackwater.strategic.core.packing import costs
from slackwater.strategic.core.packing.search import best_packing
from slackwater.values import Id, InputError, Value, did_you_mean

Amount = Annotated[float, Field(ge=0, le=1e100)]


class PackageSetup(Value):
    id: Id
    parent: str | None = None
    cost: Amount = 0.0
    duration: Amount = 0.0


class PackageJob(Value):
    id: Id
    setup: str | None = None
    cost: Amount
    frequency: Annotated[Amount, Field(gt=0)]
    duration: Amount = 0.0


class PackagesRequest(Value):
    setups: tuple[PackageSetup, ...] = Field((), max_length=10_000)
    jobs: tuple[PackageJob, ...] = Field(max_length=10_000)
    max_duration: Annotated[Amount, Field(gt=0)] | None = None


class PackagesAnswer(Value):
    cost_rate: float
    lower_bound: float
    packages: tuple[Package, ...]


def packages(request: PackagesRequest) -> PackagesAnswer:
    return as_answer(best_packing(jobs_of(request), prove_caps=True))


def as_answer(packing: costs.Packing) -> PackagesAnswer:
    found = tuple(map(as_package, packing.groups))
    return PackagesAnswer(cost_rate=packing.cost_rate, lower_bound=packing.lower_bound, packages=found)


def as_package(group: costs.Group) -> Package:
    return Package(jobs=tuple(job.id for job in group), frequency=costs.frequency(group))


def jobs_of(request: PackagesRequest) -> list[costs.Job]:
    paths = setup_paths(request.setups)
    setups = {setup.id: costs.Setup(setup.id, setup.cost, setup.duration) for setup in request.setups}
    problems = [f"job {name!r} is defined twice" for name, n in Counter(j.id for j in request.jobs).items() if n > 1]
    problems += [
        f"job {job.id!r} has the unknown set-up {job.setup!r}{did_you_mean(job.setup or '', list(setups))}"
        for job in request.jobs
        if job.setup not in paths
    ]
    if problems:
        raise InputError(*problems)
    cap = request.max_duration or math.inf
    jobs = [
        costs.Job(job.id, tuple(map(setups.__getitem__, paths[job.setup])), job.cost, job.frequency, job.duration, cap)
        for job in request.jobs
    ]
    if too_long := [job for job in jobs if costs.duration([job]) > cap * (1 + 1e-9)]:
        fault = "job {!r} takes {:g} with its set-ups, which is more than max_duration"
        raise InputError(*(fault.format(job.id, costs.duration([job])) for job in too_long))
    return jobs
