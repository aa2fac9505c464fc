"""For probes and scrapers. The probes name no plant, and need no token."""

import asyncio

from fastapi import APIRouter, Response
from prometheus_client import CONTENT_TYPE_PLAIN_0_0_4, generate_latest

from slackwater.gateway.refusals import refusal
from slackwater.gateway.routes.parameters import Caller, TheGateway
from slackwater.results.plan import RESULT_TYPES
from slackwater.runtime.access import EVERY_PLANT

router = APIRouter(tags=["Health"], default_response_class=Response)


@router.get("/healthz")
async def gateway_is_healthy(gateway: TheGateway) -> Response:
    """200 while the gateway is connected to NATS, and so can take events."""
    return _ok() if gateway.plants.bus.client.is_connected else refusal(503, "not connected to NATS")


@router.get("/readyz")
async def system_is_ready(gateway: TheGateway) -> Response:
    """200 when all four services answer, and every plant's results reflect all of its log."""
    if silent := await gateway.services.not_serving():
        return refusal(503, f"not serving: {', '.join(silent)}")
    plants = await asyncio.gather(*map(gateway.plants.get, await gateway.plants.look_for_plants()))
    await asyncio.gather(*(plant.catch_up(*RESULT_TYPES) for plant in plants if plant))
    return _ok()


@router.get("/metrics")
async def get_metrics(caller: Caller, gateway: TheGateway) -> Response:
    """For Prometheus: the gateway's own, and those of the plants."""
    caller.require("read", EVERY_PLANT)
    for plant in gateway.metrics:
        await plant.refresh()
    return Response(generate_latest(), media_type=CONTENT_TYPE_PLAIN_0_0_4)


def _ok() -> Response:
    return Response("ok\n", media_type="text/plain")
