"""Plans one asset against the crews that the others leave free."""

from collections.abc import Iterable
from typing import NamedTuple

from slackwater.operational.core.layout import Layouts
from slackwater.operational.core.ledger import Ledger
from slackwater.operational.core.scheduling.commitments import committed, following
from slackwater.operational.core.scheduling.needs import Needs
from slackwater.operational.core.scheduling.openings import Openings
from slackwater.operational.core.scheduling.placing import Placer
from slackwater.operational.core.scheduling.report import Report
from slackwater.operational.core.scheduling.search import Draft, Effort, Search
from slackwater.plant.definition import Plant
from slackwater.plant.state import AssetState, PlantState
from slackwater.results.schedule import Schedule, Stop
from slackwater.results.windows import Windows


class Shop(NamedTuple):
    """What all assets of a plant share."""

    plant: Plant
    ledger: Ledger
    layouts: dict[str, Layouts]
    penalty: float


class AssetPlanner:
    """Holds for one state of the ledger, in which the asset's own stops are not booked."""

    def __init__(
        self,
        shop: Shop,
        state: PlantState,
        asset: AssetState,
        windows: Windows,
        previous: Schedule | None,
        effort: Effort,
    ) -> None:
        self._state, self._asset, self._windows, self._previous = state, asset, windows, previous
        self._before = previous.stops if previous else ()
        openings = Openings(asset, state.plant.crew, state.now)
        needs = Needs(state, asset, windows, openings, previous, shop.penalty)
        self.placer = Placer(asset.asset, needs, openings, shop.layouts[asset.asset.id], shop.ledger)
        self.search = Search(self.placer, effort)
        self.root = committed(self.search, asset, self._before, state.now, state.plant.freeze)

    def best(self) -> Draft:
        """The previous schedule, mended and extended, unless a fresh one saves more than its moves are charged."""
        fresh = self.search.finish(self.root)
        ahead = [(stop, stop.start) for stop in self._before if stop.start >= self._state.now]
        return min(self.along(ahead), fresh, key=self.search.total) if ahead else fresh

    def along(self, stops: Iterable[tuple[Stop, float]]) -> Draft:
        """A finished draft that has these stops at these starts, as far as it can."""
        return self.search.finish(following(self.search, self.root, stops))

    def schedule(self, draft: Draft) -> Schedule:
        return Report(self._state, self._asset, self.placer, draft).schedule(self._windows, self._previous)
