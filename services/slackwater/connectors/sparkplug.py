"""Reads one Sparkplug B edge node's messages: births name the metrics, data may use aliases, deaths make them stale."""

from collections.abc import Iterable
from typing import NamedTuple

from slackwater.connectors.core.mapping import Address
from slackwater.v1.sparkplug_pb2 import SparkplugPayload

NAMESPACE = "spBv1.0"

_SIGNED_BITS = {1: 8, 2: 16, 3: 32, 4: 64}
"""By data type. Signed numbers travel in unsigned fields."""
_BOOLEAN = 11


class Sample(NamedTuple):
    address: Address
    value: object
    at: float | None


class EdgeNode:
    def __init__(self, group: str, name: str, addresses: Iterable[Address]) -> None:
        self._path = f"{group}/{name}"
        self._addresses = [address for address in addresses if f"{address.where}/".startswith(f"{self._path}/")]
        self.topics = f"{NAMESPACE}/{group}/+/{name}/#"
        self.command_topic = f"{NAMESPACE}/{group}/NCMD/{name}"
        self.needs_rebirth = True
        self._names: dict[tuple[str, int], str] = {}
        self._types: dict[Address, int] = {}
        self._session: object = None
        self._sequence: int | None = None

    def read(self, topic: str, data: bytes) -> list[Sample]:
        """Raises protobuf's `DecodeError` for a payload that is none."""
        _, _, kind, _, *device = topic.split("/")
        if kind.endswith("CMD"):
            return []
        path, payload = "/".join([self._path, *device]), SparkplugPayload.FromString(data)
        session = next((_value(metric, 0) for metric in payload.metrics if metric.name == "bdSeq"), None)
        if kind == "NDEATH":  # the will of an earlier session may arrive after the next one's birth
            is_current = None in (session, self._session) or session == self._session
            return [Sample(address, None, None) for address in self._addresses if is_current]
        if kind == "NBIRTH":
            self._session, self.needs_rebirth = session, False
            self._names.clear()
        elif self._sequence is None or payload.seq != (self._sequence + 1) % 256:
            self.needs_rebirth = True
        self._sequence = payload.seq
        if kind == "DDEATH":
            return [Sample(address, None, None) for address in self._addresses if address.where == path]
        samples = (self._sample(path, metric, payload) for metric in payload.metrics if not metric.is_historical)
        return [sample for sample in samples if sample]

    def _sample(self, path: str, metric: SparkplugPayload.Metric, payload: SparkplugPayload) -> Sample | None:
        if metric.name and metric.HasField("alias"):
            self._names[path, metric.alias] = metric.name
        if not (name := metric.name or self._names.get((path, metric.alias))):
            self.needs_rebirth = True
            return None
        address = Address("sparkplug", path, name)
        if address not in self._addresses:
            return None
        datatype = self._types[address] = metric.datatype or self._types.get(address, 0)
        return Sample(address, _value(metric, datatype), (metric.timestamp or payload.timestamp) / 1000 or None)


def rebirth_request(now: float) -> bytes:
    metric = SparkplugPayload.Metric(name="Node Control/Rebirth", datatype=_BOOLEAN, boolean_value=True)
    return SparkplugPayload(timestamp=round(now * 1000), metrics=[metric]).SerializeToString()


def _value(metric: SparkplugPayload.Metric, datatype: int) -> object:
    field = metric.WhichOneof("value")
    value = getattr(metric, field) if field and not metric.is_null else None
    if isinstance(value, int) and (bits := _SIGNED_BITS.get(datatype)):
        return (value + 2 ** (bits - 1)) % 2**bits - 2 ** (bits - 1)
    return value
