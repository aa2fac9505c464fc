"""Arguments that several commands take."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from slackwater.values import InputError, parse

if TYPE_CHECKING:
    from slackwater.files.tables import Source

PlantFile = Annotated[Path, typer.Argument(metavar="PLANT", help="The plant file.", show_default=False)]
EventsFile = Annotated[Path | None, typer.Option("--events", metavar="FILE", help="A JSON Lines log of events.")]
At = Annotated[str | None, typer.Option("--at", metavar="TIME", help="Default: the last event's time, else now.")]
AsJson = Annotated[bool, typer.Option("--json", help="Print JSON in place of tables.")]

Columns = Annotated[
    list[str] | None, typer.Option("--column", metavar="NAME=HEADING", help="Says which heading a column has.")
]
Dates = Annotated[str | None, typer.Option("--dates", metavar="ORDER", help="day-first or month-first.")]
Decimal = Annotated[str | None, typer.Option("--decimal", metavar="MARK", help="point or comma.")]
Sheet = Annotated[str | None, typer.Option("--sheet", help="Default: the first that has the columns.")]
Encoding = Annotated[str | None, typer.Option("--encoding", help="Such as cp1250. Default: detected.")]


def source(file: Path, columns: list[str] | None = None, **settings: str | None) -> "Source":
    """A table as the options above describe it."""
    from slackwater.files.tables import Source

    pairs = [column.partition("=") for column in columns or ()]
    if not all(heading for _, _, heading in pairs):
        raise InputError("--column: write it like asset=Equipment")
    given = {"file": str(file), "columns": {name.strip(): heading for name, _, heading in pairs}, **settings}
    return parse(Source, given, place=lambda location: f"--{location[0]}")
