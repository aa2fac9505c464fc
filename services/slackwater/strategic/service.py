"""Binds the strategic core to its gRPC API."""

from slackwater.runtime.service import Service
from slackwater.strategic.catalogue import CALCULATORS, QUERIES, STAGES
from slackwater.v1.strategic_pb2 import DESCRIPTOR

SERVICE = Service("strategic", DESCRIPTOR.services_by_name["StrategicService"], STAGES, CALCULATORS, QUERIES)
