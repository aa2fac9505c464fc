"""Large made-up factories, for the schedule's benchmarks."""

import random
from collections.abc import Iterator
from typing import Any

from slackwater.plant.definition import Plant
from slackwater.plant.times import DAY, HOUR, MINUTE, parse_time
from slackwater.values import parse

START = parse_time("2026-01-05T00:00:00Z")
_KINDS = 10


def factory(assets: int, jobs: int, assets_for_a_fitter: float, seed: int = 0) -> Plant:
    """Ten kinds of machine, which run in orders of 8 to 40 h with gaps of 1 to 8 h, for five weeks.

    One job in five is for the electricians, who work by day, and one in five is on a part that wears.
    """
    dice = random.Random(seed)
    kinds = [_kind(jobs, dice) for _ in range(_KINDS)]
    machines = [_machine(f"m{n:04}", kinds[n % _KINDS], dice) for n in range(assets)]
    fitters = max(round(assets / assets_for_a_fitter), 2)
    crews = [
        {"id": "fitters", "size": fitters},
        {"id": "electricians", "size": max(fitters // 2, 2), "shifts": "Mon-Sun 06:00-22:00"},
    ]
    timetable = [order for machine in machines for order in _orders(machine["id"], dice)]
    return parse(
        Plant, {"plant": "factory", "timezone": "UTC", "crews": crews, "assets": machines, "timetable": timetable}
    )


def _kind(jobs: int, dice: random.Random) -> dict[str, Any]:
    setups = [{"id": "isolate", "cost": dice.randint(100, 300), "duration": "15min"}]
    setups += [
        {"id": side, "parent": "isolate", "cost": dice.randint(50, 300), "duration": f"{dice.choice((15, 30))}min"}
        for side in ("drive", "guards", "cabinet")
    ]
    return {"setups": setups, "jobs": [_job(n, dice) for n in range(jobs)]}


def _job(n: int, dice: random.Random) -> dict[str, Any]:
    electrical, days = n % 5 == 4, dice.choice((10, 14, 21, 28, 42, 56, 91))
    job = {
        "id": f"job-{n:02}",
        "setup": "cabinet" if electrical else dice.choice(("isolate", "drive", "guards")),
        "cost": dice.randint(50, 500),
        "duration": f"{dice.choice((15, 30, 45, 60, 90))}min",
        "crew": "electricians" if electrical else "fitters",
        "people": dice.choice((1, 1, 2)),
    }
    if n % 5 == 3:
        life = {"weibull": {"shape": 3, "scale": f"{max(days, 21) * 50} running hours"}}
        return job | {"life": life, "failure": {"cost": 5000, "duration": "4h"}}
    return job | {"every": f"{days * 20} running hours" if n % 5 == 2 else f"{days}d"}


def _machine(name: str, kind: dict[str, Any], dice: random.Random) -> dict[str, Any]:
    jobs = [job | {"last_done": START - dice.randint(0, 5) * DAY} for job in kind["jobs"]]
    return {"id": name, "setups": kind["setups"], "jobs": jobs}


def _orders(asset: str, dice: random.Random) -> Iterator[dict[str, Any]]:
    start = START - dice.randint(0, 8) * HOUR
    while start < START + 35 * DAY:
        end = start + dice.randint(8 * 4, 40 * 4) * 15 * MINUTE
        yield {"id": f"{asset}-{start:.0f}", "asset": asset, "start": start, "end": end}
        start = end + dice.randint(4, 32) * 15 * MINUTE
