# A made-up bottling plant. `demo.py` adds its orders, and moves the dates of past work up to the present.
plant: harbour-bottling
timezone: UTC
horizon: 4w
last_done: 2026-01-01

crews:
  - {id: mechanics, size: 4}
  - {id: electricians, size: 2, shifts: "Mon-Sat 06:00-22:00"}

types:
  blow-moulder:
    downtime_cost: 700
    setups:
      - {id: lock-out, cost: 60, duration: 15min}
      - {id: cool-oven, parent: lock-out, cost: 220, duration: 40min}
      - {id: open-moulds, parent: lock-out, cost: 140, duration: 25min}
    jobs:
      - {id: grease-cams, setup: lock-out, every: 2w, cost: 80, duration: 1h, crew: mechanics}
      - {id: polish-moulds, setup: open-moulds, every: 600 running hours, cost: 350, duration: 2h, crew: mechanics}
      - id: oven-lamps
        setup: cool-oven
        life: {weibull: {shape: 3, scale: 1500 running hours}}
        failure: {cost: 2600, duration: 4h}
        cost: 420
        duration: 1h
        crew: electricians
      - id: stretch-rod-seals
        setup: open-moulds
        life: {weibull: {shape: 2.6, scale: 1100 running hours}}
        failure: {cost: 1900, duration: 3h}
        cost: 260
        duration: 45min
        crew: mechanics
  filler:
    downtime_cost: 1100
    turnaround: 15min
    setups:
      - {id: lock-out, cost: 60, duration: 15min}
      - {id: drain-and-rinse, parent: lock-out, cost: 380, duration: 35min}
    jobs:
      - {id: clean-capper, setup: lock-out, every: 10d, cost: 90, duration: 1h, crew: mechanics}
      - {id: calibrate-flow-meters, setup: drain-and-rinse, every: 6w, cost: 240, duration: 1h, crew: electricians}
      - id: valve-seals
        setup: drain-and-rinse
        life: {weibull: {shape: 3.5, scale: 1000 running hours}}
        failure: {cost: 3400, duration: 5h}
        cost: 520
        duration: 150min
        crew: mechanics
        people: 2
      - id: star-wheel-bearings
        setup: lock-out
        life: {gamma: {mean: 1600 running hours, sd: 550 running hours}}
        failure: {cost: 2800, duration: 4h}
        cost: 380
        duration: 1h
        crew: mechanics
  labeller:
    downtime_cost: 500
    setups:
      - {id: lock-out, cost: 40, duration: 10min}
      - {id: cool-glue-pot, parent: lock-out, cost: 120, duration: 30min}
    jobs:
      - {id: clean-vacuum-drum, setup: lock-out, every: 2w, cost: 70, duration: 1h, crew: mechanics}
      - {id: change-glue-filter, setup: cool-glue-pot, every: 25 runs, cost: 110, duration: 30min, crew: mechanics}
      - id: cutter-blade
        setup: lock-out
        life: {weibull: {shape: 4, scale: 700 running hours}}
        failure: {cost: 1100, duration: 2h}
        cost: 180
        duration: 40min
        crew: mechanics
  palletiser:
    downtime_cost: 900
    setups:
      - {id: lock-out, cost: 60, duration: 15min}
      - {id: scaffold, parent: lock-out, cost: 300, duration: 45min}
    jobs:
      - {id: tension-belts, setup: lock-out, every: 3w, cost: 120, duration: 50min, crew: mechanics}
      - {id: test-light-curtain, setup: lock-out, every: 1 month, cost: 90, duration: 30min, crew: electricians}
      - id: hoist-chain
        setup: scaffold
        life: {weibull: {shape: 3, scale: 1900 running hours}}
        failure: {cost: 5200, duration: 7h}
        cost: 900
        duration: 3h
        crew: mechanics
        people: 2

assets:
  - {id: moulder-1, type: blow-moulder}
  - {id: filler-1, type: filler}
  - {id: labeller-1, type: labeller}
  - {id: moulder-2, type: blow-moulder}
  - {id: filler-2, type: filler}
  - {id: labeller-2, type: labeller}
  - {id: palletiser, type: palletiser}
