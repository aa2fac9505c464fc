from slackwater.plant.compliance import outcomes
from tests.plants import event, plant_from, state_of, time_of

PLANT = plant_from("""
    last_done: 2026-01-01
    assets:
      - id: press
        jobs:
          - {id: oil, every: 10d, cost: 1, duration: 2h}
""")


def test_each_occurrence_is_judged_by_its_start_against_the_limit_that_it_had():
    oil = {"jobs": ["oil"]}
    log = [
        event(PLANT, "press", "2026-01-11 01:00", work_done=oil),  # started an hour before it was due
        event(PLANT, "press", "2026-01-15", "slip", work_done=oil),
        event(PLANT, "press", "2026-01-16", retract={"event": "slip"}),
        event(PLANT, "press", "2026-01-23", work_done=oil),
        event(PLANT, "press", "2026-01-30", skip={"job": "oil", "reason": "line closed"}),
        event(PLANT, "press", "2026-02-10", defer={"job": "oil", "until": "2026-02-20", "reason": "no oil"}),
        event(PLANT, "press", "2026-02-19", work_done=oil),
        event(PLANT, "press", "2026-02-19", defect={"id": "leak", "duration": "1h", "due": "2026-02-22"}),
    ]

    found = outcomes(state_of(PLANT, "2026-02-25", *log), [*log, *log])

    assert [(outcome.job, outcome.verdict, outcome.due, outcome.reason) for outcome in found] == [
        ("oil", "on time", time_of(PLANT, "2026-01-11"), ""),
        ("oil", "late", time_of(PLANT, "2026-01-21 01:00"), ""),
        ("oil", "skipped", time_of(PLANT, "2026-02-02"), "line closed"),
        ("oil", "on time", time_of(PLANT, "2026-02-20"), "no oil"),
        ("leak", "overdue", time_of(PLANT, "2026-02-22"), ""),
    ]
