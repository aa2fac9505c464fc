"""What a service hands to the shell."""

from collections.abc import Sequence
from dataclasses import dataclass

from google.protobuf.descriptor import ServiceDescriptor

from slackwater.calculators import Calculator
from slackwater.stages import Query, Stage


@dataclass(frozen=True)
class Service:
    """Every method of `api` is a calculator's, a query's, `Get<Stage>`, `Watch<Stage>` or `WatchAlerts`."""

    name: str
    api: ServiceDescriptor
    stages: Sequence[Stage]
    calculators: Sequence[Calculator]
    queries: Sequence[Query]
