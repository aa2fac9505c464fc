"""All that the strategic core offers, for the service and for the command line."""

from slackwater.calculators import Calculator
from slackwater.stages import Query, Stage

STAGES: tuple[Stage, ...] = ()
CALCULATORS: tuple[Calculator, ...] = ()
QUERIES: tuple[Query, ...] = ()
