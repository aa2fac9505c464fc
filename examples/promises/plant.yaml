# A made-up bottling plant that uses each availability model. See docs/models.md.
plant: bottling
timezone: Europe/Amsterdam
horizon: 2w
timetable: timetable.csv
last_done: 2026-02-23 06:00
service_level: 0.9

crews:
  - {id: fitters, size: 2}

lines:
  - {id: air, of: [compressor-1, compressor-2], need: 1}
  - {id: bottling-line, of: [filler, air]}

types:
  compressor:
    jobs:
      - id: valves
        life: {weibull: {shape: 2.4, scale: 300h}}
        failure: {cost: 300, duration: 3h}
        minimal_repair: true  # a failure is patched, and the valves stay as old as they were
        cost: 400
        duration: 4h
        crew: fitters

assets:
  - id: filler
    downtime_cost: 100
    guarantee: {uptime: 160h, within: 1w, confidence: 0.95}
    jobs:
      - id: seals
        life: {weibull: {shape: 3, scale: 260 running hours}}
        failure: {cost: 900, duration: 10h}
        repair_sd: 4h
        cost: 700
        duration: 1h
        crew: fitters

  - {id: compressor-1, type: compressor}
  - {id: compressor-2, type: compressor}

  - id: labeller
    downtime_cost: 300
    jobs:
      - id: print-head
        life: {weibull: {shape: 2.5, scale: 220 running hours}}
        failure: {cost: 2500, duration: 4h}
        quality:
          shift: {weibull: {shape: 1.5, scale: 150 running hours}}
          life_after_shift: {weibull: {shape: 2.5, scale: 200 running hours}}
          revenue: 300
          revenue_after_shift: 240
          adjustment: {cost: 120, duration: 20min, within: 2h}
        cost: 600
        duration: 1h
        crew: fitters

  - id: generator
    jobs:
      - id: starter
        life: {gamma: {mean: 5w, sd: 10d}}
        failure: {cost: 800, duration: 3d}
        standby: {gap: 10d, use: {lognormal: {mean: 1h, sd: 30min}}, skip_in_use: true}
        cost: 250
        duration: 2h
        crew: fitters
