"""Binds the operational core to its gRPC API."""

from slackwater.operational.catalogue import CALCULATORS, QUERIES, STAGES
from slackwater.runtime.service import Service
from slackwater.v1.operational_pb2 import DESCRIPTOR

SERVICE = Service("operational", DESCRIPTOR.services_by_name["OperationalService"], STAGES, CALCULATORS, QUERIES)
