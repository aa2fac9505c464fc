"""Large made-up factories, for the schedule's benchmarks."""

import csv
import random
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import yaml

from slackwater.plant.times import DAY, HOUR, MINUTE, parse_time, rfc3339

START = parse_time("2026-01-05T00:00:00Z")
_KINDS = 10


def factory(assets: int, jobs: int, fitters: int, seed: int = 0) -> dict[str, Any]:
    """Ten kinds of machine, which run in orders of 8 to 40 h with gaps of 1 to 8 h, for five weeks.

    One job in five is for the electricians, who work by day, and one in five is on a part that wears.
    """
    dice = random.Random(seed)
    kinds = [_kind(f"kind-{n}", jobs, dice) for n in range(_KINDS)]
    machines = [_machine(f"m{n:04}", kinds[n % _KINDS], dice) for n in range(assets)]
    crews = [
        {"id": "fitters", "size": fitters},
        {"id": "electricians", "size": max(fitters // 2, 2), "shifts": "Mon-Sun 06:00-22:00"},
    ]
    timetable = [order for machine in machines for order in _orders(machine["id"], dice)]
    return {"plant": "factory", "timezone": "UTC", "crews": crews, "assets": machines, "timetable": timetable}


def written(plant: dict[str, Any], folder: Path) -> Path:
    """The plant file, with its timetable beside it."""
    with (folder / "timetable.csv").open("w", newline="") as file:
        rows = csv.DictWriter(file, ("id", "asset", "start", "end"))
        rows.writeheader()
        rows.writerows(plant["timetable"])
    types = {asset["type"]: {} for asset in plant["assets"]}
    (folder / "plant.yaml").write_text(yaml.safe_dump(plant | {"timetable": "timetable.csv", "types": types}))
    return folder / "plant.yaml"


def _kind(name: str, jobs: int, dice: random.Random) -> dict[str, Any]:
    setups = [{"id": "isolate", "cost": dice.randint(100, 300), "duration": "15min"}]
    setups += [
        {"id": side, "parent": "isolate", "cost": dice.randint(50, 300), "duration": f"{dice.choice((15, 30))}min"}
        for side in ("drive", "guards", "cabinet")
    ]
    return {"type": name, "setups": setups, "jobs": [_job(n, dice) for n in range(jobs)]}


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
        life = {"weibull": {"shape": 3, "scale": f"{max(days, 21) * 3}d"}}
        return job | {"life": life, "failure": {"cost": 5000, "duration": "4h"}}
    return job | {"every": f"{days * 20} running hours" if n % 5 == 2 else f"{days}d"}


def _machine(name: str, kind: dict[str, Any], dice: random.Random) -> dict[str, Any]:
    jobs = [job | {"last_done": rfc3339(START - dice.randint(0, 24 * _oldest(job)) * HOUR)} for job in kind["jobs"]]
    return kind | {"id": name, "jobs": jobs}


def _oldest(job: dict[str, Any]) -> int:
    """In days. A calendar limit has a week left at the least, and no running hours count before the timetable."""
    if "life" in job:
        return int(job["life"]["weibull"]["scale"][:-1]) // 4
    return int(job["every"][:-1]) - 7 if job["every"].endswith("d") else 0


def _orders(asset: str, dice: random.Random) -> Iterator[dict[str, Any]]:
    start = START - dice.randint(0, 8) * HOUR
    while start < START + 35 * DAY:
        end = start + dice.randint(8 * 4, 40 * 4) * 15 * MINUTE
        yield {"id": f"{asset}-{start:.0f}", "asset": asset, "start": rfc3339(start), "end": rfc3339(end)}
        start = end + dice.randint(4, 32) * 15 * MINUTE
