"""Exits 0 if the process in this container is healthy: `healthcheck.py gateway`, or `healthcheck.py service`."""

import os
import ssl
import sys
from http.client import HTTPSConnection
from pathlib import Path

PORT, AUTHORITY = int(os.environ["SLACKWATER_PORT"]), Path(os.environ["SLACKWATER_GRPC_CA"])


def gateway_is_healthy() -> bool:
    connection = HTTPSConnection("localhost", PORT, timeout=3, context=ssl.create_default_context(cafile=AUTHORITY))
    connection.request("GET", "/healthz")
    return connection.getresponse().status == 200


def service_is_healthy() -> bool:
    import grpc
    from grpc_health.v1 import health_pb2, health_pb2_grpc

    trust = grpc.ssl_channel_credentials(AUTHORITY.read_bytes())
    with grpc.secure_channel(f"localhost:{PORT}", trust, [("grpc.enable_http_proxy", 0)]) as channel:
        health = health_pb2_grpc.HealthStub(channel).Check(health_pb2.HealthCheckRequest(), timeout=3)
    return bool(health.status == health_pb2.HealthCheckResponse.SERVING)


sys.exit(not (gateway_is_healthy() if sys.argv[1] == "gateway" else service_is_healthy()))
