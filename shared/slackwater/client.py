"""Talks to a running Slackwater through its gateway.

with Client("http://127.0.0.1:8700") as client:
    client.send({"id": "e1", "asset": "press", "at": "2026-03-01T06:00:00Z", "failure": {}})
    for alert in client.alerts():
        print(alert.message)
"""

import os
import ssl
import time
from collections.abc import Mapping
from itertools import count
from typing import Any, Self
from urllib.parse import quote

import httpx
from pydantic_core import to_json

from slackwater.plant.definition import Plant
from slackwater.plant.events import Event
from slackwater.plant.times import rfc3339
from slackwater.results.plan import Plan
from slackwater.results.schedule import Stop
from slackwater.values import InputError

_WORTH_RETRYING = (429, 502, 503, 504)
_SILENCE = 60.0
"""Seconds without a byte after which a connection counts as lost. The gateway is never quiet for half as long."""


class Client:
    """A request that is refused raises `InputError`. One that finds no system for `patience` seconds raises
    `ConnectionError`; until then it is tried again, which is safe because an event's id counts once.

    `plant` may be left out where the system has only one. `token` defaults to `SLACKWATER_TOKEN`, and `ca_file`, the
    certificate that vouches for the gateway, to `SLACKWATER_TLS_CA`.
    """

    def __init__(
        self,
        url: str,
        plant: str | None = None,
        *,
        token: str | None = None,
        ca_file: str | None = None,
        patience: float = 30.0,
    ) -> None:
        token = token or os.environ.get("SLACKWATER_TOKEN")
        self._url, self._plant, self._patience = url, plant, patience
        self._http = httpx.Client(
            base_url=url,
            headers={"Content-Type": "application/json"} | ({"Authorization": f"Bearer {token}"} if token else {}),
            verify=_trust(url, ca_file or os.environ.get("SLACKWATER_TLS_CA")),
            timeout=httpx.Timeout(_SILENCE, connect=5.0),
            trust_env=httpx.URL(url).host not in ("127.0.0.1", "localhost", "::1"),
        )

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        self._http.close()

    def plants(self) -> list[str]:
        return [each["plant"] for each in self._ask("GET", "/v1/plants").json()["plants"]]

    def definition(self) -> Plant:
        return Plant.model_validate_json(self._ask("GET", self._route()).content)

    def apply(self, plant: Plant) -> bool:
        """Adds the plant, or gives it a new definition and keeps its history. Says whether anything changed."""
        return bool(self._ask("PUT", f"/v1/plants/{quote(plant.name, safe='')}", plant.to_json()).json()["changed"])

    def send(self, *events: Event | Mapping[str, Any]) -> None:
        """Returns when all the events are on disk. If one is refused, none is stored."""
        batch = [event.to_data() if isinstance(event, Event) else event for event in events]
        self._ask("POST", self._route("/events"), to_json(batch[0] if len(batch) == 1 else batch))

    def plan(self, *, wait: bool = True) -> Plan:
        """With `wait`, one that reflects every event sent so far. Otherwise the latest, at once."""
        return Plan.model_validate_json(self._ask("GET", self._route("/plan"), wait=wait).content)

    def stops(self, *, until: float | None = None, wait: bool = True) -> list[Stop]:
        """The plan's stops that end by `until`. It waits for the schedule alone, so it is quicker than `plan`."""
        query = {} if until is None else {"until": rfc3339(until)}
        answer = self._ask("GET", self._route("/stops"), wait=wait, **query).json()
        return [Stop.model_validate(stop) for stop in answer["stops"]]

    def _route(self, tail: str = "") -> str:
        if self._plant is None:
            plants = self.plants()
            if len(plants) != 1:
                choice = f"name one of its plants: {', '.join(plants)}" if plants else "it has no plant yet"
                raise InputError(f"the system at {self._url}: {choice}")
            self._plant = plants[0]
        return f"/v1/plants/{quote(self._plant, safe='')}{tail}"

    def _ask(self, method: str, route: str, body: str | bytes | None = None, **query: Any) -> httpx.Response:
        deadline = time.monotonic() + self._patience
        for attempt in count():
            try:
                response = self._http.request(method, route, content=body, params=query)
            except httpx.TransportError as error:
                cause = f"no answer from {self._url}: {error}"
            else:
                if response.status_code not in _WORTH_RETRYING:
                    return _checked(response)
                cause = "; ".join(_problems(response))
            pause = _pause(attempt)
            if time.monotonic() + pause > deadline:
                break
            time.sleep(pause)
        raise ConnectionError(cause)


def _trust(url: str, ca_file: str | None) -> ssl.SSLContext:
    """Loading the system's certificates takes longer than a request, so plain HTTP goes without."""
    if not url.lower().startswith("https:"):
        return ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT)
    try:
        return ssl.create_default_context(cafile=ca_file)
    except OSError as error:
        raise InputError(f"{ca_file}: cannot be read as a certificate: {error.strerror}") from None


def _pause(attempt: int) -> float:
    return min(0.05 * 2.0 ** min(attempt, 10), 2.0)


def _checked(response: httpx.Response) -> httpx.Response:
    if response.is_success:
        return response
    response.read()
    if response.is_client_error:
        raise InputError(*_problems(response))
    raise ConnectionError("; ".join(_problems(response)))


def _problems(response: httpx.Response) -> list[str]:
    try:
        return list(response.json()["problems"])
    except (ValueError, KeyError, TypeError):
        return [f"{response.url.copy_with(query=None)} answered {response.status_code} {response.reason_phrase}"]
