"""Arguments that several commands take."""

from pathlib import Path
from typing import Annotated

import typer

PlantFile = Annotated[Path, typer.Argument(metavar="PLANT", help="The plant file.", show_default=False)]
EventsFile = Annotated[Path | None, typer.Option("--events", metavar="FILE", help="A JSON Lines log of events.")]
At = Annotated[str | None, typer.Option("--at", metavar="TIME", help="Default: the last event's time, else now.")]
AsJson = Annotated[bool, typer.Option("--json", help="Print JSON in place of tables.")]
