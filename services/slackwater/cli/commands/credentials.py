from pathlib import Path
from typing import Annotated

import typer

PANEL = "Operate"


def command(
    folder: Annotated[Path, typer.Argument(metavar="DIR", show_default=False)],
    names: Annotated[
        list[str] | None,
        typer.Option("--name", metavar="HOST", help="A further name or address for a new certificate to bear."),
    ] = None,
) -> None:
    """Make the random tokens, passwords and certificates that a deployment needs. It keeps those that exist."""
    from slackwater.cli.system.credentials import make_credentials

    for name in make_credentials(folder, names or ()):
        print(f"wrote {folder / name}")
    print(f"The token for the page and the command line is under [admin] in {folder / 'tokens.toml'}.")
