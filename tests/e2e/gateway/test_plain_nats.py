"""The whole flow as another program sees it, with nothing but nats-py and JSON."""

import asyncio
import json

import nats
import pytest

from tests.running import PATIENCE


class Subscriber:
    def __init__(self, connection, plant):
        self.jetstream, self.root = connection.jetstream(), f"slackwater.{plant}"
        self.heard = {}
        self._news = asyncio.Event()

    async def hear(self, message):
        self.heard[message.subject.removeprefix(f"{self.root}.")] = message.data
        self._news.set()

    async def publish(self, id, asset, at, **kind):
        event = {"id": id, "asset": asset, "at": at, **kind}
        return (await self.jetstream.publish(f"{self.root}.events.{asset}", json.dumps(event).encode())).seq

    async def wait_for(self, subject, holds):
        async with asyncio.timeout(PATIENCE):
            while subject not in self.heard or not holds(json.loads(self.heard[subject])):
                await self._news.wait()
                self._news.clear()
        return json.loads(self.heard[subject])

    async def result(self, stage, asset, position):
        return await self.wait_for(f"{stage}.{asset}", lambda result: int(result["position"]) >= position)

    async def stored(self, subject):
        stream = await self.jetstream.find_stream_name_by_subject(f"{self.root}.{subject}")
        return json.loads((await self.jetstream.get_last_msg(stream, f"{self.root}.{subject}")).data)


@pytest.fixture
async def bus(system, client, name):
    client.plan()
    async with await nats.connect(system.nats_url) as connection:
        subscriber = Subscriber(connection, name)
        await connection.subscribe(f"slackwater.{name}.>", cb=subscriber.hear)
        await connection.flush()
        yield subscriber


async def test_a_late_subscriber_reads_the_latest_of_each_result(bus):
    # Twelve running hours a day: the hundredth ends at 10:00 on the ninth day.
    assert (await bus.stored("windows.oven"))["windows"][0]["due"] == "2026-01-13T10:00:00Z"
    stop = (await bus.stored("schedule.oven"))["stops"][0]
    assert "2026-01-12T18:00:00Z" <= stop["start"] < stop["end"] <= "2026-01-13T06:00:00Z"
    assert (await bus.stored("packages.oven"))["packages"][0]["jobs"] == ["clean"]
    assert 0.9 < (await bus.stored("outlook.oven"))["availability"] < 1


async def test_a_failure_is_an_opportunity_and_delays_what_counts_running_hours(bus):
    await bus.publish("m", "mixer", "2026-01-13T07:00:00Z", running={})
    position = await bus.publish("f", "oven", "2026-01-13T07:00:00Z", failure={"expected_end": "2026-01-13T17:00:00Z"})

    alert = await bus.wait_for("alerts.opportunity", lambda alert: alert["asset"] == "oven")
    assert (alert["jobs"], alert["at"]) == (["clean"], "2026-01-13T07:00:00Z")
    # Three hours were left: one runs after the repair, and two the next morning.
    assert (await bus.result("windows", "oven", position))["windows"][0]["due"] == "2026-01-14T08:00:00Z"
    stop = (await bus.result("schedule", "oven", position))["stops"][0]
    assert "2026-01-13T18:00:00Z" <= stop["start"] < stop["end"] <= "2026-01-14T06:00:00Z"


async def test_an_idle_period_is_offered_and_the_schedule_uses_it_only_once_it_is_accepted(bus):
    await bus.publish("i", "mixer", "2026-01-13T08:00:00Z", idle={"until": "2026-01-13T12:00:00Z"})

    alert = await bus.wait_for("alerts.opportunity", lambda alert: alert["asset"] == "mixer")
    assert alert["jobs"] == ["grease"]
    assert alert["saving"] == pytest.approx(1000 - (20 + 1000) / 6, rel=0.02)  # a sixth of the interval is unused
    assert (await bus.stored("windows.mixer"))["windows"][0]["due"] == "2026-01-15T00:00:00Z"
    assert (await bus.stored("schedule.mixer"))["stops"][0]["start"] > "2026-01-13T12:00:00Z"

    pin = {"jobs": ["grease"], "start": alert["at"], "opportunity": alert["id"]}
    position = await bus.publish("p", "mixer", alert["at"], pin=pin)
    stop = (await bus.result("schedule", "mixer", position))["stops"][0]
    assert (stop["start"], stop["lost_hours"]) == ("2026-01-13T08:00:00Z", 0)
    await bus.wait_for("alerts.withdrawn", lambda over: over["id"] == alert["id"])


async def test_a_timetable_change_moves_the_window_and_its_stop(bus):
    overtime = {"id": "overtime", "start": "2026-01-05T18:00:00Z", "end": "2026-01-06T06:00:00Z"}
    position = await bus.publish("t", "oven", "2026-01-05T12:00:00Z", timetable={"put": [overtime]})

    assert (await bus.result("windows", "oven", position))["windows"][0]["due"] == "2026-01-12T10:00:00Z"
    stop = (await bus.result("schedule", "oven", position))["stops"][0]
    assert "2026-01-11T18:00:00Z" <= stop["start"] < stop["end"] <= "2026-01-12T06:00:00Z"


async def test_a_timetable_change_that_breaks_a_limit_raises_a_late_alert(bus):
    overtime = [
        {"id": f"night-{day}", "start": f"2026-01-{day:02}T18:00:00Z", "end": f"2026-01-{day + 1:02}T06:00:00Z"}
        for day in range(5, 10)
    ]
    position = await bus.publish("t", "oven", "2026-01-10T12:00:00Z", timetable={"put": overtime})

    assert (await bus.result("windows", "oven", position))["windows"][0]["due"] == "2026-01-09T10:00:00Z"
    assert (await bus.result("schedule", "oven", position))["stops"][0]["late"] is True
    assert (await bus.wait_for("alerts.late", lambda alert: alert["asset"] == "oven"))["jobs"] == ["clean"]


async def test_a_bad_event_is_a_dead_letter_with_its_reason_and_the_next_one_counts(bus, http):
    bad = await bus.publish("bad", "ovn", "2026-01-06T08:00:00Z", running={})
    good = await bus.publish("good", "oven", "2026-01-06T09:00:00Z", work_done={"jobs": ["clean"]})

    letter = await bus.wait_for("dead", lambda letter: int(letter["position"]) == bad)

    assert "did you mean 'oven'" in letter["reason"]
    assert http.get("/dead-letters").json() == {"letters": [letter]}
    assert (await bus.result("windows", "oven", good))["windows"][0]["id"] == "oven/clean/2"
