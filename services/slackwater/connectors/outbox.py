"""Holds events until the gateway has them on disk."""

import asyncio
from collections import deque
from itertools import islice
from typing import Any

from slackwater.client import Client
from slackwater.connectors.link import log
from slackwater.values import InputError

MOST_WAITING = 100_000
_BATCH = 500


class Outbox:
    def __init__(self, client: Client) -> None:
        self._client = client
        self._waiting: deque[dict[str, Any]] = deque()
        self._has_work = asyncio.Event()

    def put(self, event: dict[str, Any]) -> None:
        if len(self._waiting) >= MOST_WAITING:
            log.error("event dropped, as too many are waiting", dropped=event)
            return
        self._waiting.append(event)
        self._has_work.set()

    async def run(self) -> None:
        while True:
            await self._has_work.wait()
            self._has_work.clear()
            while not await self.flush():  # noqa: ASYNC110
                await asyncio.sleep(2)

    async def flush(self) -> bool:
        """Says whether the gateway answered."""
        while batch := list(islice(self._waiting, _BATCH)):
            try:
                await asyncio.to_thread(self._send, batch)
            except ConnectionError as error:
                log.warning("events are waiting", count=len(self._waiting), cause=str(error))
                return False
            for _ in batch:
                self._waiting.popleft()
        return True

    def _send(self, batch: list[dict[str, Any]]) -> None:
        """One refused event does not take the others with it."""
        try:
            self._client.send(*batch)
        except InputError as error:
            if len(batch) == 1:
                log.error("event refused", refused=batch[0], cause=str(error))
            for event in batch if len(batch) > 1 else ():
                self._send([event])
