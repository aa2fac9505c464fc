"""Puts the routes together."""

from fastapi import FastAPI

from slackwater.gateway.live import LivePlants
from slackwater.gateway.refusals import explain_refusals
from slackwater.gateway.routes import events, health, plan, plants
from slackwater.gateway.routes.parameters import RouteByRawPath
from slackwater.gateway.services import Services


def create_app(live: LivePlants, services: Services) -> FastAPI:
    app = FastAPI(title="Slackwater", version="1", docs_url=None, redoc_url=None)
    app.state.plants, app.state.services = live, services
    for routes in (events, plan, plants, health):
        app.include_router(routes.router)
    explain_refusals(app)
    app.add_middleware(RouteByRawPath)
    return app
