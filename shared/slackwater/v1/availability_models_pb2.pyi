from slackwater.v1 import types_pb2 as _types_pb2
from google.protobuf.internal import containers as _containers
from google.protobuf import descriptor as _descriptor
from google.protobuf import message as _message
from collections.abc import Iterable as _Iterable, Mapping as _Mapping
from typing import ClassVar as _ClassVar, Optional as _Optional, Union as _Union

DESCRIPTOR: _descriptor.FileDescriptor

class AvailabilityRequest(_message.Message):
    __slots__ = ("life", "repair", "preventive", "uptime", "confidence", "interval", "deadlines", "age", "repairing_for", "span", "uptimes")
    LIFE_FIELD_NUMBER: _ClassVar[int]
    REPAIR_FIELD_NUMBER: _ClassVar[int]
    PREVENTIVE_FIELD_NUMBER: _ClassVar[int]
    UPTIME_FIELD_NUMBER: _ClassVar[int]
    CONFIDENCE_FIELD_NUMBER: _ClassVar[int]
    INTERVAL_FIELD_NUMBER: _ClassVar[int]
    DEADLINES_FIELD_NUMBER: _ClassVar[int]
    AGE_FIELD_NUMBER: _ClassVar[int]
    REPAIRING_FOR_FIELD_NUMBER: _ClassVar[int]
    SPAN_FIELD_NUMBER: _ClassVar[int]
    UPTIMES_FIELD_NUMBER: _ClassVar[int]
    life: _types_pb2.Distribution
    repair: _types_pb2.Distribution
    preventive: _types_pb2.Distribution
    uptime: float
    confidence: float
    interval: float
    deadlines: _containers.RepeatedScalarFieldContainer[float]
    age: float
    repairing_for: float
    span: float
    uptimes: _containers.RepeatedScalarFieldContainer[float]
    def __init__(self, life: _Optional[_Union[_types_pb2.Distribution, _Mapping]] = ..., repair: _Optional[_Union[_types_pb2.Distribution, _Mapping]] = ..., preventive: _Optional[_Union[_types_pb2.Distribution, _Mapping]] = ..., uptime: _Optional[float] = ..., confidence: _Optional[float] = ..., interval: _Optional[float] = ..., deadlines: _Optional[_Iterable[float]] = ..., age: _Optional[float] = ..., repairing_for: _Optional[float] = ..., span: _Optional[float] = ..., uptimes: _Optional[_Iterable[float]] = ...) -> None: ...

class Availability(_message.Message):
    __slots__ = ("limiting", "probabilities", "percentile", "mean", "sd", "uptime_probabilities", "guaranteed_uptime")
    LIMITING_FIELD_NUMBER: _ClassVar[int]
    PROBABILITIES_FIELD_NUMBER: _ClassVar[int]
    PERCENTILE_FIELD_NUMBER: _ClassVar[int]
    MEAN_FIELD_NUMBER: _ClassVar[int]
    SD_FIELD_NUMBER: _ClassVar[int]
    UPTIME_PROBABILITIES_FIELD_NUMBER: _ClassVar[int]
    GUARANTEED_UPTIME_FIELD_NUMBER: _ClassVar[int]
    limiting: float
    probabilities: _containers.RepeatedScalarFieldContainer[float]
    percentile: float
    mean: float
    sd: float
    uptime_probabilities: _containers.RepeatedScalarFieldContainer[float]
    guaranteed_uptime: float
    def __init__(self, limiting: _Optional[float] = ..., probabilities: _Optional[_Iterable[float]] = ..., percentile: _Optional[float] = ..., mean: _Optional[float] = ..., sd: _Optional[float] = ..., uptime_probabilities: _Optional[_Iterable[float]] = ..., guaranteed_uptime: _Optional[float] = ...) -> None: ...

