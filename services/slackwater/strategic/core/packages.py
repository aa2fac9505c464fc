"""The `packages` calculator: which jobs to do together, and how often."""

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


class PackagesAnswer(Value):
    cost_rate: float
    lower_bound: float
    packages: tuple[Package, ...]


def packages(request: PackagesRequest) -> PackagesAnswer:
    best = best_packing(jobs_of(request))
    return PackagesAnswer(
        cost_rate=best.cost_rate, lower_bound=best.lower_bound, packages=tuple(map(as_package, best.groups))
    )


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
    return [
        costs.Job(job.id, tuple(setups[name] for name in paths[job.setup]), job.cost, job.frequency, job.duration)
        for job in request.jobs
    ]
