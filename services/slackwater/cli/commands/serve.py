import importlib
from typing import TYPE_CHECKING, Annotated, Literal

import typer

from slackwater.values import InputError

if TYPE_CHECKING:
    from slackwater.runtime.service import Service

PANEL = "Operate"

Name = Literal["strategic", "tactical", "operational", "availability", "gateway"]


def command(service: Annotated[Name, typer.Argument(metavar="SERVICE", show_default=False)]) -> None:
    """Run one of strategic, tactical, operational, availability and gateway, as `SLACKWATER_*` variables say."""
    from slackwater.bus.connection import BusError

    try:
        if service == "gateway":
            from slackwater.gateway import server
            from slackwater.gateway.settings import SERVICES, GatewaySettings

            server.run([_service(name) for name in SERVICES], GatewaySettings.from_environment())
        else:
            from slackwater.runtime import shell
            from slackwater.runtime.settings import Settings

            shell.run(_service(service), Settings.from_environment())
    except BusError as error:
        raise InputError(str(error)) from None


def _service(name: str) -> "Service":
    service: Service = importlib.import_module(f"slackwater.{name}.service").SERVICE
    return service
