"""Threads share one interpreter, so a long search beside an opportunity would double the time to its alert.

Urgent work takes the right of way, and a search calls `give_way` between its steps. That changes no answer.
"""

import asyncio
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

_LONGEST_WAIT = 0.1

_cleared = threading.Condition()
_holders = 0
_searcher = threading.local()


@contextmanager
def right_of_way() -> Iterator[None]:
    global _holders
    with _cleared:
        _holders += 1
    try:
        yield
    finally:
        with _cleared:
            _holders -= 1
            _cleared.notify_all()


def give_way() -> None:
    """Over any longer time a search runs for as long as it waits, so a flood of events cannot starve it."""
    if not _holders:
        return
    began, even_at = time.monotonic(), getattr(_searcher, "even_at", 0.0)
    if even_at - began < _LONGEST_WAIT:
        with _cleared:
            _cleared.wait_for(lambda: not _holders, _LONGEST_WAIT)
        _searcher.even_at = max(even_at, began) + 2 * (time.monotonic() - began)


async def step_aside() -> None:
    """For long work on the event loop, which must never block."""
    await asyncio.sleep(0.005 if _holders else 0)
