"""Small schedules against every possible one."""

import itertools
import random

import pytest

from tests.unit.schedule.shops import Running, hours_at, timetable

HORIZON = 14 * 24
PARENT = {"open": None, "drain": "open"}


def small_plant(seed, assets, jobs):
    """Limits are in running hours and all jobs take an hour of one fitter, so only the choice of gaps matters."""
    rng = random.Random(seed)
    starts = [40 + 52 * i + rng.randint(0, 12) for i in range(6)]
    gaps = [(start, start + rng.randint(1, 3)) for start in starts]
    setups = [{"id": name, "cost": rng.randint(50, 600), "parent": parent} for name, parent in PARENT.items()]

    def job(name):
        return {
            "id": name,
            "cost": rng.randint(20, 500),
            "duration": "1h",
            "crew": "fitter",
            "setup": rng.choice(list(PARENT)),
            "every": f"{rng.randint(120, 290)} running hours",
        }

    machines = [{"id": f"m{a}", "setups": setups, "jobs": [job(f"j{j}") for j in range(jobs)]} for a in range(assets)]
    return {"horizon": "2w", "crews": [{"id": "fitter", "size": 1}], "assets": machines}, gaps


def chains(job, share, gaps):
    """Each set of gaps that keeps the job within its limit, with the life that it throws away less its shares."""
    limit = int(job["every"].split()[0])
    ran = [start - sum(b - a for a, b in gaps[:i]) for i, (start, _) in enumerate(gaps)]
    at_horizon = HORIZON - sum(b - a for a, b in gaps)
    for size in range(len(gaps) + 1):
        for chain in itertools.combinations(range(len(gaps)), size):
            lives = [b - a for a, b in itertools.pairwise([0, *(ran[i] for i in chain)])]
            if max(lives, default=0) <= limit and sum(lives) + limit > at_horizon:
                yield (
                    tuple(i in chain for i in range(len(gaps))),
                    sum((job["cost"] + share) * (1 - life / limit) - share for life in lives),
                )


def gap_cost(works, gap):
    """The set-ups of these pairs of an asset and a job, if they fit."""
    needed = {
        (asset["id"], s["id"], s["cost"])
        for asset, job in works
        for s in asset["setups"]
        if s["id"] in (job["setup"], "open")
    }
    return sum(cost for _, _, cost in needed) if len(works) <= gap[1] - gap[0] else float("inf")


def planned_and_least_cost(folder, seed, assets, jobs):
    plant, gaps = small_plant(seed, assets, jobs)
    shop = Running(folder, plant, timetable({asset["id"]: gaps for asset in plant["assets"]}))
    assert shop.faults() == []
    works = [(asset, job) for asset in plant["assets"] for job in asset["jobs"]]
    windows = shop.pipeline.results.windows
    shares = {(name, cadence.job): cadence.share for name in windows for cadence in windows[name].cadences}
    options = [dict(chains(job, shares[asset["id"], job["id"]], gaps)) for asset, job in works]
    planned = []
    for (asset, job), prices in zip(works, options, strict=True):
        stops = [s for s in shop.plan.stops if s.asset == asset["id"] and any(t.job == job["id"] for t in s.tasks)]
        chain = tuple(any(start <= hours_at(stop.start) < end for stop in stops) for start, end in gaps)
        planned.append((chain, prices.get(chain, float("inf"))))
    costs = {
        (i, here): gap_cost(list(itertools.compress(works, here)), gap)
        for i, gap in enumerate(gaps)
        for here in itertools.product((False, True), repeat=len(works))
    }

    def total(choice):
        return sum(price for _, price in choice) + sum(
            map(costs.get, enumerate(zip(*(c for c, _ in choice), strict=True)))
        )

    return total(planned), min(map(total, itertools.product(*(each.items() for each in options))))


@pytest.mark.parametrize("seed", range(6))
def test_one_asset_gets_the_cheapest_of_all_schedules(tmp_path, seed):
    planned, least = planned_and_least_cost(tmp_path, seed, assets=1, jobs=3)
    assert planned == pytest.approx(least, abs=0.01)


@pytest.mark.parametrize("seed", range(4))
def test_three_assets_share_one_fitter_at_least_cost(tmp_path, seed):
    planned, least = planned_and_least_cost(tmp_path, seed, assets=3, jobs=1)
    assert planned == pytest.approx(least, abs=0.01)
