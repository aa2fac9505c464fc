"""The `caps` stage: what the availability models ask of the windows. It never reads the schedule."""

from slackwater.plant.state import PlantState
from slackwater.results.caps import Caps
from slackwater.results.plan import Results
from slackwater.stages import Memo


class CapsPlanner:
    def __init__(self) -> None:
        self._memo = Memo(Caps)

    def __call__(self, state: PlantState, results: Results) -> dict[str, Caps]:
        return self._memo.each(state, lambda asset: asset.asset, lambda asset: Caps(asset=asset.asset.id))
