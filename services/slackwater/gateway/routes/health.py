"""Says whether the gateway, and the system behind it, can do their work. It names no plant, and needs no token."""

import asyncio

from fastapi import APIRouter, Request, Response

from slackwater.gateway.refusals import refusal
from slackwater.gateway.routes.parameters import Plants
from slackwater.results.plan import RESULT_TYPES

router = APIRouter(tags=["Health"])


@router.get("/healthz")
async def gateway_is_healthy(plants: Plants) -> Response:
    """200 while the gateway is connected to NATS, and so can take events."""
    return _ok() if plants.bus.client.is_connected else refusal(503, "not connected to NATS")


@router.get("/readyz")
async def system_is_ready(plants: Plants, request: Request) -> Response:
    """200 when all four services answer, and every plant's results reflect all of its log."""
    if silent := await request.app.state.services.not_serving():
        return refusal(503, f"not serving: {', '.join(silent)}")
    found = await asyncio.gather(*map(plants.get, await plants.look_for_plants()))
    await asyncio.gather(*(plant.catch_up(*RESULT_TYPES) for plant in found if plant))
    return _ok()


def _ok() -> Response:
    return Response("ok\n", media_type="text/plain")
