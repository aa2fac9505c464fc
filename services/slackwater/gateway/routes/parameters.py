"""What several routes take from a request, and how they answer."""

from typing import Annotated
from urllib.parse import unquote

from fastapi import Depends, Query, Request, Response
from starlette.convertors import StringConvertor, register_url_convertor
from starlette.types import ASGIApp, Receive, Scope, Send

from slackwater.gateway.live import LivePlant, LivePlants, unknown
from slackwater.plant.times import parse_time
from slackwater.values import InputError, Value

PLANT = "/v1/plants/{plant:name}"


class RouteByRawPath:
    """Names may hold slashes, so a path is split before it is decoded: routes declare `{parameter:name}`."""

    def __init__(self, app: ASGIApp) -> None:
        self._app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] == "http" and scope["path"].startswith("/v1/"):
            scope["path"] = scope["raw_path"].decode(errors="replace")
        await self._app(scope, receive, send)


class _Name(StringConvertor):
    def convert(self, value: str) -> str:
        return unquote(value)


register_url_convertor("name", _Name())


async def _plants(request: Request) -> LivePlants:
    plants: LivePlants = request.app.state.plants
    return plants


Plants = Annotated[LivePlants, Depends(_plants)]


async def _plant(plant: str, plants: Plants) -> LivePlant:
    return await plants.get(plant) or unknown("plant", plant, [each.name for each in plants.loaded])


Readable = Annotated[LivePlant, Depends(_plant)]
Writable = Annotated[LivePlant, Depends(_plant)]
Wait = Annotated[bool, Query(description="Answer only when every event stored so far is reflected.")]


def time_in(field: str, text: str | None, plant: LivePlant, default: float) -> float:
    try:
        return default if text is None else parse_time(text, plant.log.plant.zone)
    except ValueError as error:
        raise InputError(f"{field}: {error}") from None


def answer(value: Value) -> Response:
    """The same JSON as everywhere else, without FastAPI's second validation."""
    return Response(value.to_json(), media_type="application/json")
