"""A backup holds each plant's log, and its schedule, so that frozen and started stops stay where they are.

It is gzip over JSON Lines: a heading with the format's version, and then one line for each message.
"""

import asyncio
import gzip
import os
import zlib
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import replace
from functools import partial
from itertools import groupby, islice
from pathlib import Path
from typing import Literal

from nats.js.api import SubjectTransform
from nats.js.errors import NotFoundError
from pydantic import ConfigDict, ValidationError

from slackwater.bus.connection import Bus, BusError, patiently
from slackwater.bus.records import FIRST_STORED, first_stored
from slackwater.bus.streams import log_stream, results_stream, streams_of
from slackwater.bus.subjects import every, kind_and_name, subject
from slackwater.bus.tail import stored
from slackwater.values import InputError, Value

_HEADING = b'{"format":"slackwater-backup","version":1}\n'
_HIDDEN = "slackwater-restoring"
_IN_FLIGHT = 64
_LONGEST_LINE = 2**29


class _Line(Value):
    model_config = ConfigDict(ser_json_bytes="base64", val_json_bytes="base64")

    plant: str
    stream: Literal["log", "results"]
    subject: str
    stored: int
    """Microseconds since 1970."""
    body: bytes


async def back_up(bus: Bus, path: Path, on_plant: Callable[[str], None] = lambda _: None) -> Counter[str]:
    """Returns how many messages each log had. The file appears only once it is whole and on disk."""
    counts = Counter[str]()
    draft = path.with_name(f"{path.name}.partial")
    try:
        with open(draft, "wb", opener=partial(os.open, mode=0o600)) as file:  # noqa: ASYNC230
            with gzip.GzipFile("", "wb", 6, file) as packed:
                packed.write(_HEADING)
                for plant in await bus.plants():
                    on_plant(plant)
                    counts[plant] = await _write_plant(bus, plant, packed)
            file.flush()
            os.fsync(file.fileno())
        draft.replace(path)
    except OSError as error:
        raise InputError(f"{path}: {error.strerror}") from None
    finally:
        if draft.is_file():
            draft.unlink()
    return counts


async def _write_plant(bus: Bus, plant: str, file: gzip.GzipFile) -> int:
    """The schedule is read first, so that it reflects no event that the backup lacks."""

    async def copy(name: Literal["log", "results"], stream: str, subjects: list[str]) -> int:
        count = 0
        async for message in stored(bus, stream, subjects):
            if kind_and_name(message.subject)[0] != "parts":
                when = round(first_stored(message) * 1e6)
                line = _Line(plant=plant, stream=name, subject=message.subject, stored=when, body=message.body)
                file.write(line.to_json().encode() + b"\n")
                count += 1
        return count

    await copy("results", results_stream(plant), [every(plant, "schedule")])
    return await copy("log", log_stream(plant), [])


async def restore(bus: Bus, path: Path, on_plant: Callable[[str], None] = lambda _: None) -> Counter[str]:
    """Changes nothing unless the whole file can be read and NATS has none of its plants."""
    counts = Counter(line.plant for line in _lines(path) if line.stream == "log")
    if taken := counts.keys() & set(await bus.plants()):
        raise InputError(f"there is already a plant {min(taken)!r}; restore into a system that does not have it")
    for plant, lines in groupby(_lines(path), key=lambda line: line.plant):
        on_plant(plant)
        await _restore_plant(bus, plant, lines)
    return counts


async def _restore_plant(bus: Bus, plant: str, lines: Iterable[_Line]) -> None:
    """The log takes its own subjects last, so that no service plans from half of it."""
    *others, log = streams_of(plant, bus.replicas)
    root = subject(plant, ">")
    hidden = SubjectTransform(src=_hidden(root), dest=root)
    for config in (*others, replace(log, subjects=[hidden.src], subject_transform=hidden)):
        with suppress(NotFoundError):  # what an interrupted restore has left
            await patiently(partial(bus.jetstream.delete_stream, config.name or ""))
        await patiently(partial(bus.jetstream.add_stream, config))
    last = 0
    for some in _in_flights(lines, bus.client.max_payload // 2):
        sequences = await asyncio.gather(*(_store(bus, line) for line in some))
        in_log = [sequence for sequence, line in zip(sequences, some, strict=True) if line.stream == "log"]
        if len(some) > 1 and in_log != list(range(last + 1, last + 1 + len(in_log))):
            raise BusError(f"NATS was disturbed while it took the log of {plant!r}; restore it again")
        last = max([last, *in_log])
    await patiently(partial(bus.jetstream.update_stream, log))


async def _store(bus: Bus, line: _Line) -> int:
    where = _hidden(line.subject) if line.stream == "log" else line.subject
    return await bus.store(where, line.body, {FIRST_STORED: str(line.stored)})


def _in_flights(lines: Iterable[_Line], big: int) -> Iterator[list[_Line]]:
    """A message that may travel in parts goes alone, or others would overtake it."""
    for is_big, run in groupby(lines, key=lambda line: len(line.body) > big):
        while some := list(islice(run, 1 if is_big else _IN_FLIGHT)):
            yield some


def _hidden(where: str) -> str:
    return _HIDDEN + where.removeprefix("slackwater")


def _lines(path: Path) -> Iterator[_Line]:
    try:
        with gzip.open(path) as file:
            if file.readline(200) != _HEADING:
                raise InputError(f"{path}: is no Slackwater backup, or is one of a later release")
            for text in iter(partial(file.readline, _LONGEST_LINE), b""):
                line = _Line.model_validate_json(text)
                if not line.subject.startswith(subject(line.plant, "")):
                    raise InputError(f"{path}: is damaged: {line.subject!r:.80} is no subject of {line.plant!r}")
                yield line
    except (gzip.BadGzipFile, EOFError, zlib.error, ValidationError):
        raise InputError(f"{path}: is damaged, or is no Slackwater backup") from None
    except OSError as error:
        raise InputError(f"{path}: {error.strerror}") from None
