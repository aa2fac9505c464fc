"""The one reader of timetables, job lists and histories."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from datetime import UTC, tzinfo
from itertools import islice
from pathlib import Path
from typing import NamedTuple, TypeVar

from pydantic import Field

from slackwater.files.grids import Grid, Row, sheet_grids, text_grids
from slackwater.files.spellings import (
    AmbiguousError,
    DateOrder,
    Decimal,
    date_order,
    decimal_mark,
    parse_moment,
    parse_number,
)
from slackwater.files.text import MEGABYTE, decode, name_of, read_bytes
from slackwater.plant.times import parse_time
from slackwater.values import InputError, Value, did_you_mean

MAX_BYTES = 128 * MEGABYTE

_TITLE_ROWS = 50
_BRACKETED = re.compile(r"[(\[]([^()\[\]]*)[)\]]$")
_NOTHING = ("", "-", "–", "—", "na", "n/a", "#n/a", "null", "none", "nan")

T = TypeVar("T")
Setting = Callable[[str, str], str]
"""Says how the user gives a key of `Source` a value."""


class Source(Value):
    """A table's file, and whatever the file cannot say for itself."""

    file: str
    sheet: str | None = Field(None, description="Default: the first that has the columns.")
    columns: dict[str, str] = Field({}, description="From each of our names to the table's heading.")
    dates: DateOrder | None = None
    decimal: Decimal | None = None
    encoding: str | None = None


def as_option(key: str, value: str) -> str:
    return f"--column {value}" if key == "columns" else f"--{key} {value}"


def folded(name: str) -> str:
    """What is left of a name when letter case, spacing and Unicode form are set aside."""
    return " ".join(unicodedata.normalize("NFKC", name).casefold().split())


class Table:
    """Read column by column. A cell that cannot be read gives None, and a fault of its line."""

    def __init__(self, source: Source, header: "_Header", setting: Setting) -> None:
        self.name = name_of(Path(source.file))
        self._source, self._setting, self._delimiter = source, setting, header.grid.delimiter
        self.headings = {field: header.cells[index] for field, index in header.indices.items()}
        """Of the columns that were found, by our names."""
        self.lines: list[int] = []
        self.faults: defaultdict[int, list[str]] = defaultdict(list)
        self._cells: dict[str, list[str]] = {field: [] for field in header.indices}
        for line, cells in header.grid.rows:
            if cells == header.cells or _is_remark(cells):
                continue
            if self._delimiter and any(cells[len(header.cells) :]):
                self.faults[line].append(f"has more cells than the header; is a {self._delimiter!r} unquoted?")
            self.lines.append(line)
            for field, index in header.indices.items():
                self._cells[field].append(cells[index] if index < len(cells) else "")

    def texts(self, field: str) -> list[str]:
        """Empty for a column that is not there."""
        return self._cells.get(field) or [""] * len(self.lines)

    def unit(self, field: str) -> str:
        """What a heading such as `Duration (h)` has in brackets."""
        return found[1].strip() if (found := _BRACKETED.search(self.headings.get(field, ""))) else ""

    def numbers(self, field: str, evidence: Iterable[str] = ()) -> list[float | None]:
        """The columns in `evidence` help to tell the decimal mark."""
        decimal = self.decimal(field, *evidence)
        return self.read(field, lambda cell: parse_number(cell, decimal))

    def decimal(self, *fields: str) -> Decimal:
        with self._settling():
            cells = (cell for field in fields for cell in self.texts(field))
            return self._source.decimal or decimal_mark(cells, self._delimiter)

    def times(self, field: str, zone: tzinfo, evidence: Iterable[str] = ()) -> list[float | None]:
        """The columns in `evidence` help to tell whether the day comes first."""
        with self._settling():
            order = self._source.dates or date_order(cell for each in (field, *evidence) for cell in self.texts(each))
        zone = UTC if self.unit(field).upper() in ("UTC", "GMT") else zone
        return self.read(field, lambda cell: parse_time(parse_moment(cell, order), zone))

    def read(self, field: str, parse: Callable[..., T], *beside: str) -> list[T | None]:
        """`parse` gets each cell, and the cells of its row in the columns `beside`."""
        values: list[T | None] = []
        for line, cell, *others in zip(self.lines, *map(self.texts, (field, *beside)), strict=True):
            try:
                values.append(None if cell.lower() in _NOTHING else parse(cell, *others))
            except (ValueError, OverflowError) as error:
                values.append(None)
                self.faults[line].append(f"{self.headings[field]}: {error}")
        return values

    @property
    def problems(self) -> list[str]:
        return [f"{self.name}:{line}: {fault}" for line in sorted(self.faults) for fault in self.faults[line]]

    @contextmanager
    def _settling(self) -> Iterator[None]:
        try:
            yield
        except AmbiguousError as error:
            rows = zip(self.lines, *self._cells.values(), strict=True)
            line = next((line for line, *cells in rows if any(error.cell in cell for cell in cells)), self.lines[0])
            ways = " or ".join(self._setting(error.key, choice) for choice in error.choices)
            raise InputError(f"{self.name}:{line}: {error.cell!r} {error.cause}; say which with {ways}") from None


