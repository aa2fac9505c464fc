"""Sends alerts to webhooks, signed as Standard Webhooks has it.

Each webhook has a durable consumer of its own on each plant's alerts. So a dead receiver holds up no other, retries
outlast a restart, and replicas of the gateway share the work.
"""

import asyncio
import base64
import hashlib
import hmac
import html
import json
import time
from collections.abc import Sequence
from contextlib import suppress
from datetime import UTC, datetime
from pathlib import Path
from typing import Annotated, Any

import httpx
import nats.errors
import structlog
from nats.aio.msg import Msg
from nats.js.api import AckPolicy, ConsumerConfig, DeliverPolicy
from nats.js.errors import NotFoundError
from pydantic import AfterValidator, Field, SecretStr

from slackwater.bus.alerts import WITHDRAWN
from slackwater.bus.connection import Bus, BusError, Stored
from slackwater.bus.results import value_in
from slackwater.bus.streams import alerts_stream
from slackwater.bus.subjects import every, kind_and_name
from slackwater.files.documents import read_document
from slackwater.gateway.metrics import WEBHOOK_ATTEMPTS
from slackwater.plant.times import DAY, MINUTE
from slackwater.results.base import Alert
from slackwater.values import Id, InputError, Value, parse

_TIMEOUT = 10.0
_LONGEST_PAUSE, _GIVE_UP_AFTER = 5 * MINUTE, DAY
_FORGOTTEN_AFTER = 7 * DAY
"""NATS drops the consumer of a webhook that has left the file."""

log = structlog.get_logger()


def _web_address(url: SecretStr) -> SecretStr:
    with suppress(httpx.InvalidURL):
        parsed = httpx.URL(url.get_secret_value())
        if parsed.scheme in ("http", "https") and parsed.host:
            return url
    raise ValueError("should be an address that begins http:// or https://")


def _key_in(secret: SecretStr) -> bytes:
    text = secret.get_secret_value()
    return base64.b64decode(text.removeprefix("whsec_"), validate=True) if text.startswith("whsec_") else text.encode()


def _long_enough(secret: SecretStr) -> SecretStr:
    if len(_key_in(secret)) < 16:
        raise ValueError("should have at least 16 bytes")
    return secret


class Webhook(Value):
    url: Annotated[SecretStr, AfterValidator(_web_address)]
    """Secret, as Slack's and Teams' addresses are their passwords."""
    secret: Annotated[SecretStr, AfterValidator(_long_enough)] | None = None
    plants: tuple[Id, ...] = Field((), description="Default: all.")
    kinds: tuple[Id, ...] = Field((), description="Default: all but `withdrawn`.")
    card: bool = Field(False, description="Adds the Adaptive Card that a Teams workflow posts.")

    def wants(self, kind: str) -> bool:
        return kind in self.kinds if self.kinds else kind != WITHDRAWN


class _File(Value):
    version: Annotated[int, Field(ge=1, le=1)] = 1
    webhooks: tuple[Webhook, ...]


def read_webhooks(path: Path | None) -> tuple[Webhook, ...]:
    if path is None:
        return ()
    document = read_document(path)
    if document.problems:
        raise InputError(*document.problems)
    try:
        return parse(_File, document.data, place=document.place).webhooks
    except InputError as error:  # without what was written there, which may be a secret
        raise InputError(*(problem.partition(", not ")[0] for problem in error.problems)) from None


def body_of(plant: str, alert: Alert, *, withdrawn: bool, card: bool) -> bytes:
    """`text` is what Slack shows, escaped so that no name becomes a link or a mention. A card's runs are plain."""
    text = f"{plant} · {alert.asset} · {alert.kind}{' is over' if withdrawn else ''}: {alert.message}"
    body: dict[str, Any] = {
        "text": html.escape(text, quote=False),
        "mrkdwn": False,
        "plant": plant,
        "alert": alert.to_data(),
        "withdrawn": withdrawn,
    }
    if card:
        block = {"type": "RichTextBlock", "inlines": [{"type": "TextRun", "text": text}]}
        content = {"type": "AdaptiveCard", "version": "1.2", "body": [block]}
        attachment = {"contentType": "application/vnd.microsoft.card.adaptive", "content": content}
        body |= {"type": "message", "attachments": [attachment]}
    return json.dumps(body).encode()


