"""Binds the availability core to its gRPC API."""

from slackwater.availability.catalogue import CALCULATORS, QUERIES, STAGES
from slackwater.runtime.service import Service
from slackwater.v1.availability_pb2 import DESCRIPTOR

SERVICE = Service("availability", DESCRIPTOR.services_by_name["AvailabilityService"], STAGES, CALCULATORS, QUERIES)
