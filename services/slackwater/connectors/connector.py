"""Runs the links of one mapping file until it is told to stop."""

import asyncio
import signal
import threading
import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial
from pathlib import Path

from slackwater.client import Client
from slackwater.connectors.core.mapping import Mapping
from slackwater.connectors.core.translator import Translator
from slackwater.connectors.link import Link, log
from slackwater.connectors.mqtt import MqttLink
from slackwater.connectors.outbox import Outbox
from slackwater.files.documents import read_document
from slackwater.plant.definition import Plant
from slackwater.results.schedule import Stop
from slackwater.values import InputError, did_you_mean, parse

_TICK = 0.1
_STOPS_EVERY = 3.0

ShowStops = Callable[[Sequence[Stop]], None]


def read_mapping(path: Path) -> Mapping:
    document = read_document(path)
    if document.problems:
        raise InputError(*document.problems)
    return parse(Mapping, document.data, place=document.place)


def check_names(mapping: Mapping, plant: Plant, path: Path) -> None:
    unknown = (name for name in mapping.assets if name not in plant.asset)
    hints = {name: did_you_mean(name, list(plant.asset)) for name in unknown}
    if hints:
        raise InputError(*(f"{path}: {plant.name!r} has no asset {name!r}{hint}" for name, hint in hints.items()))


async def run_connector(mapping: Mapping, folder: Path, client: Client) -> None:
    outbox = Outbox(client)
    translator = Translator(mapping, outbox.put)
    links, show_stops = _links(mapping, folder, translator)
    loop, stopping = asyncio.get_running_loop(), asyncio.Event()
    for number in (signal.SIGINT, signal.SIGTERM):
        loop.add_signal_handler(number, stopping.set)
    threading.Thread(target=_relay_alerts, args=(client, links, loop), daemon=True).start()
    work = [outbox.run(), _tick(translator), *(link.run() for link in links)]
    async with asyncio.TaskGroup() as group:
        tasks = [group.create_task(each) for each in [*work, *(_relay_stops(client, show) for show in show_stops)]]
        await stopping.wait()
        for task in tasks:
            task.cancel()
    await outbox.flush()  # the links have just marked their assets as stale


def _links(mapping: Mapping, folder: Path, translator: Translator) -> tuple[list[Link], list[ShowStops]]:
    links: list[Link] = [MqttLink(mapping.mqtt, mapping, folder, translator)] if mapping.mqtt else []
    if not mapping.opcua:
        return links, []
    try:
        from slackwater.connectors.opcua import OpcUaLink
    except ModuleNotFoundError:
        raise InputError("OPC UA needs an extra: in the project's folder, run pip install '.[opcua]'") from None
    link = OpcUaLink(mapping.opcua, mapping, folder, translator)
    return [*links, link], [link.show] if link.wants_stops else []


async def _tick(translator: Translator) -> None:
    while True:
        translator.tick(time.time())
        await asyncio.sleep(_TICK)


async def _relay_stops(client: Client, show: ShowStops) -> None:
    while True:
        with suppress(ConnectionError, InputError):  # the outbox and the alerts report it
            show(await asyncio.to_thread(client.stops, wait=False))
        await asyncio.sleep(_STOPS_EVERY)


def _relay_alerts(client: Client, links: Sequence[Link], loop: asyncio.AbstractEventLoop) -> None:
    try:
        for alert, withdrawn in client.alerts():
            for link in links:
                loop.call_soon_threadsafe(partial(link.tell, alert, withdrawn=withdrawn))
    except InputError as error:
        log.error("alerts are refused", cause=str(error))
    except RuntimeError:  # the loop has closed
        pass
