"""Takes events. A request is stored only if all of it is good, and answered only when it is on disk."""

import asyncio
from typing import Any

from fastapi import APIRouter, Request, Response
from pydantic import Field
from starlette.exceptions import HTTPException

from slackwater.bus.messages import event_data
from slackwater.files.documents import parse_json
from slackwater.gateway.live import LivePlant
from slackwater.gateway.refusals import MOST_PROBLEMS
from slackwater.gateway.routes.parameters import PLANT, Writable, answer
from slackwater.plant.events import Event
from slackwater.results.base import Position
from slackwater.values import InputError, Value

MOST_EVENTS = 10_000

router = APIRouter(tags=["Events"])


class Receipt(Value):
    accepted: int
    position: Position = Field(description="A result with this position or a later one reflects the events.")


@router.post(PLANT + "/events", response_model=Receipt)
async def send_events(plant: Writable, request: Request) -> Response:
    """One event, or a list of them. Sending an event again changes nothing."""
    items, batched = _items(await request.body(), request.headers.get("content-type", ""))
    if len(items) > MOST_EVENTS:
        raise HTTPException(413, f"a request may hold {MOST_EVENTS:,} events, not {len(items):,}")
    try:
        events = await _checked(plant, items, batched)
    except InputError:  # perhaps by a definition that this replica has not read yet
        await plant.catch_up()
        events = await _checked(plant, items, batched)
    return answer(Receipt(accepted=len(events), position=await plant.store(events)))


def _items(body: bytes, content_type: str) -> tuple[list[Any], bool]:
    """What the body holds, and whether it is a batch."""
    if "protobuf" in content_type:
        return [event_data(body)], False
    if "ndjson" in content_type or "jsonl" in content_type:
        return [_json(line, f"line {n}") for n, line in enumerate(body.splitlines(), 1) if line.strip()], True
    data = _json(body, "the body")
    if isinstance(data, dict) and list(data) == ["events"] and isinstance(data["events"], list):
        return data["events"], True
    return (data, True) if isinstance(data, list) else ([data], False)


def _json(text: bytes, place: str) -> Any:
    try:
        return parse_json(text)
    except InputError as error:
        raise InputError(f"{place}: {error}") from None


async def _checked(plant: LivePlant, items: list[Any], batched: bool) -> list[Event]:
    events, problems = [], list[str]()
    for index, item in enumerate(items):
        try:
            events.append(plant.log.checked(item))
        except InputError as error:
            problems += (f"events[{index}]: {problem}" if batched else problem for problem in error.problems)
            if len(problems) >= MOST_PROBLEMS:
                break
        if index % 200 == 199:
            await asyncio.sleep(0)
    if problems:
        raise InputError(*problems)
    return events
