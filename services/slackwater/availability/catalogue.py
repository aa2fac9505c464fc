"""All that the availability core offers, for the service and for the command line."""

from slackwater.availability.core.caps import CapsPlanner
from slackwater.availability.core.outlook import OutlookPlanner
from slackwater.calculators import Calculator
from slackwater.stages import Query, Stage

STAGES = (
    Stage("caps", CapsPlanner, reads=("packages",)),
    Stage("outlook", OutlookPlanner, reads=("packages", "schedule"), follows="schedule"),
)
CALCULATORS: tuple[Calculator, ...] = ()
QUERIES: tuple[Query, ...] = ()
