"""The mapping file: which tags describe which asset."""

import re
from collections.abc import Iterator
from typing import Annotated, Literal, NamedTuple, Self

from pydantic import Field, StringConstraints, model_validator

from slackwater.connectors.core.states import PRESETS, Condition, state_key
from slackwater.plant.jobs import Ids
from slackwater.plant.units import Duration
from slackwater.values import Id, Positive, Value

Topic = Annotated[str, StringConstraints(min_length=1, max_length=1000)]


class Address(NamedTuple):
    """Where a value comes from. `part` is a field of a JSON message, or a Sparkplug metric."""

    kind: Literal["node", "topic", "sparkplug"]
    where: str
    part: str = ""


class Tag(Value):
    node: str | None = Field(None, description="An OPC UA node id, such as `ns=2;s=Press.State`.")
    topic: Topic | None = Field(None, description="An MQTT topic that carries JSON.")
    field: str = Field("value", description="Where in that JSON the value is, such as `data.state`.")
    sparkplug: Topic | None = Field(None, description="`group/edge node`, or `group/edge node/device`.")
    metric: str | None = None

    @property
    def address(self) -> Address:
        if self.topic:
            return Address("topic", self.topic, self.field)
        return (
            Address("node", self.node) if self.node else Address("sparkplug", self.sparkplug or "", self.metric or "")
        )

    @model_validator(mode="after")
    def _has_one_address(self) -> Self:
        if sum(map(bool, (self.node, self.topic, self.sparkplug))) != 1:
            raise ValueError("give exactly one of node, topic and sparkplug")
        if re.search("[+#\0]", self.topic or self.sparkplug or ""):
            raise ValueError("a topic cannot hold the wildcards + and #")
        if self.sparkplug and not (self.metric and re.fullmatch(r"[^/]+(/[^/]+){1,2}", self.sparkplug)):
            raise ValueError("write it like {sparkplug: group/edge-node/device, metric: State}")
        return self


class StateTag(Tag):
    preset: Literal["machinery", "packml"] | None = None
    states: dict[Condition, Ids] = Field({}, description="The values of each condition. They go before the preset.")

    def condition(self, value: object) -> Condition | None:
        """None for a value that says nothing, such as a state between two others."""
        key = state_key(value)
        own = (condition for condition, values in self.states.items() if key in map(state_key, values))
        return next(own, PRESETS[self.preset].get(key) if self.preset else None)

    @model_validator(mode="after")
    def _can_be_read(self) -> Self:
        if not (self.preset or self.states):
            raise ValueError("needs a `preset` or `states`")
        return self


class MeterTag(Tag):
    divide_by: Positive = Field(1.0, description="3600000 turns milliseconds into hours.")


class Outputs(Value):
    """OPC UA nodes that hold text."""

    next_stop: str | None = None
    opportunity: str | None = None


class AssetTags(Value):
    state: StateTag | None = None
    fault: Tag | None = Field(None, description="While this is set, a machine that stands still has failed.")
    meters: dict[Id, MeterTag] = Field({}, description="By the plant file's names.")
    write: Outputs = Outputs()

    @property
    def addresses(self) -> list[Address]:
        return [tag.address for tag in (self.state, self.fault, *self.meters.values()) if tag]


class Server(Value):
    """Files are relative to the mapping file."""

    url: str
    username: str | None = None
    password_env: str | None = Field(None, description="The environment variable that holds the password.")
    certificate: str | None = None
    private_key: str | None = None
    trust: str | None = Field(None, description="The server's certificate; for MQTT, or its issuer's.")

    @model_validator(mode="after")
    def _keeps_secrets_out(self) -> Self:
        if "@" in self.url:
            raise ValueError("give `username` and `password_env`, not credentials in the url")
        if (self.certificate is None) != (self.private_key is None):
            raise ValueError("`certificate` and `private_key` go together")
        return self


class OpcUa(Server):
    @model_validator(mode="after")
    def _can_be_reached(self) -> Self:
        if not re.fullmatch(r"opc\.tcp://[^/:]+:\d{1,5}(/.*)?|opc\.tcp://\[.+", self.url):
            raise ValueError("write the url like opc.tcp://plc:4840")
        if (self.certificate is None) != (self.trust is None):
            raise ValueError("an encrypted connection needs `certificate`, `private_key` and `trust`")
        return self


class Mqtt(Server):
    alerts: Topic | None = Field(None, description="Alerts go to `<alerts>/<kind>/<asset>`.")
    rebirth: bool = Field(True, description="Ask a Sparkplug edge node for its births when they are missing.")

    @model_validator(mode="after")
    def _can_be_reached(self) -> Self:
        if not re.fullmatch(r"mqtts?://([^/:]+|\[.+\])(:\d{1,5})?/?", self.url):
            raise ValueError("write the url like mqtt://broker:1883 or mqtts://broker:8883")
        if (self.certificate or self.trust) and not self.url.startswith("mqtts:"):
            raise ValueError("certificates need a url that begins mqtts://")
        if re.search("[+#\0]", self.alerts or ""):
            raise ValueError("`alerts` cannot hold the wildcards + and #")
        return self


class Mapping(Value):
    version: Annotated[int, Field(ge=1, le=1)] = 1
    plant: Id | None = Field(None, description="Needed if the system has several.")
    short_stop: Duration = Field(60.0, description="A stop counts once it has lasted this long.")
    short_run: Duration = Field(5.0, description="A stop is over once the machine has run this long.")
    meter_interval: Duration = Field(300.0, description="The least time between two readings of a meter.")
    opcua: OpcUa | None = None
    mqtt: Mqtt | None = None
    assets: dict[Id, AssetTags] = Field({})

    def addresses(self, *kinds: str) -> Iterator[Address]:
        found = dict.fromkeys(address for tags in self.assets.values() for address in tags.addresses)
        return (address for address in found if address.kind in kinds)

    @model_validator(mode="after")
    def _has_its_servers(self) -> Self:
        writes = any(tags.write != Outputs() for tags in self.assets.values())
        if not self.opcua and (writes or any(self.addresses("node"))):
            raise ValueError("nodes need an `opcua` server")
        if not self.mqtt and (not self.opcua or any(self.addresses("topic", "sparkplug"))):
            raise ValueError("an `mqtt` broker is needed, unless every tag is an OPC UA node")
        return self
