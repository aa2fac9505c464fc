"""All that the operational core offers, for the service and for the command line."""

from slackwater.calculators import Calculator
from slackwater.operational.core.opportunities.calculator import OPPORTUNITY
from slackwater.operational.core.opportunities.stage import OFFERS
from slackwater.operational.core.scheduling.stage import SCHEDULE
from slackwater.operational.core.scheduling.what_if import WhatIfRequest, what_if
from slackwater.stages import Query, Stage

STAGES: tuple[Stage, ...] = (SCHEDULE, OFFERS)
CALCULATORS: tuple[Calculator, ...] = (OPPORTUNITY,)
QUERIES: tuple[Query, ...] = (Query("WhatIf", WhatIfRequest, what_if),)
