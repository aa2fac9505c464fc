import json
from datetime import UTC
from pathlib import Path
from typing import Annotated, Literal

import typer

from slackwater.cli.options import AsJson, Columns, Dates, Encoding, Sheet, source
from slackwater.values import InputError

PANEL = "Files"


def command(
    history: Annotated[Path | None, typer.Argument(help="Work orders: asset, date, part and kind.")] = None,
    failures: Annotated[
        Path | None, typer.Option(metavar="FILE", help="A table of failures. HISTORY then holds replacements.")
    ] = None,
    failure: Annotated[list[str] | None, typer.Option(metavar="KIND", help="A kind of work that is a failure.")] = None,
    preventive: Annotated[list[str] | None, typer.Option(metavar="KIND", help="A kind that is preventive.")] = None,
    family: Annotated[
        Literal["weibull", "gamma", "lognormal", "exponential"] | None,
        typer.Option(metavar="NAME", help="weibull, gamma, lognormal or exponential. Default: the best by AIC."),
    ] = None,
    since: Annotated[str | None, typer.Option(metavar="DATE", help="When failures began to be recorded.")] = None,
    until: Annotated[str | None, typer.Option(metavar="DATE", help="When the history ends.")] = None,
    plot: Annotated[Path | None, typer.Option(metavar="FILE.svg", help="Draw each fit against Kaplan-Meier.")] = None,
    unused: Annotated[Path | None, typer.Option(metavar="FILE", help="List the rows not used, as CSV or xlsx.")] = None,
    columns: Columns = None,
    failures_column: Annotated[
        list[str] | None, typer.Option(metavar="NAME=HEADING", help="Where --failures has another heading.")
    ] = None,
    dates: Dates = None,
    sheet: Sheet = None,
    failures_sheet: Annotated[
        str | None, typer.Option(metavar="SHEET", help="Where --failures has another sheet.")
    ] = None,
    encoding: Encoding = None,
    as_json: AsJson = False,
) -> None:
    """Turn a work-order history into lifetimes for the plant file."""
    from slackwater.cli import fit_plot, fit_report
    from slackwater.files.history_file import read_history
    from slackwater.files.saving import save, save_table
    from slackwater.strategic.core.history_fit import fit_history

    _check_files([path for path in (history, failures) if path], plot, unused)
    if failures and (failure or preventive):
        raise InputError("--failure and --preventive are for one table; with --failures, that table has the failures")
    own_columns, own_sheet = [*(columns or ()), *(failures_column or ())], failures_sheet or sheet
    orders, left_out = read_history(
        source(history, columns, dates=dates, encoding=encoding, sheet=sheet) if history else None,
        source(failures, own_columns, dates=dates, encoding=encoding, sheet=own_sheet) if failures else None,
        failure or (),
        preventive or (),
    )
    found = fit_history(orders, family, _time("--since", since), _time("--until", until))
    if unused:
        save_table(unused, ("file", "line", "reason"), {"Unused": left_out})
    if as_json:
        print(json.dumps({**found.to_data(), "unused": [row._asdict() for row in left_out]}, indent=2))
    else:
        fit_report.print_report(found, left_out)
    if not any(part.fit for part in found.parts):
        raise InputError(f"{history or failures}: no part has failures at two different ages, which a fit needs")
    if plot:
        save(plot, fit_plot.plot(found.parts))


def _check_files(read: list[Path], plot: Path | None, unused: Path | None) -> None:
    if not read:
        raise InputError("give a history, or a table of failures with --failures")
    if plot and plot.suffix.lower() != ".svg":
        raise InputError(f"{plot}: the name of a plot should end in .svg")
    if unused and unused.resolve() in (path.resolve() for path in read):
        raise InputError(f"{unused}: is the history itself; give --unused another name")


def _time(option: str, text: str | None) -> float | None:
    from slackwater.plant.times import parse_time

    try:
        return None if text is None else parse_time(text, UTC)
    except ValueError as error:
        raise InputError(f"{option}: {error}") from None
