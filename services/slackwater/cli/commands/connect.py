from pathlib import Path
from typing import Annotated

import typer

from slackwater.cli.remote import DEFAULT_PORT, Port, Url, connected

PANEL = "Run"


def command(
    file: Annotated[Path, typer.Argument(metavar="MAPPING", help="Says which tags describe which asset.")],
    port: Port = DEFAULT_PORT,
    url: Url = None,
) -> None:
    """Join OPC UA and MQTT to the running system: machine states in, alerts out."""
    import asyncio
    import logging

    from slackwater.connectors.connector import check_names, read_mapping, run_connector
    from slackwater.runtime.logs import configure_logs

    mapping = read_mapping(file)
    with connected(port, url, mapping.plant, patience=10.0) as client:
        check_names(mapping, client.definition(), file)
        configure_logs("connector")
        for library in ("asyncua", "httpx", "mqtt"):
            logging.getLogger(library).setLevel(logging.ERROR)
        asyncio.run(run_connector(mapping, file.parent, client))
