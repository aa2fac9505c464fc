import gzip

import pytest

from slackwater.bus import backups
from slackwater.bus.backups import back_up, restore
from slackwater.bus.connection import Bus, BusError
from slackwater.bus.log import append_events, define_plant
from slackwater.bus.log_follower import LogFollower
from slackwater.bus.results import latest_result
from slackwater.bus.subjects import subject
from slackwater.results.schedule import Schedule
from slackwater.values import InputError
from tests.brokers import PATIENCE, Broker
from tests.floors import histories, numbered_events, shop
from tests.plants import event

UNDATED = shop("no dates.1").model_copy(update={"last_done": None})
"""Its jobs count from when it was first loaded, which a backup must keep."""


@pytest.fixture
async def backup(bus, tmp_path):
    if not await bus.plants():
        plant = shop("bakery")
        await define_plant(bus, plant)
        await append_events(bus, "bakery", numbered_events(plant, 150, seed=1))
        await bus.store(subject("bakery", "events", "press"), b"\xff bad")
        big = {"remove": [f"{n:0190}" for n in range(6000)]}
        await append_events(bus, "bakery", [event(plant, "press", "2026-02-01", timetable=big)])
        await bus.store(
            subject("bakery", "schedule", "press"), Schedule(asset="press", error="kept").to_json().encode()
        )
        await define_plant(bus, UNDATED)
    assert await back_up(bus, tmp_path / "backup.gz") == {"bakery": 153, UNDATED.name: 1}
    return tmp_path / "backup.gz"


@pytest.fixture
async def empty(tmp_path):
    with Broker(tmp_path / "other") as broker:
        async with await Bus.connect(broker.url, patience=PATIENCE) as bus:
            yield bus


async def standing(bus, name):
    async with LogFollower(bus, name, "events") as log:
        return log.position, log.now, histories(await log.state())


async def test_a_restored_system_has_the_same_state_and_schedule_and_takes_more_events(bus, backup, empty):
    await restore(empty, backup)
    for name in ("bakery", UNDATED.name):
        assert await standing(empty, name) == await standing(bus, name)
    assert (await latest_result(empty, "bakery", "schedule", "press")).error == "kept"
    assert await append_events(empty, UNDATED.name, [event(UNDATED, "press", "2026-01-06", running={})]) == 2


async def test_restoring_over_a_plant_is_refused(bus, backup):
    with pytest.raises(InputError, match="already a plant 'bakery'"):
        await restore(bus, backup)


async def test_a_damaged_cut_or_later_backup_changes_nothing(backup, empty):
    whole = backup.read_bytes()
    later = gzip.compress(gzip.decompress(whole).replace(b'"version":1', b'"version":2', 1))
    for data, cause in (
        (whole[:-9], "damaged"),
        (whole[:-8] + bytes(8), "damaged"),
        (b"text", "no Slackwater"),
        (later, "later"),
    ):
        backup.write_bytes(data)
        with pytest.raises(InputError, match=cause):
            await restore(empty, backup)
    assert await empty.plants() == []


async def test_half_a_restore_is_never_seen_and_can_be_run_again(bus, backup, empty, monkeypatch):
    store = backups._store

    async def failing(bus, line):
        if b'"e0000100"' in line.body:
            raise BusError("gone")
        return await store(bus, line)

    with monkeypatch.context() as patch, pytest.raises(BusError):
        patch.setattr(backups, "_store", failing)
        await restore(empty, backup)
    assert await empty.plants() == []
    await restore(empty, backup)
    assert await standing(empty, "bakery") == await standing(bus, "bakery")


async def test_a_backup_that_cannot_be_written_names_the_cause(bus, tmp_path):
    with pytest.raises(InputError, match="No such file"):
        await back_up(bus, tmp_path / "missing" / "backup.gz")
