"""Reaches the four services by gRPC."""

import asyncio

import grpc
from grpc_health.v1 import health_pb2, health_pb2_grpc

from slackwater.gateway.settings import SERVICES, GatewaySettings

_OPTIONS = {
    "grpc.initial_reconnect_backoff_ms": 100,
    "grpc.max_reconnect_backoff_ms": 500,
    "grpc.enable_http_proxy": 0,
    "grpc.max_receive_message_length": -1,
}


class Services:
    def __init__(self, settings: GatewaySettings) -> None:
        self._channels = {
            name: grpc.aio.insecure_channel(getattr(settings, name), list(_OPTIONS.items())) for name in SERVICES
        }

    async def close(self) -> None:
        await asyncio.gather(*(channel.close(None) for channel in self._channels.values()))

    async def not_serving(self) -> list[str]:
        serving = await asyncio.gather(*map(_is_serving, self._channels.values()))
        return [name for name, serves in zip(self._channels, serving, strict=True) if not serves]


async def _is_serving(channel: grpc.aio.Channel) -> bool:
    try:
        health = await health_pb2_grpc.HealthStub(channel).Check(health_pb2.HealthCheckRequest(), timeout=2)
    except grpc.RpcError:
        return False
    return bool(health.status == health_pb2.HealthCheckResponse.SERVING)
