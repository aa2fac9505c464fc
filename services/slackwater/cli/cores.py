"""The four services' cores, side by side in one process."""

from slackwater.availability import catalogue as availability
from slackwater.operational import catalogue as operational
from slackwater.strategic import catalogue as strategic
from slackwater.tactical import catalogue as tactical

STAGES = (*strategic.STAGES, *tactical.STAGES, *operational.STAGES, *availability.STAGES)
CALCULATORS = {
    calculator.name: calculator
    for calculator in (
        *strategic.CALCULATORS,
        *tactical.CALCULATORS,
        *operational.CALCULATORS,
        *availability.CALCULATORS,
    )
}
