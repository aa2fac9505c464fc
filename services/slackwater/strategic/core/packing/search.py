"""Splits the problem into parts that share nothing, and gives each to the method that suits it."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from slackwater.strategic.core.packing.common_setup import pack_common
from slackwater.strategic.core.packing.costs import Job, Packing, cost_rate, frequency, total_cost_rate
from slackwater.strategic.core.packing.shared_setups import pack_shared


def best_packing(jobs: Sequence[Job]) -> Packing:
    """The most frequent package comes first, and each lists its jobs in the order given."""
    parts = [_pack(part) for part in _parts(jobs)]
    place = {job.id: index for index, job in enumerate(jobs)}
    places = sorted(sorted(place[job.id] for job in group) for part in parts for group in part.groups)
    groups = sorted((tuple(jobs[index] for index in each) for each in places), key=frequency, reverse=True)
    cost, bound = total_cost_rate(groups), sum(part.lower_bound for part in parts)
    return Packing(tuple(groups), cost if bound >= cost * (1 - 1e-9) else bound)


def _parts(jobs: Sequence[Job]) -> Iterator[list[Job]]:
    """Jobs gain from each other only below one set-up that costs something."""
    below = defaultdict(list)
    for job in jobs:
        if paid := tuple(setup for setup in job.setups if setup.cost):
            below[paid[0]].append(job._replace(setups=paid))
        else:
            yield [job]
    yield from below.values()


def _pack(jobs: Sequence[Job]) -> Packing:
    if len({job.frequency for job in jobs}) == 1:
        return Packing((tuple(jobs),), cost_rate(jobs))
    return pack_common(jobs) if len({job.setups for job in jobs}) == 1 else pack_shared(jobs)
