"""Raises one alert for a stoppage that is worth using, keeps it while it holds, and never raises it again."""

import math
from collections.abc import Mapping
from dataclasses import replace
from functools import partial

from slackwater.operational.core.opportunities.fitting import Fitting
from slackwater.operational.core.opportunities.opening import Opening, opening_of, usable_stoppage
from slackwater.operational.core.opportunities.savings import Savings
from slackwater.operational.core.opportunities.selection import Selection
from slackwater.operational.core.opportunities.wording import alert_for, alert_id
from slackwater.operational.core.opportunities.workload import Workload
from slackwater.plant.history import History, Stoppage
from slackwater.plant.state import AssetState, PlantState
from slackwater.plant.times import DAY
from slackwater.results.offers import Offers
from slackwater.results.plan import Results
from slackwater.results.schedule import Schedule
from slackwater.stages import Memo, changed_answers, replaced

_MOST_CHOICES = 5


class OfferPlanner:
    """Works from the windows and schedule at hand, which may be older than the state, or missing."""

    def __init__(self) -> None:
        self._memo = Memo(Offers)
        self._answers: dict[str, Offers] = {}
        self._running: dict[str, AssetState] = {}
        """Assets with no stoppage now or to come. Each event starts a round, which passes over these quickly."""
        self._workload: Workload | None = None

    def __call__(self, state: PlantState, results: Results) -> Mapping[str, Offers]:
        def depends_on(asset: AssetState) -> object:
            if not (stoppage := usable_stoppage(asset.history, state.now)):
                return None
            name = asset.asset.id
            before = results.offers.get(name)
            too_late = before and before.start_by is not None and before.start_by < state.now and state.now
            return asset, stoppage, state.hour, too_late, results.windows.get(name), results.schedule.get(name)

        if self._workload is None or self._workload.plant is not state.plant:
            self._workload, self._answers, self._running = Workload(state.plant, results.schedule), {}, {}
        elif self._workload.schedules is not results.schedule:
            self._workload = Workload(state.plant, results.schedule)
        others = {name: state.assets[name] for name in replaced(self._running, state.assets)}
        decide = partial(_offers, state=state, results=results, workload=self._workload)
        fresh = self._memo.each(replace(state, assets=others), depends_on, decide)
        self._running |= {name: a for name, a in others.items() if not usable_stoppage(a.history, state.now)}
        if changed := changed_answers(self._answers, fresh):
            self._answers = self._answers | changed
        return self._answers


def _offers(asset: AssetState, state: PlantState, results: Results, workload: Workload) -> Offers:
    name, history = asset.asset.id, asset.history
    stoppage = usable_stoppage(history, state.now)
    if stoppage is None or asset.asset.paused:
        return Offers(asset=name)
    identity, before = alert_id(name, stoppage), results.offers.get(name) or Offers(asset=name)
    ended = Offers(asset=name, ended=identity)
    if before.ended == identity:
        return ended
    if identity in history.dismissed or _awaits_unpinning(results.schedule.get(name), history, stoppage):
        return Offers(asset=name)  # not ended: the answer may be retracted
    opening = opening_of(asset, stoppage, state.now)
    raised = any(alert.id == identity for alert in before.alerts)
    if raised and _holds(before, history, opening):
        return Offers(asset=name, alerts=before.alerts, start_by=before.start_by)
    return _new_offer(asset, opening, results, workload) or (ended if raised else Offers(asset=name))


def _awaits_unpinning(schedule: Schedule | None, history: History, stoppage: Stoppage) -> bool:
    """A schedule that still holds a retracted acceptance would make the offer seem to save nothing."""
    starts, end = {pin.start for pin in history.pins}, stoppage.expected_end or stoppage.start + DAY
    stops = schedule.stops if schedule else ()
    return any(stop.pinned and stoppage.start <= stop.start < end and stop.start not in starts for stop in stops)


def _holds(offers: Offers, history: History, opening: Opening) -> bool:
    """The stop ends when it did, the work still fits, and no one has done or pinned any of it."""
    alert = offers.alerts[0]
    waiting = {job for job, standing in history.standings.items() if standing.done_at < alert.at}
    waiting = (waiting | history.open_defects.keys()) - {job for pin in history.pins for job in pin.jobs}
    return (
        math.isclose(alert.expires or math.inf, opening.end, rel_tol=0, abs_tol=1e-3)
        and opening.start <= (offers.start_by or math.inf)
        and waiting.issuperset(alert.jobs)
    )


def _new_offer(asset: AssetState, opening: Opening, results: Results, workload: Workload) -> Offers | None:
    name, zone = asset.asset.id, workload.plant.zone
    savings = Savings(asset, opening, results.windows.get(name), results.schedule.get(name), zone)
    if opening.length <= 0 or not (candidates := savings.candidates()):
        return None
    selection = Selection(asset.asset, opening, savings, Fitting(asset, opening, workload))
    offers = selection.best_first(candidates)
    if not (best := next(offers, None)):
        return None
    if not opening.has_end:
        quicker = list(offers)[1 - _MOST_CHOICES :]
        return Offers(asset=name, alerts=(alert_for(name, opening, [best, *quicker], savings, zone),))
    alert = alert_for(name, opening, [best], savings, zone)
    return Offers(asset=name, alerts=(alert,), start_by=max(opening.end - best.layout.length, opening.start))
