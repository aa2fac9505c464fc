"""Runs the gateway until it is told to stop."""

import asyncio
import signal
import socket
from collections.abc import Iterator
from contextlib import AsyncExitStack, contextmanager

import structlog
import uvicorn

from slackwater.gateway.app import create_app
from slackwater.gateway.live import LivePlants
from slackwater.gateway.services import Services
from slackwater.gateway.settings import GatewaySettings
from slackwater.runtime.logs import configure_logs
from slackwater.values import InputError

log = structlog.get_logger()


def run(settings: GatewaySettings) -> None:
    configure_logs("gateway", settings.log_level)
    asyncio.run(_serve(settings))


class _Server(uvicorn.Server):
    @contextmanager
    def capture_signals(self) -> Iterator[None]:
        """uvicorn's own would raise the signal again, and so end the process before the bus is closed."""
        for ending in (signal.SIGINT, signal.SIGTERM):
            asyncio.get_running_loop().add_signal_handler(ending, setattr, self, "should_exit", True)
        yield


async def _serve(settings: GatewaySettings) -> None:
    async with AsyncExitStack() as stack:
        listener = stack.enter_context(_listen(settings.host, settings.port))
        plants = LivePlants(await stack.enter_async_context(await settings.connect("gateway")), settings.clock)
        services = Services(settings)
        stack.push_async_callback(services.close)
        background = await stack.enter_async_context(asyncio.TaskGroup())
        stack.callback(background.create_task(plants.follow()).cancel)
        config = uvicorn.Config(
            create_app(plants, services),
            log_config=None,
            log_level="warning",
            access_log=False,
            lifespan="off",
            ws="none",
            server_header=False,
            timeout_graceful_shutdown=3,
        )
        log.info("serving", host=settings.host, port=listener.getsockname()[1])
        await _Server(config).serve([listener])
    log.info("stopped")


def _listen(host: str, port: int) -> socket.socket:
    try:
        family, _, _, _, address = socket.getaddrinfo(host, port, type=socket.SOCK_STREAM)[0]
        listener = socket.create_server(address, family=family, backlog=2048)
    except OSError as error:
        raise InputError(f"cannot listen on {host}:{port}: {error.strerror}") from None
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)  # or each answer waits 40 ms for its body
    return listener
