import os
from datetime import datetime
from pathlib import Path
from typing import Annotated
from zoneinfo import ZoneInfo

import typer

from slackwater.cli.options import Columns, Dates, Decimal, Encoding, Sheet, source
from slackwater.values import InputError

PANEL = "Files"


def command(
    plant: Annotated[Path, typer.Argument(help="The file to write, or its folder.")] = Path("plant.yaml"),
    jobs: Annotated[Path | None, typer.Option(help="A job list: asset, job, every, duration, and more.")] = None,
    timetable: Annotated[Path | None, typer.Option(help="A timetable: id, asset, start, end.")] = None,
    name: Annotated[str | None, typer.Option(help="The plant's name. Default: that of its folder.")] = None,
    timezone: Annotated[str | None, typer.Option(help="Such as Europe/Berlin. Default: this machine's.")] = None,
    column: Columns = None,
    dates: Dates = None,
    decimal: Decimal = None,
    sheet: Sheet = None,
    encoding: Encoding = None,
) -> None:
    """Write a small commented plant file, or build one from a job list."""
    from tzlocal import get_localzone_name

    from slackwater.files.job_list import read_job_list
    from slackwater.files.saving import save
    from slackwater.files.starter import starter_plant
    from slackwater.plant.definition import known_zone

    if plant.suffix.lower() in (".csv", ".tsv", ".xlsx"):
        raise InputError(f"{plant}: is the file to write; give a job list with --jobs")
    path = plant / "plant.yaml" if plant.is_dir() or not plant.suffix else plant
    if path.exists():
        raise InputError(f"{path}: exists already; name another file, or remove it")
    try:
        zone = ZoneInfo(known_zone(timezone or get_localzone_name() or "UTC"))
    except (ValueError, KeyError) as error:
        raise InputError(f"--timezone: {error}") from None
    table = source(jobs, column, dates=dates, decimal=decimal, sheet=sheet, encoding=encoding) if jobs else None
    listed = read_job_list(table, zone) if table else None
    if timetable and not timetable.is_file():
        raise InputError(f"{timetable}: there is no such file")
    settings = {"file": timetable and Path(os.path.relpath(timetable, path.parent)).as_posix(), "dates": dates}
    named = {key: value for key, value in settings.items() if value} if timetable else None
    text = starter_plant(
        name or path.resolve().parent.name or "plant", zone.key, named, listed, datetime.now(zone).date()
    )
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"{path.parent}: cannot be made: {error.strerror}") from None
    save(path, text.encode())
    print(f"Wrote {path}, with times in {zone.key}. Next: slackwater check {path}")
