import importlib
from typing import Annotated, Literal

import typer

from slackwater.values import InputError

PANEL = "Operate"

Name = Literal["strategic", "tactical", "operational", "availability", "gateway"]


def command(service: Annotated[Name, typer.Argument(metavar="SERVICE", show_default=False)]) -> None:
    """Run one of strategic, tactical, operational, availability and gateway, as `SLACKWATER_*` variables say."""
    from slackwater.bus.connection import BusError

    try:
        if service == "gateway":
            from slackwater.gateway import server
            from slackwater.gateway.settings import GatewaySettings

            server.run(GatewaySettings.from_environment())
        else:
            from slackwater.runtime import shell
            from slackwater.runtime.settings import Settings

            shell.run(importlib.import_module(f"slackwater.{service}.service").SERVICE, Settings.from_environment())
    except BusError as error:
        raise InputError(str(error)) from None
