"""Names stops so that they can be followed from one schedule to the next, and says what became of each."""

import hashlib
from collections import Counter
from collections.abc import Iterator, Sequence

from slackwater.operational.core.scheduling.visits import Visit
from slackwater.plant.state import AssetState
from slackwater.results.schedule import Stop, StopChange


def stop_ids(asset: str, visits: Sequence[Visit], before: Sequence[Stop]) -> list[str]:
    """A stop keeps the id of the earlier one that had its start, or else the most of its tasks."""
    was_in = {(task.job, task.number): stop for stop in before for task in stop.tasks}
    shared: Counter[tuple[int, str]] = Counter()
    for i, visit in enumerate(visits):
        for need in visit.needs:
            if stop := was_in.get((need.work.id, need.number)):
                shared[i, stop.id] += 1000 if stop.start == visit.start else 1
    ids: dict[int, str] = {}
    inherited = set()
    for (i, name), _ in shared.most_common():
        if i not in ids and name not in inherited:
            ids[i] = name
            inherited.add(name)
    for i, visit in enumerate(visits):
        seed = repr(min((need.work.id, need.number) for need in visit.needs))
        while i not in ids:
            seed = hashlib.blake2s(seed.encode(), digest_size=4).hexdigest()
            if (name := f"{asset}/{seed}") not in inherited:
                ids[i] = name
    return [ids[i] for i in range(len(visits))]


def changes_between(
    before: Sequence[Stop], after: Sequence[Stop], asset: AssetState | None, now: float, cause: str
) -> Iterator[StopChange]:
    old = {stop.id: stop for stop in before}
    for stop in after:
        was = old.pop(stop.id, None)
        if was is None:
            yield StopChange(stop=stop.id, kind="added", jobs=_jobs(stop), start=stop.start, reason=cause)
        elif was.start != stop.start:
            reason = "It was not reported done." if was.end < now else cause
            yield StopChange(
                stop=stop.id, kind="moved", jobs=_jobs(stop), was=was.start, start=stop.start, reason=reason
            )
        elif set(_jobs(was)) != set(_jobs(stop)):
            yield StopChange(
                stop=stop.id, kind="regrouped", jobs=_jobs(stop), was=was.start, start=stop.start, reason=cause
            )
    for stop in old.values():
        kind = "done" if asset and stop.start <= now and _is_done(stop, asset) else "removed"
        yield StopChange(stop=stop.id, kind=kind, jobs=_jobs(stop), was=stop.start, reason=cause)


def cause_of(asset: AssetState, before: AssetState | None) -> str:
    """Why an asset is planned again, given its state when it was last planned."""
    if before is None or before.asset is not asset.asset:
        return "The plant was loaded."
    known = {event.id for event in before.journal.events[: before.journal.counted]}
    events = [event for event in asset.journal.events[: asset.journal.counted] if event.id not in known]
    if not events:
        return "Time has moved on." if before.usage.extent == asset.usage.extent else "The timetable's end has moved."
    named = ", ".join(f"{event.kind.replace('_', ' ')} ({event.id})" for event in events[-3:])
    return f"After {named}{' and earlier events' if len(events) > 3 else ''}."


def _jobs(stop: Stop) -> tuple[str, ...]:
    return tuple(task.job for task in stop.tasks)


def _is_done(stop: Stop, asset: AssetState) -> bool:
    standings, still_open = asset.history.standings, asset.history.open_defects
    return all(
        standings[t.job].number > t.number if t.job in standings else t.job not in still_open for t in stop.tasks
    )
