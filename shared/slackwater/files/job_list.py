"""Reads a job list, with one row for each job of each asset, as the assets and crews of a plant file."""

import re
from datetime import datetime, tzinfo
from typing import Any

from slackwater.files.spellings import Decimal, parse_number
from slackwater.files.tables import Source, Table, folded, read_table
from slackwater.plant.jobs import Job
from slackwater.plant.units import parse_span
from slackwater.values import InputError, parse, warn

COLUMNS = {
    "asset": ("asset id", "asset number", "assetnum", "machine", "equipment"),
    "job": ("job id", "task", "id", "pmnum", "job name", "description"),
    "every": ("interval", "frequency", "cycle"),
    "unit": ("frequency unit", "frequnit", "interval unit", "cycle unit"),
    "duration": ("estimated duration", "estdur", "takes"),
    "cost": ("job cost",),
    "crew": ("trade", "craft", "work center"),
    "people": ("crew size", "persons"),
    "last_done": ("last completed", "last completion date", "lastcompdate"),
    "setup": ("set-up id",),
    "setup_cost": (),
    "setup_duration": (),
    "downtime_cost": (),
}
_NUMBERS = ("cost", "people", "setup_cost", "downtime_cost")
_SPANS = ("duration", "setup_duration")
_WORDS = {
    "daily": "1 day",
    "weekly": "1 week",
    "fortnightly": "2 weeks",
    "monthly": "1 month",
    "quarterly": "3 months",
    "half-yearly": "6 months",
    "yearly": "1 year",
    "annual": "1 year",
    "annually": "1 year",
}
_ASSUMED_COST = 100

Data = dict[str, Any]


def read_job_list(source: Source, zone: tzinfo) -> Data:
    """Each crew gets the size that its largest job needs."""
    table = read_table(source, COLUMNS, ("asset", "job", "every", "duration"))
    columns = _columns(table, zone)
    assets: dict[str, Data] = {}
    crews: dict[str, int] = {}
    for line, *cells in zip(table.lines, *columns.values(), strict=True):
        row = {field: cell for field, cell in zip(columns, cells, strict=True) if cell not in ("", None)}
        try:
            job = _add(row, assets, zone) if line not in table.faults else None
        except InputError as error:
            table.faults[line] += error.problems
        else:
            if job and job.crew:
                crews[job.crew] = max(crews.get(job.crew, 0), job.people)
    if table.problems or not assets:
        raise InputError(*table.problems or [f"{table.name}: has no jobs"])
    if None in columns["cost"]:
        warn(f"{table.name}: jobs without a cost are given one of {_ASSUMED_COST}; real costs give a better plan")
    return {"crews": [{"id": name, "size": size} for name, size in crews.items()], "assets": list(assets.values())}


def _columns(table: Table, zone: tzinfo) -> dict[str, list[Any]]:
    decimal = table.decimal(*_NUMBERS, *_SPANS, "every")

    def limits(cell: str, unit: str) -> list[str]:
        unit = unit or table.unit("every")
        parts = re.split(r"(?<!\d),|,(?!\d)|[;/]| or ", cell) if _has_words(cell) else [cell]
        return [_span(_WORDS.get(part.strip().lower(), part), unit, decimal) for part in parts]

    def local(time: float | None) -> str | None:
        return None if time is None else datetime.fromtimestamp(time, zone).isoformat(timespec="minutes")

    def spans(field: str) -> list[str | None]:
        return table.read(field, lambda cell: _span(cell, table.unit(field), decimal))

    return {
        **{field: _one_spelling(table.texts(field)) for field in ("asset", "job", "crew", "setup")},
        **{field: table.read(field, lambda cell: _whole(parse_number(cell, decimal))) for field in _NUMBERS},
        **{field: spans(field) for field in _SPANS},
        "every": table.read("every", limits, "unit"),
        "last_done": [local(time) for time in table.times("last_done", zone)],
    }


def _one_spelling(names: list[str]) -> list[str]:
    first: dict[str, str] = {}
    return [first.setdefault(folded(name), str(name).replace("\xa0", " ")) for name in names]


def _whole(number: float) -> float:
    return int(number) if number.is_integer() else number


def _has_words(cell: str) -> bool:
    """The E of 2.5E-01 is none."""
    return bool(re.search(r"[^\W\d]", re.sub(r"(?<=\d)[eE][+-]?\d+$", "", cell)))


def _span(cell: str, unit: str, decimal: Decimal) -> str:
    if clock := re.fullmatch(r"(\d+):([0-5]\d)(?::00)?", cell):
        return f"{int(clock[1]) * 60 + int(clock[2])} minutes"
    if not _has_words(cell):
        if not unit:
            raise ValueError(f"{cell!r:.60} needs a unit, in the cell or in the heading, like `Duration (h)`")
        cell = f"{parse_number(cell, decimal):.15g} {unit}"
    return str(parse_span(cell))


def _add(row: Data, assets: dict[str, Data], zone: tzinfo) -> Job:
    if "asset" not in row:
        raise InputError("asset: is required")
    keys = ("every", "duration", "setup", "crew", "people", "last_done")
    written = {"id": row.get("job", ""), "cost": row.get("cost", _ASSUMED_COST)} | {k: row[k] for k in keys if k in row}
    job = parse(Job, written, zone=zone)
    asset = assets.setdefault(row["asset"], {"id": row["asset"], "setups": [], "jobs": []})
    if any(other["id"] == job.id for other in asset["jobs"]):
        raise InputError(f"job: duplicate {job.id!r} of asset {row['asset']!r}")
    asset["jobs"].append(written)
    _agree(asset, "downtime_cost", row, "downtime_cost")
    if job.setup:
        if not (setup := next((known for known in asset["setups"] if known["id"] == job.setup), None)):
            asset["setups"].append(setup := {"id": job.setup})
        _agree(setup, "cost", row, "setup_cost")
        _agree(setup, "duration", row, "setup_duration")
    return job


def _agree(owner: Data, key: str, row: Data, field: str) -> None:
    """What belongs to an asset or a set-up may stand in any of its rows."""
    if field in row and owner.setdefault(key, row[field]) != row[field]:
        raise InputError(f"{field}: {row[field]} differs from the {owner[key]} that {owner['id']!r} has above")
