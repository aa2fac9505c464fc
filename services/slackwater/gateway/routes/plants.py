"""Lists the plants, and serves and replaces their definitions."""

from fastapi import APIRouter, Response
from pydantic import Field

from slackwater.bus.records import Clock
from slackwater.gateway.live import LivePlant
from slackwater.gateway.routes.parameters import PLANT, Plants, Readable, answer
from slackwater.plant.definition import Plant
from slackwater.plant.times import Time
from slackwater.results.base import Position
from slackwater.values import Value

router = APIRouter(tags=["Plants"])


class Status(Value):
    plant: str
    timezone: str
    clock: Clock
    at: Time = Field(description="The plant's time.")
    position: Position = Field(description="Of the end of its log.")
    planned: Position = Field(description="The position that the results of every stage reflect.")


class PlantList(Value):
    plants: tuple[Status, ...]


def status_of(plant: LivePlant) -> Status:
    return Status(
        plant=plant.name,
        timezone=plant.log.plant.timezone,
        clock=plant.clock,
        at=plant.log.now,
        position=plant.log.position,
        planned=plant.stages.position(),
    )


@router.get("/v1/plants", response_model=PlantList)
async def list_plants(plants: Plants) -> Response:
    return answer(PlantList(plants=tuple(map(status_of, plants.loaded))))


@router.get(PLANT, response_model=Plant)
async def get_definition(plant: Readable, timetable: bool = True) -> Response:
    """As it was last applied, with types expanded. Events do not change it."""
    definition = plant.log.plant
    return answer(definition if timetable else definition.model_copy(update={"timetable": ()}))