class _Header(NamedTuple):
    grid: Grid
    line: int
    cells: list[str]
    indices: dict[str, int]


def read_table(
    source: Source,
    columns: Mapping[str, Sequence[str]],
    required: Collection[str],
    setting: Setting = as_option,
    expected: Iterable[str] = (),
) -> Table:
    """`columns` has the other headings under which each is known. `expected` words help to tell a code page."""
    name = name_of(Path(source.file))
    for field in source.columns.keys() - columns.keys():
        raise InputError(f"{name}: {field!r} cannot be mapped; the columns are {', '.join(columns)}")
    names = {
        field: [source.columns[field]] if field in source.columns else [field, *columns[field]] for field in columns
    }
    needed = [*required, *source.columns]
    best: _Header | None = None
    for grid in _grids(source, name, expected):
        for row in islice(grid.rows, _TITLE_ROWS):
            header = _as_header(grid, row, names)
            if all(field in header.indices for field in needed):
                return Table(source, _without_repeats(header, name), setting)
            if best is None or (len(header.indices), len(header.cells)) > (len(best.indices), len(best.cells)):
                best = header
    if best is None:
        raise InputError(f"{name}: is empty")
    raise InputError(
        *(
            f"{name}:{best.line}: has no column {names[field][0]!r} among {', '.join(best.cells):.200}; name it with "
            f"{setting('columns', f'{field}=HEADING')}{did_you_mean(names[field][0], best.cells)}"
            for field in dict.fromkeys(needed)
            if field not in best.indices
        )
    )


def _grids(source: Source, name: str, expected: Iterable[str]) -> Iterator[Grid]:
    data = read_bytes(Path(source.file), MAX_BYTES)
    if data.startswith(b"PK\x03\x04"):
        return sheet_grids(data, name, source.sheet)
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError(f"{name}: is an old xls workbook, or has a password; save it as xlsx or CSV")
    return text_grids(decode(data, name, source.encoding, expected), name)


def _is_remark(cells: list[str]) -> bool:
    """A comment, or a row of totals."""
    filled = sum(map(bool, cells))
    is_total = cells[0].lower().rstrip(":") in ("total", "totals", "grand total", "sum", "summe")
    return (cells[0].startswith(("#", "```")) and filled == 1) or (is_total and not all(cells[1:4]))


def _key(heading: str) -> str:
    return re.sub(r"[\W_]", "", folded(heading))


def _as_header(grid: Grid, row: Row, names: Mapping[str, Sequence[str]]) -> _Header:
    """A field's earlier names go before its later ones, and no column serves twice."""
    line, cells = row
    free = {_key(_BRACKETED.sub("", cell)): index for index, cell in enumerate(cells)}
    free |= {_key(cell): index for index, cell in enumerate(cells)}
    ranked = sorted((rank, field, _key(name)) for field, known in names.items() for rank, name in enumerate(known))
    indices: dict[str, int] = {}
    for _, field, key in ranked:
        if field not in indices and key in free and free[key] not in indices.values():
            indices[field] = free[key]
    return _Header(grid, line, cells, indices)


def _without_repeats(header: _Header, name: str) -> _Header:
    keys = [_key(cell) for cell in header.cells]
    for index in header.indices.values():
        if keys.count(keys[index]) > 1:
            raise InputError(f"{name}:{header.line}: has two columns named {header.cells[index]!r}")
    return header