class IntervalRequest(_message.Message):
    __slots__ = ("life", "repair", "preventive", "uptime", "confidence")
    LIFE_FIELD_NUMBER: _ClassVar[int]
    REPAIR_FIELD_NUMBER: _ClassVar[int]
    PREVENTIVE_FIELD_NUMBER: _ClassVar[int]
    UPTIME_FIELD_NUMBER: _ClassVar[int]
    CONFIDENCE_FIELD_NUMBER: _ClassVar[int]
    life: _types_pb2.Distribution
    repair: _types_pb2.Distribution
    preventive: _types_pb2.Distribution
    uptime: float
    confidence: float
    def __init__(self, life: _Optional[_Union[_types_pb2.Distribution, _Mapping]] = ..., repair: _Optional[_Union[_types_pb2.Distribution, _Mapping]] = ..., preventive: _Optional[_Union[_types_pb2.Distribution, _Mapping]] = ..., uptime: _Optional[float] = ..., confidence: _Optional[float] = ...) -> None: ...

class BestInterval(_message.Message):
    __slots__ = ("interval", "percentile", "limiting", "run_to_failure", "limiting_optimum")
    class Choice(_message.Message):
        __slots__ = ("interval", "percentile", "limiting", "run_to_failure")
        INTERVAL_FIELD_NUMBER: _ClassVar[int]
        PERCENTILE_FIELD_NUMBER: _ClassVar[int]
        LIMITING_FIELD_NUMBER: _ClassVar[int]
        RUN_TO_FAILURE_FIELD_NUMBER: _ClassVar[int]
        interval: float
        percentile: float
        limiting: float
        run_to_failure: bool
        def __init__(self, interval: _Optional[float] = ..., percentile: _Optional[float] = ..., limiting: _Optional[float] = ..., run_to_failure: _Optional[bool] = ...) -> None: ...
    INTERVAL_FIELD_NUMBER: _ClassVar[int]
    PERCENTILE_FIELD_NUMBER: _ClassVar[int]
    LIMITING_FIELD_NUMBER: _ClassVar[int]
    RUN_TO_FAILURE_FIELD_NUMBER: _ClassVar[int]
    LIMITING_OPTIMUM_FIELD_NUMBER: _ClassVar[int]
    interval: float
    percentile: float
    limiting: float
    run_to_failure: bool
    limiting_optimum: BestInterval.Choice
    def __init__(self, interval: _Optional[float] = ..., percentile: _Optional[float] = ..., limiting: _Optional[float] = ..., run_to_failure: _Optional[bool] = ..., limiting_optimum: _Optional[_Union[BestInterval.Choice, _Mapping]] = ...) -> None: ...

class MinimalRepairRequest(_message.Message):
    __slots__ = ("hazard", "life", "repair_time", "preventive_time", "calendar", "interval")
    class LinearHazard(_message.Message):
        __slots__ = ("alpha", "beta")
        ALPHA_FIELD_NUMBER: _ClassVar[int]
        BETA_FIELD_NUMBER: _ClassVar[int]
        alpha: float
        beta: float
        def __init__(self, alpha: _Optional[float] = ..., beta: _Optional[float] = ...) -> None: ...
    HAZARD_FIELD_NUMBER: _ClassVar[int]
    LIFE_FIELD_NUMBER: _ClassVar[int]
    REPAIR_TIME_FIELD_NUMBER: _ClassVar[int]
    PREVENTIVE_TIME_FIELD_NUMBER: _ClassVar[int]
    CALENDAR_FIELD_NUMBER: _ClassVar[int]
    INTERVAL_FIELD_NUMBER: _ClassVar[int]
    hazard: MinimalRepairRequest.LinearHazard
    life: _types_pb2.Distribution
    repair_time: float
    preventive_time: float
    calendar: bool
    interval: float
    def __init__(self, hazard: _Optional[_Union[MinimalRepairRequest.LinearHazard, _Mapping]] = ..., life: _Optional[_Union[_types_pb2.Distribution, _Mapping]] = ..., repair_time: _Optional[float] = ..., preventive_time: _Optional[float] = ..., calendar: _Optional[bool] = ..., interval: _Optional[float] = ...) -> None: ...

