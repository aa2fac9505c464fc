"""What the OPC UA and MQTT links have in common."""

import asyncio
import os
import time
from abc import ABC, abstractmethod
from collections.abc import Iterable
from pathlib import Path

import structlog

from slackwater.connectors.core.mapping import Address, Server
from slackwater.connectors.core.translator import Translator
from slackwater.results.base import Alert
from slackwater.values import InputError

_LONGEST_PAUSE = 15.0

log = structlog.get_logger()


class Link(ABC):
    """One connection to a control system. Files and secrets are looked for at once, so that a mistake shows early."""

    def __init__(self, server: Server, folder: Path, addresses: Iterable[Address], translator: Translator) -> None:
        self.url, self.addresses, self.translator = server.url, list(addresses), translator
        self.username, self.password = server.username, os.environ.get(server.password_env or "")
        if server.password_env and self.password is None:
            raise InputError(f"password_env: the environment variable {server.password_env!r} is not set")
        files = [
            str(folder / name) if name else None for name in (server.certificate, server.private_key, server.trust)
        ]
        if missing := [f"{file}: there is no such file" for file in files if file and not Path(file).is_file()]:
            raise InputError(*missing)
        self.certificate, self.private_key, self.trust = files

    @abstractmethod
    async def session(self) -> None:
        """Connects, and raises when the connection is lost."""

    @abstractmethod
    def tell(self, alert: Alert, *, withdrawn: bool) -> None:
        """Never waits: a link that is down holds up no other."""

    async def run(self) -> None:
        pause = 0.5
        while True:
            began = time.monotonic()
            try:
                await self.session()
            except Exception as error:  # each library has many, and the answer to all is to try again
                while isinstance(error, ExceptionGroup):
                    error = error.exceptions[0]
                log.warning("no connection", url=self.url, cause=str(error) or type(error).__name__)
            finally:
                self.translator.lose(self.addresses, time.time())
            pause = 0.5 if time.monotonic() - began > _LONGEST_PAUSE else min(2 * pause, _LONGEST_PAUSE)
            await asyncio.sleep(pause)
