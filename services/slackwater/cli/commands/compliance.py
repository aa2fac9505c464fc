from collections import Counter
from pathlib import Path
from typing import Annotated, get_args

import typer

from slackwater.cli.options import At, PlantFile

PANEL = "Files"

_COLUMNS = ("Asset", "Job", "Outcome", "Due", "Reported", "Reason")


def command(
    plant: PlantFile,
    events: Annotated[Path, typer.Option(metavar="FILE", help="A JSON Lines log of events. `-` is standard input.")],
    at: At = None,
    since: Annotated[str | None, typer.Option(metavar="TIME", help="Leave out what was closed earlier.")] = None,
    out: Annotated[Path | None, typer.Option(metavar="FILE", help="Write every row to a .csv or .xlsx file.")] = None,
) -> None:
    """Report the work that was done on time, done late or skipped, and what is overdue."""
    from slackwater.cli.offline import option_time, read_log
    from slackwater.cli.tables import print_table
    from slackwater.files.saving import save_table, shown
    from slackwater.plant.compliance import Verdict, outcomes
    from slackwater.plant.times import wall_time

    state, log = read_log(plant, events, at)
    start, zone = option_time("--since", since, state.plant) if since else 0.0, state.plant.zone
    found = [outcome for outcome in outcomes(state, log) if outcome.at is None or outcome.at >= start]
    rows = [
        (o.asset, o.job, o.verdict, wall_time(o.due, zone), o.at and wall_time(o.at, zone), o.reason) for o in found
    ]
    if out:
        save_table(out, _COLUMNS, {"Compliance": rows})
    elif exceptions := [[shown(cell) for cell in row] for row in rows if row[2] != "on time"]:
        print_table("Exceptions", _COLUMNS, exceptions)
    counts = Counter(outcome.verdict for outcome in found)
    shares = ((verdict, counts[verdict], f"{counts[verdict] / (len(found) or 1):.0%}") for verdict in get_args(Verdict))
    print_table("Compliance", ("Outcome", "Occurrences", "Share"), shares)
