"""Whether work fits an opening, with the people who are at that place, on duty, and not planned elsewhere."""

from collections.abc import Sequence
from functools import cached_property

from slackwater.operational.core.layout import Layout, lay_out
from slackwater.operational.core.ledger import INSTANT, Ledger
from slackwater.operational.core.opportunities.opening import Opening
from slackwater.operational.core.opportunities.workload import Workload
from slackwater.plant.jobs import Work
from slackwater.plant.state import AssetState
from slackwater.plant.times import DAY

_LONGEST_WAIT = DAY
"""In a stop of unknown length, no piece of work is offered to start later than this."""


class Fitting:
    def __init__(self, state: AssetState, opening: Opening, workload: Workload) -> None:
        self._asset, self._opening, self._workload = state.asset, opening, workload
        self._crews = {c.id: c for c in workload.plant.crews if state.usage.reaches(c.place, opening.place)}
        self._last_start = opening.end if opening.has_end else opening.start + _LONGEST_WAIT

    def within(self, works: Sequence[Work], seconds: float) -> Layout | None:
        """Keeps the order given if that fits, and else tries the longest work first."""
        asset, opening = self._asset, self._opening
        setups = (asset.setup[name] for work in works for name in asset.paths[work.setup] if name not in opening.paid)
        crews = ({work.crew for work in works} | {setup.crew for setup in setups}) - {None}
        if not crews <= self._crews.keys() or self._overloads_a_crew(works, seconds):
            return None
        ledger = self._ledger if crews else Ledger((), self._workload.plant.zone, opening.start)
        longest_first = sorted(works, key=lambda work: -work.duration * work.people)
        for order in (works, longest_first) if crews and longest_first != works else (works,):
            layout = lay_out(asset, order, ledger, opening.start, self._last_start, opening.paid)
            if layout and layout.length <= seconds + INSTANT:
                return layout
        return None

    def _overloads_a_crew(self, works: Sequence[Work], seconds: float) -> bool:
        return any(
            sum(work.duration * work.people for work in works if work.crew == name) > crew.size * (seconds + INSTANT)
            for name, crew in self._crews.items()
        )

    @cached_property
    def _ledger(self) -> Ledger:
        """Of the asset's own stops, only the settled ones take people: the offer may take over the others' work."""
        opening, began = self._opening, self._opening.stoppage.start
        end = self._last_start + (0.0 if opening.has_end else _LONGEST_WAIT)
        return self._workload.ledger(opening.start, end, self._asset.id, lambda s: not s.pinned and s.start >= began)
