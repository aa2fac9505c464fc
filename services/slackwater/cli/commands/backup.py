from pathlib import Path
from typing import Annotated

import typer

from slackwater.cli.remote import DEFAULT_PORT, Port
from slackwater.cli.storage import NatsUrl, transfer

PANEL = "Operate"


def command(
    file: Annotated[Path, typer.Argument(metavar="FILE", show_default=False)],
    port: Port = DEFAULT_PORT,
    nats: NatsUrl = None,
) -> None:
    """Write every plant's log and schedule to one file, while the system runs."""
    from slackwater.bus.backups import back_up

    transfer(back_up, file, port, nats, "Backing up", "Backed up")
