import datetime

from google.protobuf import timestamp_pb2 as _timestamp_pb2
from slackwater.v1 import types_pb2 as _types_pb2
from google.protobuf.internal import containers as _containers
from google.protobuf import descriptor as _descriptor
from google.protobuf import message as _message
from collections.abc import Iterable as _Iterable, Mapping as _Mapping
from typing import ClassVar as _ClassVar, Optional as _Optional, Union as _Union

DESCRIPTOR: _descriptor.FileDescriptor

class Package(_message.Message):
    __slots__ = ("jobs", "frequency")
    JOBS_FIELD_NUMBER: _ClassVar[int]
    FREQUENCY_FIELD_NUMBER: _ClassVar[int]
    jobs: _containers.RepeatedScalarFieldContainer[str]
    frequency: float
    def __init__(self, jobs: _Optional[_Iterable[str]] = ..., frequency: _Optional[float] = ...) -> None: ...

class PackageJob(_message.Message):
    __slots__ = ("id", "setup", "cost", "frequency", "duration")
    ID_FIELD_NUMBER: _ClassVar[int]
    SETUP_FIELD_NUMBER: _ClassVar[int]
    COST_FIELD_NUMBER: _ClassVar[int]
    FREQUENCY_FIELD_NUMBER: _ClassVar[int]
    DURATION_FIELD_NUMBER: _ClassVar[int]
    id: str
    setup: str
    cost: float
    frequency: float
    duration: float
    def __init__(self, id: _Optional[str] = ..., setup: _Optional[str] = ..., cost: _Optional[float] = ..., frequency: _Optional[float] = ..., duration: _Optional[float] = ...) -> None: ...

class PackagesRequest(_message.Message):
    __slots__ = ("setups", "jobs")
    SETUPS_FIELD_NUMBER: _ClassVar[int]
    JOBS_FIELD_NUMBER: _ClassVar[int]
    setups: _containers.RepeatedCompositeFieldContainer[_types_pb2.Setup]
    jobs: _containers.RepeatedCompositeFieldContainer[PackageJob]
    def __init__(self, setups: _Optional[_Iterable[_Union[_types_pb2.Setup, _Mapping]]] = ..., jobs: _Optional[_Iterable[_Union[PackageJob, _Mapping]]] = ...) -> None: ...

class PackagesAnswer(_message.Message):
    __slots__ = ("cost_rate", "lower_bound", "packages")
    COST_RATE_FIELD_NUMBER: _ClassVar[int]
    LOWER_BOUND_FIELD_NUMBER: _ClassVar[int]
    PACKAGES_FIELD_NUMBER: _ClassVar[int]
    cost_rate: float
    lower_bound: float
    packages: _containers.RepeatedCompositeFieldContainer[Package]
    def __init__(self, cost_rate: _Optional[float] = ..., lower_bound: _Optional[float] = ..., packages: _Optional[_Iterable[_Union[Package, _Mapping]]] = ...) -> None: ...

class Packages(_message.Message):
    __slots__ = ("plant", "asset", "at", "position", "alerts", "warnings", "error", "packages", "cost_rate", "lower_bound", "lives")
    class FittedLife(_message.Message):
        __slots__ = ("job", "life", "unit", "failures")
        JOB_FIELD_NUMBER: _ClassVar[int]
        LIFE_FIELD_NUMBER: _ClassVar[int]
        UNIT_FIELD_NUMBER: _ClassVar[int]
        FAILURES_FIELD_NUMBER: _ClassVar[int]
        job: str
        life: _types_pb2.Distribution
        unit: str
        failures: int
        def __init__(self, job: _Optional[str] = ..., life: _Optional[_Union[_types_pb2.Distribution, _Mapping]] = ..., unit: _Optional[str] = ..., failures: _Optional[int] = ...) -> None: ...
    PLANT_FIELD_NUMBER: _ClassVar[int]
    ASSET_FIELD_NUMBER: _ClassVar[int]
    AT_FIELD_NUMBER: _ClassVar[int]
    POSITION_FIELD_NUMBER: _ClassVar[int]
    ALERTS_FIELD_NUMBER: _ClassVar[int]
    WARNINGS_FIELD_NUMBER: _ClassVar[int]
    ERROR_FIELD_NUMBER: _ClassVar[int]
    PACKAGES_FIELD_NUMBER: _ClassVar[int]
    COST_RATE_FIELD_NUMBER: _ClassVar[int]
    LOWER_BOUND_FIELD_NUMBER: _ClassVar[int]
    LIVES_FIELD_NUMBER: _ClassVar[int]
    plant: str
    asset: str
    at: _timestamp_pb2.Timestamp
    position: int
    alerts: _containers.RepeatedCompositeFieldContainer[_types_pb2.Alert]
    warnings: _containers.RepeatedScalarFieldContainer[str]
    error: str
    packages: _containers.RepeatedCompositeFieldContainer[Package]
    cost_rate: float
    lower_bound: float
    lives: _containers.RepeatedCompositeFieldContainer[Packages.FittedLife]
    def __init__(self, plant: _Optional[str] = ..., asset: _Optional[str] = ..., at: _Optional[_Union[datetime.datetime, _timestamp_pb2.Timestamp, _Mapping]] = ..., position: _Optional[int] = ..., alerts: _Optional[_Iterable[_Union[_types_pb2.Alert, _Mapping]]] = ..., warnings: _Optional[_Iterable[str]] = ..., error: _Optional[str] = ..., packages: _Optional[_Iterable[_Union[Package, _Mapping]]] = ..., cost_rate: _Optional[float] = ..., lower_bound: _Optional[float] = ..., lives: _Optional[_Iterable[_Union[Packages.FittedLife, _Mapping]]] = ...) -> None: ...

class PackagesUpdate(_message.Message):
    __slots__ = ("cursor", "result")
    CURSOR_FIELD_NUMBER: _ClassVar[int]
    RESULT_FIELD_NUMBER: _ClassVar[int]
    cursor: int
    result: Packages
    def __init__(self, cursor: _Optional[int] = ..., result: _Optional[_Union[Packages, _Mapping]] = ...) -> None: ...
