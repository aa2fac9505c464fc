"""Plans one asset against the crews that the others leave free."""

from collections.abc import Iterable

from slackwater.operational.core.scheduling.commitments import Wish, committed, following
from slackwater.operational.core.scheduling.needs import Needs
from slackwater.operational.core.scheduling.openings import Openings
from slackwater.operational.core.scheduling.placing import Placer
from slackwater.operational.core.scheduling.report import Report
from slackwater.operational.core.scheduling.search import Draft, Effort, Search
from slackwater.operational.core.scheduling.shop import Shop
from slackwater.operational.core.scheduling.thinning import thinned
from slackwater.plant.state import AssetState, PlantState
from slackwater.results.schedule import Schedule
from slackwater.results.windows import Windows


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
        before = previous.stops if previous else ()
        self._ahead = [Wish.of(stop) for stop in before if stop.start >= state.now]
        openings = Openings(asset, state.plant.crew, state.now)
        needs = Needs(state, asset, windows, openings, previous, shop.penalty)
        self.placer = Placer(asset.asset, needs, openings, shop.layouts[asset.asset.id], shop.ledger)
        self.unhindered = self.placer.using(shop.idle)
        """As if no other asset needed the crews."""
        self.search = Search(self.placer, effort)
        self.root = committed(self.search, asset, before, state.now, state.plant.freeze)

    def best(self) -> Draft:
        """The mended schedule, unless a fresh one saves more than its moves are charged."""
        return min(self.mended(), self.fresh(), key=self.search.total) if self._ahead else self.fresh()

    def fresh(self) -> Draft:
        return self._finished(self.root)

    def mended(self) -> Draft:
        """The previous schedule as far as it holds, extended to the horizon."""
        return self.along(self._ahead)

    def along(self, wishes: Iterable[Wish]) -> Draft:
        """A finished draft that has these stops, as far as it can."""
        return self._finished(following(self.search, self.root, wishes))

    def _finished(self, begun: Draft) -> Draft:
        return thinned(self.search, begun, self.search.finish(begun))

    def schedule(self, draft: Draft) -> Schedule:
        report = Report(self._state, self._asset, self.placer, self.unhindered, draft)
        return report.schedule(self._windows, self._previous)
