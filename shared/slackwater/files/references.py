"""Checks that the names in a plant refer to something. It reads raw data, so that it can run beside other errors."""

from collections.abc import Collection, Iterator
from graphlib import CycleError, TopologicalSorter
from typing import Any, NamedTuple

from slackwater.setups import setup_paths
from slackwater.values import InputError, Location, composed, did_you_mean

Fault = tuple[Location, str]
Items = list[tuple[Location, dict[str, Any]]]


class _Node(NamedTuple):
    id: str
    parent: str | None


def broken_references(plant: dict[str, Any]) -> Iterator[Fault]:
    crews, assets = items_of(plant, "crews"), items_of(plant, "assets")
    yield from _duplicates(crews)
    yield from _duplicates(assets)
    crew_ids = {_id(crew) for _, crew in crews}
    seen = set()
    for location, asset in assets:
        if (shared := (id(asset.get("setups")), id(asset.get("jobs")))) not in seen:  # those of one type are the same
            seen.add(shared)
            yield from _of_asset(items_of(asset, "setups", location), items_of(asset, "jobs", location), crew_ids)


def items_of(parent: dict[str, Any], key: str, location: Location = ()) -> Items:
    items = parent.get(key)
    numbered = enumerate(items if isinstance(items, list) else ())
    return [((*location, key, index), item) for index, item in numbered if isinstance(item, dict)]


def _of_asset(setups: Items, jobs: Items, crews: set[str]) -> Iterator[Fault]:
    setup_ids, job_ids = ({_id(item) for _, item in items} for items in (setups, jobs))
    tree_faults = [*_duplicates(setups), *_unknown(setups, "parent", "set-up", setup_ids)]
    yield from tree_faults or _bad_tree(setups)
    yield from _duplicates(jobs)
    yield from _unknown(jobs, "setup", "set-up", setup_ids)
    yield from _unknown([*setups, *jobs], "crew", "crew", crews)
    for key in ("covers", "after"):
        yield from _unknown(jobs, key, "job", job_ids)
        yield from _cycle(jobs, key)


def _as_id(name: object) -> str:
    return composed(str(name).strip())


def _id(item: dict[str, Any]) -> str:
    return _as_id(item.get("id"))


def _names(item: dict[str, Any], key: str) -> list[str]:
    value = item.get(key)
    return [_as_id(name) for name in (value if isinstance(value, list) else [value]) if name is not None]


def _duplicates(items: Items) -> Iterator[Fault]:
    seen = set()
    for location, item in items:
        if _id(item) in seen and "id" in item:
            yield (*location, "id"), f"duplicate id {_id(item)!r}"
        seen.add(_id(item))


def _unknown(items: Items, key: str, kind: str, known: Collection[str]) -> Iterator[Fault]:
    for location, item in items:
        for name in _names(item, key):
            if name not in known:
                yield (*location, key), f"unknown {kind} {name!r}{did_you_mean(name, sorted(known))}"


def _bad_tree(setups: Items) -> Iterator[Fault]:
    try:
        setup_paths(_Node(_id(s), next(iter(_names(s, "parent")), None)) for _, s in setups if "id" in s)
    except InputError as error:
        yield setups[0][0][:-1], str(error)


def _cycle(jobs: Items, key: str) -> Iterator[Fault]:
    try:
        TopologicalSorter({_id(job): _names(job, key) for _, job in jobs}).prepare()
    except CycleError as error:
        names = error.args[1]
        location = next(location for location, job in jobs if _id(job) == names[0])
        yield (*location, key), f"jobs form a cycle: {' -> '.join(names)}"
