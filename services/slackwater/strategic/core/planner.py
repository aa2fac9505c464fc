"""The `packages` stage: each asset's packages, and the lifetimes that history has refined."""

from slackwater.plant.state import AssetState, PlantState
from slackwater.results.packages import Packages
from slackwater.results.plan import Results
from slackwater.stages import Memo
from slackwater.strategic.core.live_lives import PooledLives
from slackwater.strategic.core.live_packages import limited_jobs, live_packing
from slackwater.strategic.core.packages import as_answer


class PackagesPlanner:
    def __init__(self) -> None:
        self._memo = Memo(Packages)
        self._lives: PooledLives | None = None

    def __call__(self, state: PlantState, results: Results) -> dict[str, Packages]:
        if self._lives is None or self._lives.plant is not state.plant:
            self._lives = PooledLives(state.plant)
        lives, plant = self._lives, state.plant
        lives.update(state)

        def decide(asset: AssetState) -> Packages:
            name, packages = asset.asset.id, as_answer(live_packing(limited_jobs(asset, plant)))
            return Packages(asset=name, lives=() if asset.asset.paused else lives.of(name), **dict(packages))

        return self._memo.each(
            state, lambda each: (each.asset, each.usage, plant.crews, lives.of(each.asset.id)), decide
        )
