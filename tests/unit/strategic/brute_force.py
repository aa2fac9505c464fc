"""Prices packages from a request's plain data, and tries every partition. It shares no code with the solver."""

import math
import random


def random_request(seed, setups, jobs, frequencies=None):
    """As in section 2.6 of the thesis, but with a second root, free set-ups and jobs with none now and then."""
    draw = random.Random(seed)
    return {
        "setups": [
            {
                "id": f"s{i}",
                "parent": f"s{draw.randrange(i)}" if i and draw.random() < 0.9 else None,
                "cost": draw.randint(0, 20),
                "duration": draw.randint(0, 2),
            }
            for i in range(setups)
        ],
        "jobs": [
            {
                "id": f"j{j}",
                "setup": f"s{draw.randrange(setups)}" if draw.random() < 0.95 else None,
                "cost": draw.randint(0, 20),
                "frequency": draw.choice(frequencies) if frequencies else 1 / draw.uniform(1, 8),
                "duration": draw.randint(1, 4),
            }
            for j in range(jobs)
        ],
    }


def total(request, names, key):
    """The cost or the duration of one package."""
    setups = {setup["id"]: setup for setup in request["setups"]}
    jobs = [job for job in request["jobs"] if job["id"] in names]
    needed = set()
    for job in jobs:
        name = job["setup"]
        while name:
            needed.add(name)
            name = setups[name]["parent"]
    return sum(job[key] for job in jobs) + sum(setups[name][key] for name in needed)


def cost_rate(request, names):
    return max(job["frequency"] for job in request["jobs"] if job["id"] in names) * total(request, names, "cost")


def partitions(names):
    if not names:
        yield []
        return
    for rest in partitions(names[1:]):
        yield [(names[0],), *rest]
        for i, package in enumerate(rest):
            yield [*rest[:i], (names[0], *package), *rest[i + 1 :]]


def least_cost_rate(request):
    prices = {}

    def price(names):
        if names not in prices:
            fits = total(request, names, "duration") <= request.get("max_duration", math.inf)
            prices[names] = cost_rate(request, names) if fits else math.inf
        return prices[names]

    return min(sum(map(price, partition)) for partition in partitions([job["id"] for job in request["jobs"]]))
