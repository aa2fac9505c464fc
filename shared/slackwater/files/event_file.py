"""Reads a log of events: JSON Lines, or any run of JSON objects and lists of them."""

import json
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from slackwater.files.documents import parse_json
from slackwater.files.text import MEGABYTE, decode, name_of, read_bytes
from slackwater.plant.definition import Plant
from slackwater.plant.events import Event, parse_event
from slackwater.values import InputError

MAX_BYTES = 512 * MEGABYTE
_MOST_PROBLEMS = 100
_BETWEEN = re.compile(r"(?:[\s,\[\]\x1e]|(?:#|//).*)*+")


def read_events(path: Path, plant: Plant) -> list[Event]:
    """In the file's order. Raises `InputError` with the problems of every line."""
    name = name_of(Path(path))
    events, problems = [], list[str]()
    for line, text in _objects(decode(read_bytes(Path(path), MAX_BYTES), name, expected=plant.asset)):
        try:
            events.append(parse_event(_as_object(parse_json(text)), plant))
        except InputError as error:
            problems += (f"{name}:{line}: {problem}" for problem in error.problems)
            if len(problems) >= _MOST_PROBLEMS:
                break
    if problems:
        raise InputError(*problems)
    return events


def _as_object(data: Any) -> Any:
    if not isinstance(data, dict):
        raise InputError("should be a JSON object")
    return data


def _objects(text: str) -> Iterator[tuple[int, str]]:
    """Each value's text and first line. Where there is no valid value, the rest of the line stands for one."""
    decoder = json.JSONDecoder()
    line, counted, end = 1, 0, 0
    while (between := _BETWEEN.match(text, end)) and (start := between.end()) < len(text):
        try:
            _, end = decoder.raw_decode(text, start)
        except (ValueError, RecursionError):
            end = text.find("\n", start) % (len(text) + 1)
        line, counted = line + text.count("\n", counted, start), start
        yield line, text[start:end]
