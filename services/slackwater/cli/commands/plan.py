from slackwater.cli.options import AsJson, At, EventsFile, PlantFile

PANEL = "Plan"


def command(plant: PlantFile, at: At = None, events: EventsFile = None, as_json: AsJson = False) -> None:
    """Plan a plant from its files, with no broker."""
    from slackwater.cli.offline import read_state, results_of
    from slackwater.cli.tables import print_plan
    from slackwater.results.plan import assemble

    state = read_state(plant, events, at)
    plan = assemble(state, results_of(state))
    if as_json:
        print(plan.to_json())
    else:
        print_plan(plan)
