import os
from pathlib import Path
from typing import Annotated, Literal

import typer

from slackwater.cli.remote import DEFAULT_PORT
from slackwater.values import InputError

PANEL = "Run"


def command(
    plants: Annotated[
        list[Path] | None,
        typer.Argument(metavar="[PLANT]...", help="Plant files. Stored plants run too.", show_default=False),
    ] = None,
    data: Annotated[Path, typer.Option(metavar="DIR", help="Where the event logs are kept.")] = Path(".slackwater"),
    port: Annotated[
        int, typer.Option(metavar="N", min=1, help="The gateway's. NATS takes N+1, and the services N+2 to N+9.")
    ] = DEFAULT_PORT,
    nats: Annotated[
        str | None, typer.Option(metavar="URL", envvar="SLACKWATER_NATS_URL", help="Use this server, and start none.")
    ] = None,
    clock: Annotated[
        Literal["wall", "events"],
        typer.Option(envvar="SLACKWATER_CLOCK", help="With `events`, time moves only with the events' `at`."),
    ] = "wall",
    webhooks: Annotated[
        Path | None, typer.Option(metavar="FILE", envvar="SLACKWATER_WEBHOOKS", help="Where to send alerts.")
    ] = None,
) -> None:
    """Start NATS, the four services and the gateway, and keep them running."""
    from slackwater.cli.system.launch import System
    from slackwater.cli.system.resources import Ports
    from slackwater.files.plant_file import read_plant
    from slackwater.gateway.settings import GatewaySettings

    settings = GatewaySettings.from_environment({"SLACKWATER_LOG_LEVEL": "warning", **os.environ})
    settings = settings.model_copy(update={"clock": clock, "webhooks": webhooks})
    definitions = {}
    for path in plants or ():
        plant = read_plant(path)
        if plant.name in definitions:
            raise InputError(f"{path}: plant: {plant.name!r} is also the name in an earlier file")
        definitions[plant.name] = plant
    System(Ports(port), data, settings, nats).run(list(definitions.values()))
