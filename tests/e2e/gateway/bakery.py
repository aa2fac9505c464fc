"""A plant small enough to check by eye. The oven runs 06:00-18:00 every day, from Monday 5 January 2026."""

from tests.plants import plant_from

YAML = """
    horizon: 2w
    last_done: 2026-01-05 00:00
    crews:
      - {id: fitters, size: 2}
    assets:
      - id: oven
        downtime_cost: 1000
        jobs:
          - {id: clean, every: 100 running hours, cost: 50, duration: 1h, crew: fitters}
      - id: mixer
        downtime_cost: 1000
        jobs:
          - {id: grease, every: 10d, cost: 20, duration: 1h, crew: fitters}
"""

TIMETABLE = "id,asset,start,end\nall-month,mixer,2026-01-05 00:00,2026-02-05 00:00\n" + "".join(
    f"day-{day},oven,2026-01-{day:02} 06:00,2026-01-{day:02} 18:00\n" for day in range(5, 32)
)

MIXER_IDLE = {"id": "idle-1", "asset": "mixer", "at": "2026-01-13 08:00", "idle": {"until": "2026-01-13 12:00"}}
"""The mixer never stands still, so greasing it now, at 83% of its interval, saves an hour of production."""


def bakery(name, yaml=YAML):
    return plant_from(yaml, TIMETABLE).model_copy(update={"name": name})
