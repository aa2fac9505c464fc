"""Made-up plants of any size, and seeded streams of events for them."""

import random

from slackwater.plant.events import parse_event
from slackwater.plant.times import HOUR, rfc3339
from tests.plants import plant_from

START = "2026-01-05T00:00:00Z"


def shop(name, assets=("press", "lathe")):
    listed = "".join(f"\n  - {{id: {asset!r}, type: machine}}" for asset in assets)
    return plant_from(shop_text(name) + f"assets:{listed}")


def shop_text(name):
    return f"""
plant: {name!r}
last_done: {START}
types:
  machine:
    downtime_cost: 1000
    setups: [{{id: open, cost: 200, duration: 10min}}]
    jobs:
      - {{id: grease, setup: open, every: 7d, cost: 50, duration: 20min}}
      - {{id: belt, setup: open, every: 2w, cost: 90, duration: 30min}}
"""


def numbered_events(plant, count, seed, apart=HOUR):
    """In the order of `at`. Most add to an asset's history, so one that is lost or counted twice shows there."""
    chance, events = random.Random(seed), []
    for number in range(1, count + 1):
        at = plant.latest_done + number * apart
        asset = chance.choice(plant.assets)
        entry = {"id": f"order{number}", "start": rfc3339(at + HOUR), "end": rfc3339(at + 2 * HOUR)}
        kinds = [
            {"work_done": {"jobs": [chance.choice(asset.jobs).id]}},
            {"meter": {"name": "strokes", "value": number}},
            {"timetable": {"put": [entry]}},
            {"idle": {"until": rfc3339(at + 3 * HOUR)}},
            {"failure": {}},
            {"repaired": {}},
        ]
        data = {"id": f"e{number:07}", "asset": asset.id, "at": rfc3339(at)}
        if events and chance.random() < 0.03:
            earlier = chance.choice(events)
            data |= {"asset": earlier.asset, "retract": {"event": earlier.id}}
        else:
            data |= chance.choice(kinds)
        events.append(parse_event(data, plant))
    return events


def jumbled(events, seed):
    """As an unreliable network delivers them: many a little late, a few very late, and some twice."""
    chance = random.Random(seed)
    copies = [(n, event) for n, event in enumerate(events) for _ in range(2 if chance.random() < 0.15 else 1)]
    delayed = [(n + chance.expovariate(1 / chance.choice([2, 2, 2, 2, 60])), event) for n, event in copies]
    return [event for _, event in sorted(delayed, key=lambda pair: pair[0])]


def histories(state):
    return {name: asset.history for name, asset in state.assets.items()}
