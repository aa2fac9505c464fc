"""OPC UA: state and counter nodes in; the next stop and the open opportunity out."""

import time
from collections.abc import Iterable
from contextlib import suppress
from datetime import UTC
from pathlib import Path
from typing import Any

from asyncua import Client, ua
from asyncua.common.subscription import DataChangeEvent
from asyncua.crypto import uacrypto
from asyncua.crypto.security_policies import SecurityPolicyBasic256Sha256
from cryptography import x509

from slackwater.connectors.core.mapping import Address, Mapping, OpcUa
from slackwater.connectors.core.translator import Translator
from slackwater.connectors.link import Link, log
from slackwater.plant.times import rfc3339
from slackwater.results.base import Alert
from slackwater.results.schedule import Stop
from slackwater.values import InputError

_PUBLISH_MS = 100
_QUEUE = 100


class OpcUaLink(Link):
    def __init__(self, server: OpcUa, mapping: Mapping, folder: Path, translator: Translator) -> None:
        super().__init__(server, folder, mapping.addresses("node"), translator)
        self._outputs = {name: tags.write for name, tags in mapping.assets.items()}
        self._texts = {out.opportunity: "" for out in self._outputs.values() if out.opportunity}
        """What each node should hold."""
        self._shown: dict[str, str] = {}
        """The id of each asset's opportunity."""
        self.wants_stops = any(out.next_stop for out in self._outputs.values())
        written = (node for out in self._outputs.values() for node in (out.next_stop, out.opportunity) if node)
        for node in (*(address.where for address in self.addresses), *written):
            try:
                ua.NodeId.from_string(node)
            except (ua.UaError, ValueError):
                raise InputError(f"{node!r} is not a node id; write it like ns=2;s=Press.State") from None

    def tell(self, alert: Alert, *, withdrawn: bool) -> None:
        node = self._outputs[alert.asset].opportunity if alert.asset in self._outputs else None
        if node and alert.kind == "opportunity" and (not withdrawn or self._shown.get(alert.asset) == alert.id):
            self._texts[node], self._shown[alert.asset] = "" if withdrawn else alert.message, alert.id

    def show(self, stops: Iterable[Stop]) -> None:
        first = {stop.asset: stop for stop in sorted(stops, key=lambda stop: -stop.start)}
        for name, outputs in self._outputs.items():
            if outputs.next_stop:
                self._texts[outputs.next_stop] = _described(first[name]) if name in first else ""

    async def session(self) -> None:
        async with await self._client() as client:
            nodes = {address: client.get_node(await _node_id(client, address.where)) for address in self.addresses}
            subscription = await client.create_subscription(_PUBLISH_MS, queue_maxsize=_QUEUE * (len(nodes) + 1))
            handles = await subscription.subscribe_data_change(list(nodes.values()), queuesize=_QUEUE) if nodes else []
            for address, handle in zip(nodes, handles, strict=True):
                if isinstance(handle, ua.StatusCode):
                    log.error("node refused", node=address.where, cause=handle.name)
                    self.translator.lose([address], time.time())
            log.info("connected", url=self.url)
            addresses, written = {node.nodeid: address for address, node in nodes.items()}, dict[str, str]()
            while True:
                await self._write(client, written)
                event = await subscription.next_event(timeout=0.2)
                if isinstance(event, DataChangeEvent):
                    self._observe(addresses[event.node.nodeid], event.data.monitored_item.Value)
                elif event is not None:
                    raise ConnectionError("the subscription has ended")

    async def _client(self) -> Client:
        client = Client(self.url, timeout=10, watchdog_intervall=3)
        client.name = client.description = "Slackwater"
        if self.username:
            client.set_user(self.username)
            client.set_password(self.password or "")
        if self.certificate and self.private_key:
            with suppress(x509.ExtensionNotFound, IndexError):  # a server refuses a name that the certificate lacks
                extensions = (await uacrypto.load_certificate(self.certificate)).extensions
                names = extensions.get_extension_for_class(x509.SubjectAlternativeName).value
                client.application_uri = names.get_values_for_type(x509.UniformResourceIdentifier)[0]
            await client.set_security(
                SecurityPolicyBasic256Sha256, self.certificate, self.private_key, server_certificate=self.trust
            )
        return client

    def _observe(self, address: Address, data: Any) -> None:
        is_bad = data.StatusCode is not None and data.StatusCode.is_bad()
        value = None if is_bad or data.Value is None else data.Value.Value
        at = data.SourceTimestamp.replace(tzinfo=UTC).timestamp() if data.SourceTimestamp else None
        self.translator.observe(address, value.Text if isinstance(value, ua.LocalizedText) else value, at, time.time())

    async def _write(self, client: Client, written: dict[str, str]) -> None:
        for node, text in self._texts.items() - written.items():
            written[node] = text
            try:
                target = client.get_node(await _node_id(client, node))
                await target.write_attribute(ua.AttributeIds.Value, ua.DataValue(ua.Variant(text)))
            except ua.UaStatusCodeError as error:
                log.error("node refused a write", node=node, cause=str(error))


async def _node_id(client: Client, text: str) -> ua.NodeId:
    """`nsu=` names a namespace by its URI, which, unlike its index, outlasts a server's restart."""
    node = ua.NodeId.from_string(text)
    if uri := getattr(node, "NamespaceUri", None):
        return ua.NodeId(node.Identifier, ua.Int16(await client.get_namespace_index(uri)))
    return node


def _described(stop: Stop) -> str:
    return f"{rfc3339(stop.start)} {', '.join(dict.fromkeys(task.job for task in stop.tasks))}"
