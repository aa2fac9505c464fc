"""All that the tactical core offers, for the service and for the command line."""

from slackwater.calculators import Calculator
from slackwater.stages import Query, Stage
from slackwater.tactical.core.windows import WindowPlanner

STAGES = (Stage("windows", WindowPlanner, reads=("packages", "caps")),)
CALCULATORS: tuple[Calculator, ...] = ()
QUERIES: tuple[Query, ...] = ()
