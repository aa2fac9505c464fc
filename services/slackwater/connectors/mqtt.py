"""MQTT: JSON topics and Sparkplug B in, alerts out."""

import asyncio
import json
import re
import ssl
import time
from collections import defaultdict, deque
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any
from urllib.parse import quote, urlsplit

import aiomqtt
from google.protobuf.message import DecodeError

from slackwater.connectors.core.mapping import Address, Mapping, Mqtt
from slackwater.connectors.core.translator import Translator
from slackwater.connectors.link import Link, log
from slackwater.connectors.sparkplug import NAMESPACE, EdgeNode, Sample, rebirth_request
from slackwater.plant.times import parse_time
from slackwater.results.base import Alert
from slackwater.values import InputError

_KEEPALIVE = 15
_REBIRTH_PAUSE = 10.0
_MOST_WAITING = 10_000


class MqttLink(Link):
    def __init__(self, broker: Mqtt, mapping: Mapping, folder: Path, translator: Translator) -> None:
        super().__init__(broker, folder, mapping.addresses("topic", "sparkplug"), translator)
        self._broker, self._tls = broker, self._tls_context()
        self._topics: defaultdict[str, list[Address]] = defaultdict(list)
        for address in mapping.addresses("topic"):
            self._topics[address.where].append(address)
        self._waiting: deque[tuple[str, str]] = deque(maxlen=_MOST_WAITING)
        self._has_work = asyncio.Event()

    def tell(self, alert: Alert, *, withdrawn: bool) -> None:
        if self._broker.alerts:
            asset = re.sub(r"[/+#%\x00-\x1f\x7f-\x9f]", lambda found: quote(found[0], safe=""), alert.asset)
            message = json.dumps(alert.to_data() | {"withdrawn": withdrawn})
            self._waiting.append((f"{self._broker.alerts}/{alert.kind}/{asset}", message))
            self._has_work.set()

    async def session(self) -> None:
        url = urlsplit(self.url)
        paths = {tuple(address.where.split("/")[:2]) for address in self.addresses if address.kind == "sparkplug"}
        nodes = {(group, name): EdgeNode(group, name, self.addresses) for group, name in paths}
        client = aiomqtt.Client(
            url.hostname or "",
            url.port or (8883 if self._tls else 1883),
            username=self.username,
            password=self.password,
            tls_context=self._tls,
            keepalive=_KEEPALIVE,
        )
        async with client, asyncio.TaskGroup() as tasks:
            for topic in (*self._topics, *(node.topics for node in nodes.values())):
                await client.subscribe(topic, qos=1)
            log.info("connected", url=self.url)
            tasks.create_task(self._publish_alerts(client))
            for node in nodes.values() if self._broker.rebirth else ():
                tasks.create_task(_ask_for_births(client, node))
            async for message in client.messages:
                self._read(message.topic.value, message.payload, nodes)

    def _read(self, topic: str, data: bytes, nodes: dict[tuple[str, str], EdgeNode]) -> None:
        levels = topic.split("/")
        samples: Sequence[Sample | None]
        try:
            if levels[0] == NAMESPACE and topic not in self._topics:
                samples = nodes[levels[1], levels[3]].read(topic, data)
            else:
                samples = [_json_sample(address, data) for address in self._topics[topic]]
        except (DecodeError, LookupError, RecursionError, ValueError) as error:
            log.warning("unreadable message", topic=topic, cause=str(error))
            return
        for sample in filter(None, samples):
            self.translator.observe(*sample, time.time())

    async def _publish_alerts(self, client: aiomqtt.Client) -> None:
        while True:
            while self._waiting:
                await client.publish(*self._waiting[0], qos=1)
                self._waiting.popleft()
            self._has_work.clear()
            await self._has_work.wait()

    def _tls_context(self) -> ssl.SSLContext | None:
        if not self.url.startswith("mqtts:"):
            return None
        try:
            context = ssl.create_default_context(cafile=self.trust)
            if self.certificate:
                context.load_cert_chain(self.certificate, self.private_key)
        except ssl.SSLError as error:
            raise InputError(f"mqtt: the certificates cannot be read: {error}") from None
        return context


async def _ask_for_births(client: aiomqtt.Client, node: EdgeNode) -> None:
    """An edge node reports only changes, so what was missed can be had in no other way."""
    while True:
        asking = node.needs_rebirth
        if asking:
            await client.publish(node.command_topic, rebirth_request(time.time()))
        await asyncio.sleep(_REBIRTH_PAUSE if asking else 1.0)


def _json_sample(address: Address, data: bytes) -> Sample | None:
    """A message is a bare value, or an object with the value and perhaps its time. It need not have every field."""
    value: Any = data.decode("utf-8-sig").strip()
    with suppress(ValueError):
        value = json.loads(value)
    if not isinstance(value, dict):
        return Sample(address, None if value == "" else value, None)
    at = _time_in(value)
    for key in [address.part] if address.part in value else address.part.split("."):
        if not isinstance(value, dict) or key not in value:
            return None
        value = value[key]
    return Sample(address, value, at)


def _time_in(message: dict[str, Any]) -> float | None:
    given = message.get("timestamp_ms", message.get("timestamp"))
    with suppress(ValueError, OverflowError):
        return parse_time(given / 1000 if isinstance(given, int | float) and given > 1e11 else given)
    return None
