"""The couriers run in this process, against the running system's NATS."""

import asyncio
import base64
import hashlib
import hmac
import socket
from contextlib import asynccontextmanager

import pytest
from prometheus_client import REGISTRY

from slackwater.bus.connection import Bus
from slackwater.gateway import webhooks
from slackwater.gateway.webhooks import Webhook, deliver
from tests.e2e.gateway.bakery import MIXER_IDLE
from tests.receivers import receiver
from tests.running import eventually

KEY = b"a key of thirty-two random bytes"
SECRET = "whsec_" + base64.b64encode(KEY).decode()


@pytest.fixture
def delivering(system, client, name):
    @asynccontextmanager
    async def start(*webhooks):
        async with await Bus.connect(system.nats_url) as bus:
            task = asyncio.create_task(deliver(bus, name, [Webhook(**each) for each in webhooks]))
            try:
                yield
            finally:
                task.cancel()
                await asyncio.wait([task])

    return start


async def calls_to(hook, count):
    await asyncio.to_thread(eventually, lambda: len(hook.calls) >= count, f"{count} calls")
    return hook.calls


async def test_an_alert_is_signed_and_tried_again_until_it_is_taken_even_across_a_restart(delivering, client, name):
    with receiver(500, 302) as hook:
        webhook = {"url": hook.url, "secret": SECRET, "kinds": ["opportunity"]}
        client.send(MIXER_IDLE)
        async with delivering(webhook):
            await calls_to(hook, 1)
            await asyncio.sleep(0.2)  # for the answer to reach NATS; without it, the retry only comes later
        async with delivering(webhook):
            calls = await calls_to(hook, 3)

    assert len({call.headers["webhook-id"] for call in calls}) == 1
    for call in calls:
        signed = f"{call.headers['webhook-id']}.{call.headers['webhook-timestamp']}.".encode() + call.body
        digest = hmac.new(KEY, signed, hashlib.sha256).digest()
        assert call.headers["webhook-signature"] == "v1," + base64.b64encode(digest).decode()
        assert (call.json["plant"], call.json["alert"]["jobs"]) == (name, ["grease"])
        assert call.json["alert"]["message"] in call.json["text"]


async def test_each_receiver_gets_what_it_asks_for_while_another_hangs(delivering, client):
    with socket.create_server(("127.0.0.1", 0)) as mute, receiver() as ends, receiver() as all_, receiver() as other:
        async with delivering(
            {"url": f"http://127.0.0.1:{mute.getsockname()[1]}/"},
            {"url": other.url, "plants": ["another"]},
            {"url": ends.url, "kinds": ["withdrawn"]},
            {"url": all_.url},
        ):
            client.send(MIXER_IDLE)
            await calls_to(all_, 1)
            client.send({"id": "r", "asset": "mixer", "at": "2026-01-13 09:00", "running": {}})
            await calls_to(ends, 1)

    assert [call.json["withdrawn"] for call in ends.calls] == [True]
    assert not any(call.json["withdrawn"] for call in all_.calls)
    assert other.calls == []


async def test_an_alert_that_is_too_old_is_dropped_and_counted(delivering, client, monkeypatch):
    def attempts(outcome):
        return REGISTRY.get_sample_value("slackwater_webhook_attempts_total", {"outcome": outcome})

    monkeypatch.setattr(webhooks, "_GIVE_UP_AFTER", 0)
    dropped, failed = attempts("dropped"), attempts("failed")
    with receiver(500) as hook:
        async with delivering({"url": hook.url, "kinds": ["opportunity"]}):
            client.send(MIXER_IDLE)
            await asyncio.to_thread(eventually, lambda: attempts("dropped") > dropped)

    assert (len(hook.calls), attempts("failed")) == (1, failed)
