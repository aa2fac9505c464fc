"""The fault test: `python -m tests.chaos [KILLS] [SEED]`.

Numbered events go to a real `slackwater up`, out of order and some twice, while its children are killed with SIGKILL.
Then everything is killed and started again. State and windows must be those of the same events with no system at all.
"""

import asyncio
import os
import random
import signal
import sys
import tempfile
import threading
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from slackwater.bus.connection import Bus
from slackwater.bus.log_follower import LogFollower
from slackwater.bus.messages import event_data
from slackwater.bus.streams import log_stream
from slackwater.bus.subjects import every
from slackwater.bus.tail import stored
from slackwater.cli.offline import state_at
from slackwater.files.plant_file import read_plant
from slackwater.plant.times import HOUR
from tests.floors import histories, jumbled, numbered_events, shop_text
from tests.plants import planned, write_plant
from tests.running import PATIENCE, eventually, running

CHILDREN = ["strategic", "tactical", "operational", "availability", "gateway", "nats"]
EVENTS_FOR_EACH_KILL = 25


def disturb(folder, kills, seed, report=lambda line: None):
    assets = "".join(f"\n  - {{id: machine {n}, type: machine}}" for n in range(6))
    plant_file = write_plant(folder, f"{shop_text('chaos')}assets:{assets}")
    plant = read_plant(plant_file)
    events = numbered_events(plant, kills * EVENTS_FOR_EACH_KILL, seed, apart=HOUR / 2)
    deliveries, chance = jumbled(events, seed), random.Random(seed)
    victims = [name for _ in range(0, kills, len(CHILDREN)) for name in chance.sample(CHILDREN, len(CHILDREN))][:kills]

    with running(folder, plant_file) as system, ThreadPoolExecutor(1) as sender:
        for number, victim in enumerate(victims):
            share = deliveries[number * len(deliveries) // kills : (number + 1) * len(deliveries) // kills]
            kill_amid(system, victim, share, chance, sender)
            report(f"kill {number + 1} of {kills}: {victim}")
        check(system, plant, events)
        kill_everything(system)
        system.start()
        check(system, plant, events)
    return f"{kills} kills, {len(events)} events in {len(deliveries)} deliveries: nothing lost, nothing counted twice"


def kill_amid(system, victim, deliveries, chance, sender):
    """Returns once every delivery is acknowledged. The victim may still be on its way back."""
    process = eventually(lambda: system.children().get(victim), f"{victim} to be started again")
    fatal, reached = chance.randrange(len(deliveries)), threading.Event()

    def send():
        try:
            for number, event in enumerate(deliveries):
                if number == fatal:
                    reached.set()
                system.client.send(event.to_data())
        finally:
            reached.set()

    sending = sender.submit(send)
    reached.wait()
    time.sleep(chance.random() * 0.005)
    os.kill(process, signal.SIGKILL)
    sending.result()
    eventually(lambda: system.children().get(victim) != process, f"{victim} to end")
    if chance.random() < 0.5:  # else the next blow falls on a system that has not recovered
        system.plan()


def kill_everything(system):
    children = system.children().values()
    os.killpg(system.process.pid, signal.SIGKILL)
    system.process.wait()
    eventually(lambda: not system.ports.problems(), f"processes {children} to end")


def check(system, plant, events):
    plan = system.plan()
    logged, state = asyncio.run(read_back(system.nats_url, plant.name))
    assert logged == {event.id for event in events}
    assert histories(state) == histories(state_at(plant, events, events[-1].at))
    assert plan.windows
    assert [w.to_data() for w in plan.windows] == [w.to_data() for w in planned(plant, events[-1].at, *events).windows]
    open_count = Counter()
    for _, alert, withdrawn in system.announced():
        open_count[alert.asset, alert.id] += -1 if withdrawn else 1
        assert open_count[alert.asset, alert.id] in (0, 1), f"{alert.id} was announced or withdrawn twice"
    assert {(alert.asset, alert.id) for alert in plan.alerts} <= set(+open_count)


async def read_back(url, plant):
    async with await Bus.connect(url, patience=PATIENCE) as bus, LogFollower(bus, plant, "events") as log:
        messages = stored(bus, log_stream(plant), [every(plant, "events")])
        return {event_data(message.body)["id"] async for message in messages}, await log.state()


if __name__ == "__main__":
    kills, seed = [*map(int, sys.argv[1:]), *(102, 1)[len(sys.argv) - 1 :]]
    with tempfile.TemporaryDirectory() as folder:
        print(disturb(Path(folder), kills, seed, lambda line: print(line, flush=True)))
