# A made-up plant that is small enough to check by eye. See docs/api.md.
version: 1
plant: bakery
timezone: Europe/Berlin
horizon: 2w
timetable: timetable.csv
last_done: 2026-01-05 00:00
crews:
  - {id: fitters, size: 2}
assets:
  - id: mixer
    downtime_cost: 1000
    jobs:
      - {id: grease, every: 10d, cost: 20, duration: 1h, crew: fitters}
  - id: oven
    downtime_cost: 600
    jobs:
      - {id: clean, every: 240 running hours, cost: 50, duration: 2h, crew: fitters}