class MinimalRepair(_message.Message):
    __slots__ = ("interval", "downtime_ratio", "run_to_failure", "mean_failures", "failure_probabilities")
    INTERVAL_FIELD_NUMBER: _ClassVar[int]
    DOWNTIME_RATIO_FIELD_NUMBER: _ClassVar[int]
    RUN_TO_FAILURE_FIELD_NUMBER: _ClassVar[int]
    MEAN_FAILURES_FIELD_NUMBER: _ClassVar[int]
    FAILURE_PROBABILITIES_FIELD_NUMBER: _ClassVar[int]
    interval: float
    downtime_ratio: float
    run_to_failure: bool
    mean_failures: float
    failure_probabilities: _containers.RepeatedScalarFieldContainer[float]
    def __init__(self, interval: _Optional[float] = ..., downtime_ratio: _Optional[float] = ..., run_to_failure: _Optional[bool] = ..., mean_failures: _Optional[float] = ..., failure_probabilities: _Optional[_Iterable[float]] = ...) -> None: ...

class DisappointmentRequest(_message.Message):
    __slots__ = ("life", "repair", "preventive", "mean_gap", "use", "skip_in_use", "interval", "deadlines")
    LIFE_FIELD_NUMBER: _ClassVar[int]
    REPAIR_FIELD_NUMBER: _ClassVar[int]
    PREVENTIVE_FIELD_NUMBER: _ClassVar[int]
    MEAN_GAP_FIELD_NUMBER: _ClassVar[int]
    USE_FIELD_NUMBER: _ClassVar[int]
    SKIP_IN_USE_FIELD_NUMBER: _ClassVar[int]
    INTERVAL_FIELD_NUMBER: _ClassVar[int]
    DEADLINES_FIELD_NUMBER: _ClassVar[int]
    life: _types_pb2.Distribution
    repair: _types_pb2.Distribution
    preventive: _types_pb2.Distribution
    mean_gap: float
    use: _types_pb2.Distribution
    skip_in_use: bool
    interval: float
    deadlines: _containers.RepeatedScalarFieldContainer[float]
    def __init__(self, life: _Optional[_Union[_types_pb2.Distribution, _Mapping]] = ..., repair: _Optional[_Union[_types_pb2.Distribution, _Mapping]] = ..., preventive: _Optional[_Union[_types_pb2.Distribution, _Mapping]] = ..., mean_gap: _Optional[float] = ..., use: _Optional[_Union[_types_pb2.Distribution, _Mapping]] = ..., skip_in_use: _Optional[bool] = ..., interval: _Optional[float] = ..., deadlines: _Optional[_Iterable[float]] = ...) -> None: ...

class Disappointment(_message.Message):
    __slots__ = ("interval", "mean", "run_to_failure", "unmaintained_mean", "probabilities")
    INTERVAL_FIELD_NUMBER: _ClassVar[int]
    MEAN_FIELD_NUMBER: _ClassVar[int]
    RUN_TO_FAILURE_FIELD_NUMBER: _ClassVar[int]
    UNMAINTAINED_MEAN_FIELD_NUMBER: _ClassVar[int]
    PROBABILITIES_FIELD_NUMBER: _ClassVar[int]
    interval: float
    mean: float
    run_to_failure: bool
    unmaintained_mean: float
    probabilities: _containers.RepeatedScalarFieldContainer[float]
    def __init__(self, interval: _Optional[float] = ..., mean: _Optional[float] = ..., run_to_failure: _Optional[bool] = ..., unmaintained_mean: _Optional[float] = ..., probabilities: _Optional[_Iterable[float]] = ...) -> None: ...

