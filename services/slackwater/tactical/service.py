"""Binds the tactical core to its gRPC API."""

from slackwater.runtime.service import Service
from slackwater.tactical.catalogue import CALCULATORS, QUERIES, STAGES
from slackwater.v1.tactical_pb2 import DESCRIPTOR

SERVICE = Service("tactical", DESCRIPTOR.services_by_name["TacticalService"], STAGES, CALCULATORS, QUERIES)
