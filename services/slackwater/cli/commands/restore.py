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
    """Load the plants of a backup into a running system that does not have them."""
    from slackwater.bus.backups import restore

    transfer(restore, file, port, nats, "Restoring", "Restored")
