"""The set-up tree: work on a set-up needs every set-up above it, and jobs done together share them."""

from collections.abc import Iterable, Mapping
from typing import Protocol

from slackwater.values import InputError, did_you_mean

MAX_DEPTH = 100


class Node(Protocol):
    @property
    def id(self) -> str: ...

    @property
    def parent(self) -> str | None: ...


Paths = Mapping[str | None, tuple[str, ...]]


def setup_paths(setups: Iterable[Node]) -> Paths:
    """The ids from the root down to each set-up. "No set-up" (None or "") has the empty path.

    Raises `InputError` unless the set-ups form a forest.
    """
    parents: dict[str, str | None] = {}
    for setup in setups:
        if setup.id in parents:
            raise InputError(f"set-up {setup.id!r} is defined twice")
        parents[setup.id] = setup.parent
    paths: dict[str | None, tuple[str, ...]] = {None: (), "": ()}
    for leaf in parents:
        path = [leaf]
        while parent := parents[path[-1]]:
            if parent not in parents:
                hint = did_you_mean(parent, list(parents))
                raise InputError(f"set-up {path[-1]!r} has the unknown parent {parent!r}{hint}")
            if parent in path:
                raise InputError(f"set-ups form a cycle: {' -> '.join([*path[path.index(parent) :], parent])}")
            if len(path) == MAX_DEPTH:
                raise InputError(f"set-up {leaf!r} is more than {MAX_DEPTH} set-ups deep")
            path.append(parent)
        paths[leaf] = tuple(reversed(path))
    return paths