class QualityRequest(_message.Message):
    __slots__ = ("shift", "life_in_control", "life_out_of_control", "revenue_in_control", "revenue_out_of_control", "corrective", "preventive", "minimal", "step", "interval", "adjust_from")
    class Action(_message.Message):
        __slots__ = ("cost", "duration")
        COST_FIELD_NUMBER: _ClassVar[int]
        DURATION_FIELD_NUMBER: _ClassVar[int]
        cost: float
        duration: float
        def __init__(self, cost: _Optional[float] = ..., duration: _Optional[float] = ...) -> None: ...
    SHIFT_FIELD_NUMBER: _ClassVar[int]
    LIFE_IN_CONTROL_FIELD_NUMBER: _ClassVar[int]
    LIFE_OUT_OF_CONTROL_FIELD_NUMBER: _ClassVar[int]
    REVENUE_IN_CONTROL_FIELD_NUMBER: _ClassVar[int]
    REVENUE_OUT_OF_CONTROL_FIELD_NUMBER: _ClassVar[int]
    CORRECTIVE_FIELD_NUMBER: _ClassVar[int]
    PREVENTIVE_FIELD_NUMBER: _ClassVar[int]
    MINIMAL_FIELD_NUMBER: _ClassVar[int]
    STEP_FIELD_NUMBER: _ClassVar[int]
    INTERVAL_FIELD_NUMBER: _ClassVar[int]
    ADJUST_FROM_FIELD_NUMBER: _ClassVar[int]
    shift: _types_pb2.Distribution
    life_in_control: _types_pb2.Distribution
    life_out_of_control: _types_pb2.Distribution
    revenue_in_control: float
    revenue_out_of_control: float
    corrective: QualityRequest.Action
    preventive: QualityRequest.Action
    minimal: QualityRequest.Action
    step: float
    interval: float
    adjust_from: float
    def __init__(self, shift: _Optional[_Union[_types_pb2.Distribution, _Mapping]] = ..., life_in_control: _Optional[_Union[_types_pb2.Distribution, _Mapping]] = ..., life_out_of_control: _Optional[_Union[_types_pb2.Distribution, _Mapping]] = ..., revenue_in_control: _Optional[float] = ..., revenue_out_of_control: _Optional[float] = ..., corrective: _Optional[_Union[QualityRequest.Action, _Mapping]] = ..., preventive: _Optional[_Union[QualityRequest.Action, _Mapping]] = ..., minimal: _Optional[_Union[QualityRequest.Action, _Mapping]] = ..., step: _Optional[float] = ..., interval: _Optional[float] = ..., adjust_from: _Optional[float] = ...) -> None: ...

class Quality(_message.Message):
    __slots__ = ("profit_rate", "policy", "active", "passive", "general")
    class Policy(_message.Message):
        __slots__ = ("interval", "adjust_from", "profit_rate", "run_to_failure")
        INTERVAL_FIELD_NUMBER: _ClassVar[int]
        ADJUST_FROM_FIELD_NUMBER: _ClassVar[int]
        PROFIT_RATE_FIELD_NUMBER: _ClassVar[int]
        RUN_TO_FAILURE_FIELD_NUMBER: _ClassVar[int]
        interval: float
        adjust_from: float
        profit_rate: float
        run_to_failure: bool
        def __init__(self, interval: _Optional[float] = ..., adjust_from: _Optional[float] = ..., profit_rate: _Optional[float] = ..., run_to_failure: _Optional[bool] = ...) -> None: ...
    PROFIT_RATE_FIELD_NUMBER: _ClassVar[int]
    POLICY_FIELD_NUMBER: _ClassVar[int]
    ACTIVE_FIELD_NUMBER: _ClassVar[int]
    PASSIVE_FIELD_NUMBER: _ClassVar[int]
    GENERAL_FIELD_NUMBER: _ClassVar[int]
    profit_rate: float
    policy: str
    active: Quality.Policy
    passive: Quality.Policy
    general: Quality.Policy
    def __init__(self, profit_rate: _Optional[float] = ..., policy: _Optional[str] = ..., active: _Optional[_Union[Quality.Policy, _Mapping]] = ..., passive: _Optional[_Union[Quality.Policy, _Mapping]] = ..., general: _Optional[_Union[Quality.Policy, _Mapping]] = ...) -> None: ...

