from typing import TYPE_CHECKING, Annotated

import typer

from slackwater.cli.options import AsJson, PlantFile

if TYPE_CHECKING:
    from slackwater.simulation.comparison import Comparison

PANEL = "Plan"

Length = Annotated[str, typer.Option("--for", metavar="TIME", help="How long to simulate, such as 6w or 10y.")]
Seed = Annotated[int, typer.Option("--seed", metavar="N", help="The same seed gives the same history.")]


def command(plant: PlantFile, length: Length = "2y", seed: Seed = 1, as_json: AsJson = False) -> None:
    """Compare Slackwater with three simple policies on the same random history."""
    import time

    from rich.console import Console
    from rich.progress import Progress

    from slackwater.cli.cores import STAGES
    from slackwater.files.plant_file import read_plant
    from slackwater.plant.units import parse_span
    from slackwater.simulation.comparison import compare, first_state
    from slackwater.values import InputError

    try:
        span = parse_span(length)
    except ValueError as error:
        raise InputError(f"--for: {error}") from None
    loaded = first_state(read_plant(plant), now=time.time())
    console = Console(stderr=True)
    with Progress(console=console, transient=True, disable=not console.is_terminal) as bar:
        task = bar.add_task("Simulating", total=1.0)
        comparison = compare(loaded, STAGES, span, seed, lambda share: bar.update(task, completed=share))
    if as_json:
        print(comparison.to_json())
    else:
        _print(comparison, f"{comparison.plant} over {span}, seed {seed}")


def _print(comparison: "Comparison", title: str) -> None:
    from slackwater.cli.tables import print_table
    from slackwater.simulation.chart import LEGEND, bars, figure

    policies = comparison.policies
    unit = max(policy.cost_rate for policy in policies)
    rows = (
        (
            policy.name,
            f"{figure(policy.cost_rate, unit)} ± {figure(policy.margin, unit)}",
            f"{figure(policy.excess, unit)} ± {figure(policy.excess_margin, unit)}" if index else "",
            f"{policy.stops:,}",
            f"{policy.failures:,}",
            f"{policy.lost_hours:,.0f}",
            f"{policy.late:,}",
        )
        for index, policy in enumerate(policies)
    )
    columns = ("Policy", "Cost an hour", "Above slackwater", "Stops", "Failures", "Lost hours", "Late")
    print_table(f"{title} (± gives 95% confidence)", columns, rows)
    chart = zip((policy.name for policy in policies), bars(policies), strict=True)
    print_table("Where the money goes", ("Policy", LEGEND), chart)
