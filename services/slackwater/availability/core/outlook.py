"""The `outlook` stage: what production can count on under the schedule."""

import math

import numpy as np

from slackwater.availability.core.forecast import Forecast
from slackwater.availability.core.outages import Trial
from slackwater.plant.state import AssetState, PlantState
from slackwater.plant.times import DAY
from slackwater.results.outlook import Outlook
from slackwater.results.plan import Results
from slackwater.stages import Memo

_RUNS = 400


class OutlookPlanner:
    """Simulates an asset again when it or its stops have changed, and otherwise once a day."""

    def __init__(self) -> None:
        self._memo = Memo(Outlook)

    def __call__(self, state: PlantState, results: Results) -> dict[str, Outlook]:
        def depends_on(asset: AssetState) -> object:
            return Forecast.of(asset, results), state.now // DAY

        return self._memo.each(state, depends_on, lambda asset: _outlook(Forecast.of(asset, results), state))


def _outlook(forecast: Forecast, state: PlantState) -> Outlook:
    asset = forecast.state.asset
    if asset.paused:
        return Outlook(asset=asset.id)
    trial = Trial(state.now, state.horizon_end, _RUNS)
    shares = forecast.outages(state.now, trial).availability(trial.start, trial.end)
    return Outlook(
        asset=asset.id,
        availability=round(float(np.mean(shares)), 6),
        standard_error=round(float(np.std(shares)) / math.sqrt(trial.runs), 6),
    )
