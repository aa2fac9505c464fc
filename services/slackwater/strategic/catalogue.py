"""All that the strategic core offers, for the service and for the command line."""

from slackwater.calculators import Calculator
from slackwater.stages import Query, Stage
from slackwater.strategic.core.packages import PackagesRequest, packages
from slackwater.strategic.core.planner import PackagesPlanner

STAGES: tuple[Stage, ...] = (Stage("packages", PackagesPlanner),)
CALCULATORS: tuple[Calculator, ...] = (Calculator("packages", "SolvePackages", PackagesRequest, packages),)
QUERIES: tuple[Query, ...] = ()
