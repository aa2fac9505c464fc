"""Takes needless tasks out of a finished draft.

Where some work cannot help being late, drafts that have not yet come to it look best, and the search marks time by
repeating other work.
"""

from collections.abc import Iterator, Sequence

from slackwater.operational.core.scheduling.needs import Need
from slackwater.operational.core.scheduling.search import Draft, Search
from slackwater.operational.core.scheduling.visits import Visit

_MOST_TRIES = 20


def thinned(search: Search, root: Draft, draft: Draft) -> Draft:
    """The draft without each task that the job's next one is in time for, if that costs less. `root` stays."""
    visits, passed_over = draft.visits[len(root.visits) :], 0
    in_order = tuple(sorted(visits, key=lambda visit: visit.start))
    if search.placer.needs.has_covers and in_order != visits and (redone := _without(None, search, root, in_order)):
        draft = search.finish(redone)  # a task may have been placed before an earlier one that covers it
    for _ in range(_MOST_TRIES):
        visits = draft.visits[len(root.visits) :]
        if not (spare := list(_spare(visits))[passed_over:]):
            break
        thinner = _without(spare[0], search, root, visits)
        if thinner and search.total(thinner) < search.total(draft):
            draft = thinner
        else:
            passed_over += 1
    return draft


def _spare(visits: Sequence[Visit]) -> Iterator[Need]:
    last: dict[int, Need] = {}
    for visit in visits:
        for need in visit.needs:
            if (before := last.pop(need.line, None)) and not before.is_late(visit.start):
                yield before
            if need.work.id in visit.layout.tasks:
                last[need.line] = need


def _without(spare: Need | None, search: Search, draft: Draft, visits: Sequence[Visit]) -> Draft | None:
    for visit in visits:
        lines = [need.line for need in visit.needs if need is not spare and need.work.id in visit.layout.tasks]
        if group := tuple(need for line in lines if (need := draft.pending[line])):
            if not (again := search.placer.exactly(group, visit.start, draft.taken)):
                return None
            draft = search.add(draft, again)
    return draft
