"""The `windows` stage: a window around every occurrence of a job, and around every defect."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from slackwater.plant.jobs import Defect, Job
from slackwater.plant.state import AssetState, PlantState
from slackwater.plant.times import spoken_time
from slackwater.results.caps import Caps
from slackwater.results.occurrences import Occurrence
from slackwater.results.packages import Packages
from slackwater.results.plan import Results
from slackwater.results.windows import Window, Windows
from slackwater.stages import Memo
from slackwater.tactical.core.live.cadences import cadences_of
from slackwater.tactical.core.live.chain import chain_occurrences

_NO_PACKAGES, _NO_CAPS = Packages(asset=""), Caps(asset="")


class _Clock(NamedTuple):
    hour: float
    horizon_end: float


class WindowPlanner:
    """Plans an asset again only when its state has changed, or the clock has passed one of its dates."""

    def __init__(self) -> None:
        self._memo = Memo(Windows)
        self._stands: dict[str, tuple[_Clock, _Clock]] = {}

    def __call__(self, state: PlantState, results: Results) -> Mapping[str, Windows]:
        now = _Clock(state.hour, state.horizon_end)

        def depends_on(asset: AssetState) -> object:
            name, history = asset.asset.id, asset.history
            packages, caps = results.packages.get(name, _NO_PACKAGES), results.caps.get(name, _NO_CAPS)
            advice = packages.packages, packages.lives, caps.caps, caps.calls
            return asset.asset, asset.usage, history.standings, history.defects, advice, self._since(name, now)

        def decide(asset: AssetState) -> Windows:
            name = asset.asset.id
            self._stands.pop(name, None)
            if asset.asset.paused:
                return Windows(asset=name)
            packages, caps = results.packages.get(name, _NO_PACKAGES), results.caps.get(name, _NO_CAPS)
            cadences = cadences_of(asset, state.plant, packages, caps)
            chain = chain_occurrences(asset, cadences, state)
            self._stands[name] = now, _Clock(chain.stands_until, chain.next_beyond)
            once = list(_needed_once(asset, caps, state))
            return Windows(
                asset=name,
                windows=(*(_window(name, *each) for each in chain.within_horizon), *(window for _, window in once)),
                upcoming=tuple(_window(name, *each) for each in chain.upcoming),
                cadences=tuple(cadences.values()),
                defects=tuple(work for work, _ in once),
            )

        return self._memo.each(state, depends_on, decide)

    def _since(self, asset: str, now: _Clock) -> _Clock:
        """When the asset was planned, if that answer still stands; else now."""
        planned, ends = self._stands.get(asset, (now, now))
        return planned if planned <= now and now.hour < ends.hour and now.horizon_end < ends.horizon_end else now


def _window(asset: str, job: Job, occurrence: Occurrence) -> Window:
    span = occurrence.limit.span
    limited = span and occurrence.due == occurrence.limit.due
    return Window(
        id=f"{asset}/{job.id}/{occurrence.standing.number}",
        asset=asset,
        jobs=(job.id,),
        release=occurrence.release,
        due=occurrence.due,
        target=occurrence.target,
        reason=f"Due {span} after it was last done." if limited else "Due when the risk of a failure outweighs it.",
    )


def _needed_once(asset: AssetState, caps: Caps, state: PlantState) -> Iterator[tuple[Defect, Window]]:
    name, reports = asset.asset.id, asset.history.defects

    def window(work: Defect, number: int, opens: float, reason: str) -> tuple[Defect, Window]:
        release = min(max(opens, work.parts_from or 0.0), work.due)
        dates = {"release": release, "due": work.due, "target": release}
        return work, Window(id=f"{name}/{work.id}/{number}", asset=name, jobs=(work.id,), reason=reason, **dates)

    for work in asset.history.open_defects.values():
        same = [report for report in reports if report.defect.id == work.id]
        reason = f"A defect: open since it was reported on {spoken_time(same[-1].at, state.plant.zone)}."
        yield window(work, len(same), same[-1].at, reason)
    for call in caps.calls:
        shift = asset.history.quality_shift
        yield window(call.work, 1, shift.at if shift else call.work.due, call.reason)
