"""Runs a core off the event loop, and stops it when nobody waits for its answer any more."""

import asyncio
import ctypes
import threading
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

T = TypeVar("T")


class _Abandoned(BaseException):
    """Not an `Exception`, so that no handler in a core mistakes it for one asset's fault."""


class Workers:
    def __init__(self, name: str, count: int) -> None:
        self._pool = ThreadPoolExecutor(count, thread_name_prefix=name)

    async def run(self, work: Callable[[], T]) -> T:
        """Cancelling interrupts the work at its next line of Python, as Ctrl-C would. A solver's call runs out."""
        running: list[int] = []
        turn = threading.Lock()

        def interruptible() -> T:
            try:
                running.append(threading.get_ident())
                return work()
            finally:
                with turn:
                    running.clear()

        try:
            return await asyncio.get_running_loop().run_in_executor(self._pool, interruptible)
        except asyncio.CancelledError:
            with turn:
                for thread in running:
                    ctypes.pythonapi.PyThreadState_SetAsyncExc(ctypes.c_ulong(thread), ctypes.py_object(_Abandoned))
            raise
