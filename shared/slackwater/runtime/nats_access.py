"""The same tokens as users of NATS, each confined to the subjects of its plants."""

from collections.abc import Mapping

from slackwater.bus.streams import alerts_stream, dead_stream, results_stream
from slackwater.bus.subjects import every, inbox_of, subject
from slackwater.runtime.access import EVERY_PLANT, Grant
from slackwater.runtime.settings import Settings
from slackwater.values import InputError

SERVICE_USER = "slackwater"


def nats_security(settings: Settings, grants: Mapping[str, Grant], service_password: str) -> dict[str, object]:
    """Settings for `nats-server`. A holder's name is the user, and its token the password."""
    if SERVICE_USER in grants:
        raise InputError(f"{settings.tokens}: the name {SERVICE_USER!r} is taken by the services")
    users = [{"user": name, "password": g.token, "permissions": _permissions(name, g)} for name, g in grants.items()]
    security: dict[str, object] = {
        "authorization": {"users": [{"user": SERVICE_USER, "password": service_password}, *users]}
    }
    if settings.tls_cert and settings.tls_key:
        security["tls"] = {"cert_file": str(settings.tls_cert.resolve()), "key_file": str(settings.tls_key.resolve())}
    return security


def _permissions(name: str, grant: Grant) -> dict[str, object]:
    if grant.admin:
        return {"publish": ">", "subscribe": ">"}
    readable = dict.fromkeys((*grant.read, *grant.write))
    publish = [_of(plant, every(plant, "events")) for plant in grant.write]
    publish += [request for plant in readable for request in _requests_to_read(plant)]
    subscribe = [_of(plant, subject(plant, ">")) for plant in readable]
    return {
        "publish": {"allow": publish} if publish else {"deny": [">"]},
        "subscribe": {"allow": [*subscribe, f"{inbox_of(name)}.>"]},
    }


def _of(plant: str, subjects: str) -> str:
    return subjects.replace("%2A", "*") if plant == EVERY_PLANT else subjects


def _requests_to_read(plant: str) -> list[str]:
    """The last message of a subject, and a stream's state. A consumer could disturb others, so there is none."""
    streams = ["*"] if plant == EVERY_PLANT else [results_stream(plant), alerts_stream(plant), dead_stream(plant)]
    return [f"$JS.API.STREAM.{request}.{stream}" for stream in streams for request in ("INFO", "MSG.GET")]
