"""What the gateway needs to know besides what every process does."""

from pydantic import Field

from slackwater.runtime.settings import Settings

SERVICES = ("strategic", "tactical", "operational", "availability")


class GatewaySettings(Settings):
    strategic: str = Field("strategic:50051", description="The service's gRPC address.")
    tactical: str = "tactical:50051"
    operational: str = "operational:50051"
    availability: str = "availability:50051"
