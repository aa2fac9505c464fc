import datetime

from google.protobuf import timestamp_pb2 as _timestamp_pb2
from slackwater.v1 import plant_pb2 as _plant_pb2
from slackwater.v1 import types_pb2 as _types_pb2
from google.protobuf.internal import containers as _containers
from google.protobuf import descriptor as _descriptor
from google.protobuf import message as _message
from collections.abc import Iterable as _Iterable, Mapping as _Mapping
from typing import ClassVar as _ClassVar, Optional as _Optional, Union as _Union

DESCRIPTOR: _descriptor.FileDescriptor

class Caps(_message.Message):
    __slots__ = ("plant", "asset", "at", "position", "alerts", "warnings", "error", "caps", "calls")
    class Cap(_message.Message):
        __slots__ = ("job", "age", "unit", "reason", "binding")
        JOB_FIELD_NUMBER: _ClassVar[int]
        AGE_FIELD_NUMBER: _ClassVar[int]
        UNIT_FIELD_NUMBER: _ClassVar[int]
        REASON_FIELD_NUMBER: _ClassVar[int]
        BINDING_FIELD_NUMBER: _ClassVar[int]
        job: str
        age: float
        unit: str
        reason: str
        binding: bool
        def __init__(self, job: _Optional[str] = ..., age: _Optional[float] = ..., unit: _Optional[str] = ..., reason: _Optional[str] = ..., binding: _Optional[bool] = ...) -> None: ...
    class Call(_message.Message):
        __slots__ = ("work", "reason")
        WORK_FIELD_NUMBER: _ClassVar[int]
        REASON_FIELD_NUMBER: _ClassVar[int]
        work: _plant_pb2.Defect
        reason: str
        def __init__(self, work: _Optional[_Union[_plant_pb2.Defect, _Mapping]] = ..., reason: _Optional[str] = ...) -> None: ...
    PLANT_FIELD_NUMBER: _ClassVar[int]
    ASSET_FIELD_NUMBER: _ClassVar[int]
    AT_FIELD_NUMBER: _ClassVar[int]
    POSITION_FIELD_NUMBER: _ClassVar[int]
    ALERTS_FIELD_NUMBER: _ClassVar[int]
    WARNINGS_FIELD_NUMBER: _ClassVar[int]
    ERROR_FIELD_NUMBER: _ClassVar[int]
    CAPS_FIELD_NUMBER: _ClassVar[int]
    CALLS_FIELD_NUMBER: _ClassVar[int]
    plant: str
    asset: str
    at: _timestamp_pb2.Timestamp
    position: int
    alerts: _containers.RepeatedCompositeFieldContainer[_types_pb2.Alert]
    warnings: _containers.RepeatedScalarFieldContainer[str]
    error: str
    caps: _containers.RepeatedCompositeFieldContainer[Caps.Cap]
    calls: _containers.RepeatedCompositeFieldContainer[Caps.Call]
    def __init__(self, plant: _Optional[str] = ..., asset: _Optional[str] = ..., at: _Optional[_Union[datetime.datetime, _timestamp_pb2.Timestamp, _Mapping]] = ..., position: _Optional[int] = ..., alerts: _Optional[_Iterable[_Union[_types_pb2.Alert, _Mapping]]] = ..., warnings: _Optional[_Iterable[str]] = ..., error: _Optional[str] = ..., caps: _Optional[_Iterable[_Union[Caps.Cap, _Mapping]]] = ..., calls: _Optional[_Iterable[_Union[Caps.Call, _Mapping]]] = ...) -> None: ...

class CapsUpdate(_message.Message):
    __slots__ = ("cursor", "result")
    CURSOR_FIELD_NUMBER: _ClassVar[int]
    RESULT_FIELD_NUMBER: _ClassVar[int]
    cursor: int
    result: Caps
    def __init__(self, cursor: _Optional[int] = ..., result: _Optional[_Union[Caps, _Mapping]] = ...) -> None: ...

class Outlook(_message.Message):
    __slots__ = ("plant", "asset", "at", "position", "alerts", "warnings", "error", "availability", "standard_error")
    PLANT_FIELD_NUMBER: _ClassVar[int]
    ASSET_FIELD_NUMBER: _ClassVar[int]
    AT_FIELD_NUMBER: _ClassVar[int]
    POSITION_FIELD_NUMBER: _ClassVar[int]
    ALERTS_FIELD_NUMBER: _ClassVar[int]
    WARNINGS_FIELD_NUMBER: _ClassVar[int]
    ERROR_FIELD_NUMBER: _ClassVar[int]
    AVAILABILITY_FIELD_NUMBER: _ClassVar[int]
    STANDARD_ERROR_FIELD_NUMBER: _ClassVar[int]
    plant: str
    asset: str
    at: _timestamp_pb2.Timestamp
    position: int
    alerts: _containers.RepeatedCompositeFieldContainer[_types_pb2.Alert]
    warnings: _containers.RepeatedScalarFieldContainer[str]
    error: str
    availability: float
    standard_error: float
    def __init__(self, plant: _Optional[str] = ..., asset: _Optional[str] = ..., at: _Optional[_Union[datetime.datetime, _timestamp_pb2.Timestamp, _Mapping]] = ..., position: _Optional[int] = ..., alerts: _Optional[_Iterable[_Union[_types_pb2.Alert, _Mapping]]] = ..., warnings: _Optional[_Iterable[str]] = ..., error: _Optional[str] = ..., availability: _Optional[float] = ..., standard_error: _Optional[float] = ...) -> None: ...

class OutlookUpdate(_message.Message):
    __slots__ = ("cursor", "result")
    CURSOR_FIELD_NUMBER: _ClassVar[int]
    RESULT_FIELD_NUMBER: _ClassVar[int]
    cursor: int
    result: Outlook
    def __init__(self, cursor: _Optional[int] = ..., result: _Optional[_Union[Outlook, _Mapping]] = ...) -> None: ...
