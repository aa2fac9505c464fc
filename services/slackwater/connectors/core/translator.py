"""Turns the values of tags into the events of assets."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterable
from contextlib import suppress
from typing import Any

from slackwater.connectors.core.machines import MeterFilter, Moment, StateFilter
from slackwater.connectors.core.mapping import Address, AssetTags, Mapping
from slackwater.connectors.core.states import Condition, state_key
from slackwater.plant.times import DAY, rfc3339

Send = Callable[[dict[str, Any]], None]

_OLDEST = 7 * DAY
"""A controller's time is believed if it is no older than this, and not in the future."""


class Translator:
    def __init__(self, mapping: Mapping, send: Send) -> None:
        self._assets = [_Asset(name, tags, mapping, send) for name, tags in mapping.assets.items()]
        self._listeners: defaultdict[Address, list[_Asset]] = defaultdict(list)
        for asset in self._assets:
            for address in dict.fromkeys(asset.tags.addresses):
                self._listeners[address].append(asset)

    def observe(self, address: Address, value: object, at: float | None, now: float) -> None:
        """None is a value that cannot be had."""
        moment = Moment(at if at is not None and now - _OLDEST <= at <= now else now, now)
        for asset in self._listeners.get(address, ()):
            asset.observe(address, value, moment)

    def lose(self, addresses: Iterable[Address], now: float) -> None:
        for address in addresses:
            self.observe(address, None, now, now)

    def tick(self, now: float) -> None:
        for asset in self._assets:
            asset.tick(now)


class _Asset:
    """Its data is stale while its state is unknown; if it has no state tag, while a meter is."""

    def __init__(self, name: str, tags: AssetTags, mapping: Mapping, send: Send) -> None:
        self._name, self.tags, self._send = name, tags, send
        self._state = StateFilter(self._emit, mapping.short_stop, mapping.short_run)
        self._meters = {meter: MeterFilter(self._emit, meter, mapping.meter_interval) for meter in tags.meters}
        self._condition: Condition = "unknown"
        self._faulty = False
        self._vital = {tags.state.address} if tags.state else set(tags.addresses)
        self._missing: set[Address] = set()
        self._stale: bool | None = None
        self._latest: defaultdict[str, int] = defaultdict(int)

    def observe(self, address: Address, value: object, moment: Moment) -> None:
        tags = self.tags
        if tags.state and address == tags.state.address:
            condition = "unknown" if value is None else tags.state.condition(value)
            self._condition = condition or self._condition
            value = None if condition == "unknown" else value
        if tags.fault and address == tags.fault.address and value is not None:
            self._faulty = state_key(value) not in ("", "0")
        if address in self._vital:
            self._note(address, moment, missing=value is None)
        self._state.change("failure" if self._faulty and self._condition == "idle" else self._condition, moment)
        for name, tag in tags.meters.items():
            if address == tag.address and isinstance(value, int | float | str):
                with suppress(ValueError, OverflowError):
                    if 0 <= (reading := float(value) / tag.divide_by) < math.inf:
                        self._meters[name].change(reading, moment)

    def tick(self, now: float) -> None:
        self._state.tick(now)
        for meter in self._meters.values():
            meter.tick(now)

    def _note(self, address: Address, moment: Moment, *, missing: bool) -> None:
        self._missing = self._missing | {address} if missing else self._missing - {address}
        if self._stale != bool(self._missing):
            self._stale = bool(self._missing)
            self._emit(moment.heard, "connection", {"lost": self._stale})

    def _emit(self, at: float, kind: str, fields: dict[str, Any]) -> None:
        """The id follows from the time, so a value that is heard again after a restart is no new event."""
        series = {"meter": f"meter-{fields.get('name')!s:.150}", "connection": kind}.get(kind, "state")
        self._latest[series] = milliseconds = max(round(at * 1000), self._latest[series] + 1)
        name = f"{kind if series == 'state' else series}-{milliseconds}"
        self._send({"id": name, "asset": self._name, "at": rfc3339(milliseconds / 1000), kind: fields})
