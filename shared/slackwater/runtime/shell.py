"""Runs a service as a process, until it is told to stop."""

import asyncio
import logging
import os
import signal
import socket
import sys
from contextlib import suppress
from typing import NoReturn

import structlog

from slackwater.bus.connection import Bus, BusError
from slackwater.runtime.access import Access
from slackwater.runtime.answers import Answers
from slackwater.runtime.garbage import keep_pauses_short
from slackwater.runtime.logs import configure_logs, log_stopping
from slackwater.runtime.metrics import serve_metrics
from slackwater.runtime.replica import Replica
from slackwater.runtime.rpc import RpcServer
from slackwater.runtime.service import Service
from slackwater.runtime.settings import Settings
from slackwater.values import InputError

_WAIT_FOR_NATS = 60.0

log = structlog.get_logger()


def run(service: Service, settings: Settings) -> NoReturn:
    """Ends the process on SIGTERM or SIGINT. Raises `InputError` or `BusError` if it cannot start."""
    configure_logs(service.name, settings.log_level)
    _favour_alerts(service)
    loop = asyncio.new_event_loop()
    serving = loop.create_task(serve(service, settings))

    def stop() -> None:
        if not serving.cancelling():
            log_stopping()
            serving.cancel()

    for number in (signal.SIGTERM, signal.SIGINT):
        loop.add_signal_handler(number, stop)
    with suppress(asyncio.CancelledError):
        loop.run_until_complete(serving)
    logging.shutdown()
    os._exit(0)  # all is closed, and Python would wait for any solver that is still running out


async def serve(service: Service, settings: Settings) -> None:
    """Until it is cancelled."""
    access = Access.of(settings)
    async with await settings.connect(service.name, _WAIT_FOR_NATS) as bus:
        replica = Replica(service, bus, settings)
        server = RpcServer(service.api, Answers(service, bus, settings, replica), access, settings)
        try:
            metrics_port = serve_metrics(settings, access).server_port
        except OSError as error:
            raise InputError(f"cannot serve metrics on port {settings.metrics_port}: {error.strerror}") from None
        await server.start()
        log.info("serving", host=settings.host, port=server.port, metrics_port=metrics_port)
        try:
            async with asyncio.TaskGroup() as tasks:
                # Holding the port proves that no other process of this name is running.
                tasks.create_task(replica.run(f"{socket.gethostname()}/{settings.host}:{server.port}"))
                tasks.create_task(_report_health(server, bus))
        finally:
            await server.stop()


async def _report_health(server: RpcServer, bus: Bus) -> None:
    healthy = True
    while not bus.client.is_closed:
        if healthy != bus.client.is_connected:
            healthy = not healthy
            await server.report(healthy=healthy)
        await asyncio.sleep(0.5)
    raise BusError("NATS has closed the connection for good")


def _favour_alerts(service: Service) -> None:
    if any(stage.urgent for stage in service.stages):
        sys.setswitchinterval(0.0002)  # an alert needs the interpreter several times, and would wait 5 ms for each
    else:
        os.nice(10)
    keep_pauses_short()