class LineRequest(_message.Message):
    __slots__ = ("assets", "need", "span", "uptimes", "runs", "seed")
    class Part(_message.Message):
        __slots__ = ("id", "life", "repair", "age", "minimal_repair")
        ID_FIELD_NUMBER: _ClassVar[int]
        LIFE_FIELD_NUMBER: _ClassVar[int]
        REPAIR_FIELD_NUMBER: _ClassVar[int]
        AGE_FIELD_NUMBER: _ClassVar[int]
        MINIMAL_REPAIR_FIELD_NUMBER: _ClassVar[int]
        id: str
        life: _types_pb2.Distribution
        repair: _types_pb2.Distribution
        age: float
        minimal_repair: bool
        def __init__(self, id: _Optional[str] = ..., life: _Optional[_Union[_types_pb2.Distribution, _Mapping]] = ..., repair: _Optional[_Union[_types_pb2.Distribution, _Mapping]] = ..., age: _Optional[float] = ..., minimal_repair: _Optional[bool] = ...) -> None: ...
    class Stop(_message.Message):
        __slots__ = ("start", "duration", "renews")
        START_FIELD_NUMBER: _ClassVar[int]
        DURATION_FIELD_NUMBER: _ClassVar[int]
        RENEWS_FIELD_NUMBER: _ClassVar[int]
        start: float
        duration: float
        renews: _containers.RepeatedScalarFieldContainer[str]
        def __init__(self, start: _Optional[float] = ..., duration: _Optional[float] = ..., renews: _Optional[_Iterable[str]] = ...) -> None: ...
    class Asset(_message.Message):
        __slots__ = ("id", "parts", "stops")
        ID_FIELD_NUMBER: _ClassVar[int]
        PARTS_FIELD_NUMBER: _ClassVar[int]
        STOPS_FIELD_NUMBER: _ClassVar[int]
        id: str
        parts: _containers.RepeatedCompositeFieldContainer[LineRequest.Part]
        stops: _containers.RepeatedCompositeFieldContainer[LineRequest.Stop]
        def __init__(self, id: _Optional[str] = ..., parts: _Optional[_Iterable[_Union[LineRequest.Part, _Mapping]]] = ..., stops: _Optional[_Iterable[_Union[LineRequest.Stop, _Mapping]]] = ...) -> None: ...
    ASSETS_FIELD_NUMBER: _ClassVar[int]
    NEED_FIELD_NUMBER: _ClassVar[int]
    SPAN_FIELD_NUMBER: _ClassVar[int]
    UPTIMES_FIELD_NUMBER: _ClassVar[int]
    RUNS_FIELD_NUMBER: _ClassVar[int]
    SEED_FIELD_NUMBER: _ClassVar[int]
    assets: _containers.RepeatedCompositeFieldContainer[LineRequest.Asset]
    need: int
    span: float
    uptimes: _containers.RepeatedScalarFieldContainer[float]
    runs: int
    seed: int
    def __init__(self, assets: _Optional[_Iterable[_Union[LineRequest.Asset, _Mapping]]] = ..., need: _Optional[int] = ..., span: _Optional[float] = ..., uptimes: _Optional[_Iterable[float]] = ..., runs: _Optional[int] = ..., seed: _Optional[int] = ...) -> None: ...

class LineAvailability(_message.Message):
    __slots__ = ("availability", "quantiles", "uptime_probabilities", "assets")
    class Estimate(_message.Message):
        __slots__ = ("value", "standard_error")
        VALUE_FIELD_NUMBER: _ClassVar[int]
        STANDARD_ERROR_FIELD_NUMBER: _ClassVar[int]
        value: float
        standard_error: float
        def __init__(self, value: _Optional[float] = ..., standard_error: _Optional[float] = ...) -> None: ...
    AVAILABILITY_FIELD_NUMBER: _ClassVar[int]
    QUANTILES_FIELD_NUMBER: _ClassVar[int]
    UPTIME_PROBABILITIES_FIELD_NUMBER: _ClassVar[int]
    ASSETS_FIELD_NUMBER: _ClassVar[int]
    availability: LineAvailability.Estimate
    quantiles: _containers.RepeatedScalarFieldContainer[float]
    uptime_probabilities: _containers.RepeatedCompositeFieldContainer[LineAvailability.Estimate]
    assets: _containers.RepeatedCompositeFieldContainer[LineAvailability.Estimate]
    def __init__(self, availability: _Optional[_Union[LineAvailability.Estimate, _Mapping]] = ..., quantiles: _Optional[_Iterable[float]] = ..., uptime_probabilities: _Optional[_Iterable[_Union[LineAvailability.Estimate, _Mapping]]] = ..., assets: _Optional[_Iterable[_Union[LineAvailability.Estimate, _Mapping]]] = ...) -> None: ...
