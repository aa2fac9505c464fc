"""What `backup` and `restore` share: they go to NATS itself, not to the gateway."""

from collections import Counter
from collections.abc import Awaitable, Callable
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from slackwater.values import InputError

if TYPE_CHECKING:
    from slackwater.bus.connection import Bus

NatsUrl = Annotated[
    str | None,
    typer.Option("--nats", metavar="URL", envvar="SLACKWATER_NATS_URL", help="Default: the NATS of `--port`."),
]

Transfer = Callable[["Bus", Path, Callable[[str], None]], Awaitable[Counter[str]]]


def transfer(move: Transfer, file: Path, port: int, nats: str | None, doing: str, done: str) -> None:
    import asyncio

    from slackwater.bus.connection import BusError
    from slackwater.cli.system.resources import LOOPBACK, Ports
    from slackwater.cli.tables import progress
    from slackwater.runtime.logs import configure_logs
    from slackwater.runtime.settings import Settings

    url = nats or f"nats://{LOOPBACK}:{Ports(port).nats}"
    settings = Settings.from_environment().model_copy(update={"nats_url": url})
    configure_logs("cli", "error")

    async def connect_and_move() -> Counter[str]:
        async with await settings.connect("cli", patience=2) as bus:
            with progress(doing) as step:
                return await move(bus, file, step)

    try:
        counts = asyncio.run(connect_and_move())
    except BusError as error:
        raise InputError(str(error)) from None
    plants = ", ".join(f"{plant} ({count:,} message{'s' * (count != 1)})" for plant, count in counts.items())
    print(f"{done} {plants or 'no plant, as there is none'}.")
