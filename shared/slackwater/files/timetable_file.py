"""Reads a timetable."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from datetime import tzinfo

from slackwater.files.tables import Setting, Source, Table, as_option, folded, read_table
from slackwater.plant.times import rfc3339
from slackwater.plant.timetable import Entry, in_order, irregularities
from slackwater.values import InputError, did_you_mean, parse, warn

COLUMNS = {
    "id": ("order", "order id", "order number", "batch", "flight", "entry"),
    "asset": ("asset id", "machine", "equipment", "resource", "work center"),
    "start": ("start time", "start date", "begin", "departure"),
    "end": ("end time", "end date", "finish", "arrival"),
    "from": ("origin",),
    "to": ("destination",),
    "due": ("due time", "due date", "deadline"),
    "release": ("release time", "release date", "earliest start"),
}
_TIMES = ("start", "end", "due", "release")


def read_timetable(
    source: Source, zone: tzinfo, assets: Collection[str], places: Collection[str] = (), setting: Setting = as_option
) -> list[Entry]:
    """Assets and places take the plant's spelling. Entries of other assets are left out, with a warning."""
    table = read_table(source, COLUMNS, ("asset", "start", "end"), setting, expected=[*assets, *places])
    columns: dict[str, Sequence[object]] = {
        "id": table.texts("id"),
        "asset": _respelled(table.texts("asset"), assets),
        **{field: _respelled(table.texts(field), places) for field in ("from", "to")},
        **{field: table.times(field, zone, evidence=_TIMES) for field in _TIMES},
    }
    entries: dict[int, Entry] = {}
    for line, *cells in zip(table.lines, *columns.values(), strict=True):
        if line not in table.faults:
            given = {field: cell for field, cell in zip(columns, cells, strict=True) if cell not in ("", None)}
            try:
                entries[line] = _entry(given, named="id" in table.headings)
            except InputError as error:
                table.faults[line] += error.problems
    entries = _of_known_assets(_without_repeats(entries, table), assets, table)
    if table.problems:
        raise InputError(*table.problems)
    if not table.lines:
        warn(f"{table.name}: has no entries")
    _warn_of_irregularities(entries, table.name)
    return list(entries.values())


def _entry(given: dict[str, object], *, named: bool) -> Entry:
    if "asset" not in given:
        raise InputError("asset: is required")
    if not named:
        given["id"] = rfc3339(start) if isinstance(start := given.get("start"), float) else "-"
    return parse(Entry, given)


def _respelled(names: list[str], known: Collection[str]) -> list[str]:
    spellings = {folded(name): name for name in known}
    respelled = {name: name if name in known else spellings.get(folded(name), name) for name in set(names)}
    return [respelled[name] for name in names]


def _without_repeats(entries: dict[int, Entry], table: Table) -> dict[int, Entry]:
    """A row that is there twice counts once."""
    first: dict[tuple[str | None, str], int] = {}
    for line, entry in entries.items():
        if entries[earlier := first.setdefault((entry.asset, entry.id), line)] != entry:
            table.faults[line].append(f"id: duplicate {entry.id!r}, which {entry.asset!r} has on line {earlier} too")
    return {line: entries[line] for line in first.values()}


def _of_known_assets(entries: dict[int, Entry], assets: Collection[str], table: Table) -> dict[int, Entry]:
    """A name that is close to an asset without entries is taken for a misspelling."""
    first_lines = {str(entry.asset): line for line, entry in reversed(entries.items())}
    unknown = sorted((line, name) for name, line in first_lines.items() if name not in assets)
    unused = [asset for asset in assets if asset not in first_lines]
    for line, name in unknown[:20]:
        if hint := did_you_mean(name, unused):
            table.faults[line].append(f"asset: {name!r} is unknown{hint}")
    if unknown and not table.faults:
        (line, name), others = unknown[0], f" and {len(unknown) - 1} more" if len(unknown) > 1 else ""
        hint = did_you_mean(name, list(assets))
        warn(f"{table.name}:{line}: the entries of the unknown asset {name!r}{others} are left out{hint}")
    return {line: entry for line, entry in entries.items() if entry.asset in assets}


def _warn_of_irregularities(entries: dict[int, Entry], name: str) -> None:
    by_asset: defaultdict[str | None, list[Entry]] = defaultdict(list)
    for entry in entries.values():
        by_asset[entry.asset].append(entry)
    lines = {id(entry): line for line, entry in entries.items()}
    found = [irregularities(in_order(own)) for own in by_asset.values()]
    parts = []
    for kind, fault in enumerate(("overlap the one before", "start where the one before did not end")):
        if odd := [lines[id(entry)] for pair in found for entry in pair[kind]]:
            parts.append(f"entries that {fault}: {len(odd)}, the first on line {min(odd)}")
    if parts:
        warn(f"{name}: {'; '.join(parts)}. They are planned around as they stand")
