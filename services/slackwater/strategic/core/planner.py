"""The `packages` stage."""

from slackwater.plant.state import PlantState
from slackwater.results.packages import Packages
from slackwater.results.plan import Results
from slackwater.stages import Memo
from slackwater.strategic.core.live_packages import packages_of


class PackagesPlanner:
    def __init__(self) -> None:
        self._memo = Memo(Packages)

    def __call__(self, state: PlantState, results: Results) -> dict[str, Packages]:
        return self._memo.each(state, lambda asset: (asset.asset, asset.usage), packages_of)
