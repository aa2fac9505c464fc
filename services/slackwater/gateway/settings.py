"""What the gateway needs to know besides what every process does."""

from pathlib import Path

from pydantic import Field, FilePath

from slackwater.runtime.settings import Settings
from slackwater.values import Positive

SERVICES = ("strategic", "tactical", "operational", "availability")


class GatewaySettings(Settings):
    strategic: str = Field("strategic:50051", description="The service's gRPC address.")
    tactical: str = "tactical:50051"
    operational: str = "operational:50051"
    availability: str = "availability:50051"
    grpc_ca: FilePath | None = Field(None, description="The authority that signed the services' certificates.")
    host_names: str = Field("", description="Names besides `localhost` by which browsers reach it, with commas.")
    event_rate: Positive = Field(2000.0, description="Events a second for each plant, averaged over a minute.")
    webhooks: Path | None = Field(None, description="The file that says where to send alerts.")
