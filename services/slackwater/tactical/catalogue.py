"""All that the tactical core offers, for the service and for the command line."""

from slackwater.calculators import Calculator
from slackwater.stages import Query, Stage
from slackwater.tactical.core.ages.calculator import FleetRequest, WindowRequest, solve_fleet, solve_window
from slackwater.tactical.core.live.windows import WindowPlanner

STAGES = (Stage("windows", WindowPlanner, reads=("packages", "caps")),)
CALCULATORS = (
    Calculator("window", "SolveWindow", WindowRequest, solve_window),
    Calculator("fleet", "SolveFleet", FleetRequest, solve_fleet),
)
QUERIES: tuple[Query, ...] = ()