def headers_of(identity: str, timestamp: int, body: bytes, secret: SecretStr | None) -> dict[str, str]:
    headers = {"content-type": "application/json", "webhook-id": identity, "webhook-timestamp": str(timestamp)}
    if secret:
        digest = hmac.digest(_key_in(secret), f"{identity}.{timestamp}.".encode() + body, "sha256")
        headers["webhook-signature"] = f"v1,{base64.b64encode(digest).decode()}"
    return headers


async def deliver(bus: Bus, plant: str, webhooks: Sequence[Webhook]) -> None:
    """Until it is cancelled."""
    wanted = [webhook for webhook in webhooks if plant in (webhook.plants or [plant])]
    await asyncio.gather(*(_Courier(bus, plant, webhook).run() for webhook in dict.fromkeys(wanted)))


class _Courier:
    """Takes one plant's alerts to one webhook."""

    def __init__(self, bus: Bus, plant: str, webhook: Webhook) -> None:
        self._bus, self._plant, self._webhook = bus, plant, webhook
        self._url, self._stream = httpx.URL(webhook.url.get_secret_value()), alerts_stream(plant)
        self._consumer = "webhook-" + hashlib.sha256(f"{self._url} {webhook.kinds}".encode()).hexdigest()[:16]
        self._log = log.bind(plant=plant, receiver=self._url.host)

    async def run(self) -> None:
        async with httpx.AsyncClient(timeout=None) as http:
            while True:
                try:
                    await self._carry(http)
                except (nats.errors.Error, BusError, TimeoutError) as error:
                    self._log.info("reading a webhook's alerts again", cause=str(error))
                    await asyncio.sleep(1)

    async def _carry(self, http: httpx.AsyncClient) -> None:
        subscription = await self._bus.jetstream.pull_subscribe_bind(self._consumer, self._stream)
        try:
            while True:
                await self._ensure_consumer()
                with suppress(TimeoutError):
                    while True:
                        for message in await subscription.fetch(1, timeout=5):
                            await self._settle(message, http)
        finally:
            with suppress(nats.errors.Error):
                await subscription.unsubscribe()

    async def _ensure_consumer(self) -> None:
        """A new webhook starts with the last minute's alerts, which include those of a plant that has just started."""
        try:
            await self._bus.jetstream.consumer_info(self._stream, self._consumer)
        except NotFoundError:
            config = ConsumerConfig(
                durable_name=self._consumer,
                filter_subject=every(self._plant, "alerts"),
                deliver_policy=DeliverPolicy.BY_START_TIME,
                opt_start_time=datetime.fromtimestamp(time.time() - MINUTE, UTC),
                ack_policy=AckPolicy.EXPLICIT,
                ack_wait=2 * _TIMEOUT,
                inactive_threshold=_FORGOTTEN_AFTER,
            )
            await self._bus.jetstream.add_consumer(self._stream, config)

    async def _settle(self, message: Msg, http: httpx.AsyncClient) -> None:
        kind, raised = kind_and_name(message.subject)[1], message.metadata.timestamp.timestamp()
        stored = Stored(message.subject, message.metadata.sequence.stream, message.data, message.headers or {})
        whole = await self._bus.whole(self._stream, stored) if self._webhook.wants(kind) else None
        if not (alert := whole and value_in(whole, Alert)):
            await message.ack()
            return
        body = body_of(self._plant, alert, withdrawn=kind == WITHDRAWN, card=self._webhook.card)
        identity = "msg_" + hashlib.sha256(repr((self._plant, stored.sequence, raised)).encode()).hexdigest()[:24]
        fault = await self._post(http, identity, body)
        outcome = "delivered" if not fault else "dropped" if time.time() - raised > _GIVE_UP_AFTER else "failed"
        WEBHOOK_ATTEMPTS.labels(outcome).inc()
        if fault:
            self._log.warning(f"a webhook {outcome}", alert=alert.id, cause=fault)
        if outcome == "failed":
            await message.nak(delay=min(2 ** min(message.metadata.num_delivered - 1, 20), _LONGEST_PAUSE))
        else:
            await message.ack()

    async def _post(self, http: httpx.AsyncClient, identity: str, body: bytes) -> str:
        """Gives the fault, if there is one. Redirects are not followed, and the answer's body is not read."""
        headers = headers_of(identity, int(time.time()), body, self._webhook.secret)
        try:
            async with asyncio.timeout(_TIMEOUT), http.stream("POST", self._url, content=body, headers=headers) as got:
                return "" if got.is_success else f"status {got.status_code}"
        except (httpx.HTTPError, TimeoutError) as error:
            return type(error).__name__
