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

class PreventiveCost(_message.Message):
    __slots__ = ("constant", "decaying", "on_off", "markov", "timetable")
    class Decaying(_message.Message):
        __slots__ = ("floor", "extra", "rate")
        FLOOR_FIELD_NUMBER: _ClassVar[int]
        EXTRA_FIELD_NUMBER: _ClassVar[int]
        RATE_FIELD_NUMBER: _ClassVar[int]
        floor: float
        extra: float
        rate: float
        def __init__(self, floor: _Optional[float] = ..., extra: _Optional[float] = ..., rate: _Optional[float] = ...) -> None: ...
    class OnOff(_message.Message):
        __slots__ = ("duration", "mean_on", "mean_off")
        DURATION_FIELD_NUMBER: _ClassVar[int]
        MEAN_ON_FIELD_NUMBER: _ClassVar[int]
        MEAN_OFF_FIELD_NUMBER: _ClassVar[int]
        duration: float
        mean_on: float
        mean_off: float
        def __init__(self, duration: _Optional[float] = ..., mean_on: _Optional[float] = ..., mean_off: _Optional[float] = ...) -> None: ...
    class Markov(_message.Message):
        __slots__ = ("states", "transitions")
        class State(_message.Message):
            __slots__ = ("id", "cost", "extra_failure_cost")
            ID_FIELD_NUMBER: _ClassVar[int]
            COST_FIELD_NUMBER: _ClassVar[int]
            EXTRA_FAILURE_COST_FIELD_NUMBER: _ClassVar[int]
            id: str
            cost: float
            extra_failure_cost: float
            def __init__(self, id: _Optional[str] = ..., cost: _Optional[float] = ..., extra_failure_cost: _Optional[float] = ...) -> None: ...
        class Transition(_message.Message):
            __slots__ = ("source", "target", "rate")
            SOURCE_FIELD_NUMBER: _ClassVar[int]
            TARGET_FIELD_NUMBER: _ClassVar[int]
            RATE_FIELD_NUMBER: _ClassVar[int]
            source: str
            target: str
            rate: float
            def __init__(self, source: _Optional[str] = ..., target: _Optional[str] = ..., rate: _Optional[float] = ...) -> None: ...
        STATES_FIELD_NUMBER: _ClassVar[int]
        TRANSITIONS_FIELD_NUMBER: _ClassVar[int]
        states: _containers.RepeatedCompositeFieldContainer[PreventiveCost.Markov.State]
        transitions: _containers.RepeatedCompositeFieldContainer[PreventiveCost.Markov.Transition]
        def __init__(self, states: _Optional[_Iterable[_Union[PreventiveCost.Markov.State, _Mapping]]] = ..., transitions: _Optional[_Iterable[_Union[PreventiveCost.Markov.Transition, _Mapping]]] = ...) -> None: ...
    class Timetable(_message.Message):
        __slots__ = ("gaps", "period", "duration", "floor", "downtime_cost")
        class Pause(_message.Message):
            __slots__ = ("start", "end")
            START_FIELD_NUMBER: _ClassVar[int]
            END_FIELD_NUMBER: _ClassVar[int]
            start: float
            end: float
            def __init__(self, start: _Optional[float] = ..., end: _Optional[float] = ...) -> None: ...
        GAPS_FIELD_NUMBER: _ClassVar[int]
        PERIOD_FIELD_NUMBER: _ClassVar[int]
        DURATION_FIELD_NUMBER: _ClassVar[int]
        FLOOR_FIELD_NUMBER: _ClassVar[int]
        DOWNTIME_COST_FIELD_NUMBER: _ClassVar[int]
        gaps: _containers.RepeatedCompositeFieldContainer[PreventiveCost.Timetable.Pause]
        period: float
        duration: float
        floor: float
        downtime_cost: float
        def __init__(self, gaps: _Optional[_Iterable[_Union[PreventiveCost.Timetable.Pause, _Mapping]]] = ..., period: _Optional[float] = ..., duration: _Optional[float] = ..., floor: _Optional[float] = ..., downtime_cost: _Optional[float] = ...) -> None: ...
    CONSTANT_FIELD_NUMBER: _ClassVar[int]
    DECAYING_FIELD_NUMBER: _ClassVar[int]
    ON_OFF_FIELD_NUMBER: _ClassVar[int]
    MARKOV_FIELD_NUMBER: _ClassVar[int]
    TIMETABLE_FIELD_NUMBER: _ClassVar[int]
    constant: float
    decaying: PreventiveCost.Decaying
    on_off: PreventiveCost.OnOff
    markov: PreventiveCost.Markov
    timetable: PreventiveCost.Timetable
    def __init__(self, constant: _Optional[float] = ..., decaying: _Optional[_Union[PreventiveCost.Decaying, _Mapping]] = ..., on_off: _Optional[_Union[PreventiveCost.OnOff, _Mapping]] = ..., markov: _Optional[_Union[PreventiveCost.Markov, _Mapping]] = ..., timetable: _Optional[_Union[PreventiveCost.Timetable, _Mapping]] = ...) -> None: ...

class WindowRequest(_message.Message):
    __slots__ = ("life", "failure_cost", "preventive_cost", "block")
    LIFE_FIELD_NUMBER: _ClassVar[int]
    FAILURE_COST_FIELD_NUMBER: _ClassVar[int]
    PREVENTIVE_COST_FIELD_NUMBER: _ClassVar[int]
    BLOCK_FIELD_NUMBER: _ClassVar[int]
    life: _types_pb2.Distribution
    failure_cost: float
    preventive_cost: PreventiveCost
    block: bool
    def __init__(self, life: _Optional[_Union[_types_pb2.Distribution, _Mapping]] = ..., failure_cost: _Optional[float] = ..., preventive_cost: _Optional[_Union[PreventiveCost, _Mapping]] = ..., block: _Optional[bool] = ...) -> None: ...

class WindowAnswer(_message.Message):
    __slots__ = ("release", "width", "cost_rate", "run_to_failure", "age_policy")
    class AgePolicy(_message.Message):
        __slots__ = ("interval", "cost_rate", "run_to_failure")
        INTERVAL_FIELD_NUMBER: _ClassVar[int]
        COST_RATE_FIELD_NUMBER: _ClassVar[int]
        RUN_TO_FAILURE_FIELD_NUMBER: _ClassVar[int]
        interval: float
        cost_rate: float
        run_to_failure: bool
        def __init__(self, interval: _Optional[float] = ..., cost_rate: _Optional[float] = ..., run_to_failure: _Optional[bool] = ...) -> None: ...
    RELEASE_FIELD_NUMBER: _ClassVar[int]
    WIDTH_FIELD_NUMBER: _ClassVar[int]
    COST_RATE_FIELD_NUMBER: _ClassVar[int]
    RUN_TO_FAILURE_FIELD_NUMBER: _ClassVar[int]
    AGE_POLICY_FIELD_NUMBER: _ClassVar[int]
    release: float
    width: float
    cost_rate: float
    run_to_failure: bool
    age_policy: WindowAnswer.AgePolicy
    def __init__(self, release: _Optional[float] = ..., width: _Optional[float] = ..., cost_rate: _Optional[float] = ..., run_to_failure: _Optional[bool] = ..., age_policy: _Optional[_Union[WindowAnswer.AgePolicy, _Mapping]] = ...) -> None: ...

class FleetRequest(_message.Message):
    __slots__ = ("windows",)
    WINDOWS_FIELD_NUMBER: _ClassVar[int]
    windows: _containers.RepeatedCompositeFieldContainer[WindowRequest]
    def __init__(self, windows: _Optional[_Iterable[_Union[WindowRequest, _Mapping]]] = ...) -> None: ...

class FleetAnswer(_message.Message):
    __slots__ = ("windows",)
    WINDOWS_FIELD_NUMBER: _ClassVar[int]
    windows: _containers.RepeatedCompositeFieldContainer[WindowAnswer]
    def __init__(self, windows: _Optional[_Iterable[_Union[WindowAnswer, _Mapping]]] = ...) -> None: ...

class Window(_message.Message):
    __slots__ = ("id", "asset", "jobs", "release", "due", "target", "reason")
    ID_FIELD_NUMBER: _ClassVar[int]
    ASSET_FIELD_NUMBER: _ClassVar[int]
    JOBS_FIELD_NUMBER: _ClassVar[int]
    RELEASE_FIELD_NUMBER: _ClassVar[int]
    DUE_FIELD_NUMBER: _ClassVar[int]
    TARGET_FIELD_NUMBER: _ClassVar[int]
    REASON_FIELD_NUMBER: _ClassVar[int]
    id: str
    asset: str
    jobs: _containers.RepeatedScalarFieldContainer[str]
    release: _timestamp_pb2.Timestamp
    due: _timestamp_pb2.Timestamp
    target: _timestamp_pb2.Timestamp
    reason: str
    def __init__(self, id: _Optional[str] = ..., asset: _Optional[str] = ..., jobs: _Optional[_Iterable[str]] = ..., release: _Optional[_Union[datetime.datetime, _timestamp_pb2.Timestamp, _Mapping]] = ..., due: _Optional[_Union[datetime.datetime, _timestamp_pb2.Timestamp, _Mapping]] = ..., target: _Optional[_Union[datetime.datetime, _timestamp_pb2.Timestamp, _Mapping]] = ..., reason: _Optional[str] = ...) -> None: ...

class DefectOutlook(_message.Message):
    __slots__ = ("defects_per_week", "late_per_week", "mean_wait_hours", "released_hours", "unreleased_hours", "overloaded")
    DEFECTS_PER_WEEK_FIELD_NUMBER: _ClassVar[int]
    LATE_PER_WEEK_FIELD_NUMBER: _ClassVar[int]
    MEAN_WAIT_HOURS_FIELD_NUMBER: _ClassVar[int]
    RELEASED_HOURS_FIELD_NUMBER: _ClassVar[int]
    UNRELEASED_HOURS_FIELD_NUMBER: _ClassVar[int]
    OVERLOADED_FIELD_NUMBER: _ClassVar[int]
    defects_per_week: float
    late_per_week: float
    mean_wait_hours: float
    released_hours: float
    unreleased_hours: float
    overloaded: bool
    def __init__(self, defects_per_week: _Optional[float] = ..., late_per_week: _Optional[float] = ..., mean_wait_hours: _Optional[float] = ..., released_hours: _Optional[float] = ..., unreleased_hours: _Optional[float] = ..., overloaded: _Optional[bool] = ...) -> None: ...

class Windows(_message.Message):
    __slots__ = ("plant", "asset", "at", "position", "alerts", "warnings", "error", "windows", "upcoming", "cadences", "defects", "cycle", "defect_outlook")
    class Wear(_message.Message):
        __slots__ = ("unit", "release_age", "target_age", "due_age", "ages", "prices")
        UNIT_FIELD_NUMBER: _ClassVar[int]
        RELEASE_AGE_FIELD_NUMBER: _ClassVar[int]
        TARGET_AGE_FIELD_NUMBER: _ClassVar[int]
        DUE_AGE_FIELD_NUMBER: _ClassVar[int]
        AGES_FIELD_NUMBER: _ClassVar[int]
        PRICES_FIELD_NUMBER: _ClassVar[int]
        unit: str
        release_age: float
        target_age: float
        due_age: float
        ages: _containers.RepeatedScalarFieldContainer[float]
        prices: _containers.RepeatedScalarFieldContainer[float]
        def __init__(self, unit: _Optional[str] = ..., release_age: _Optional[float] = ..., target_age: _Optional[float] = ..., due_age: _Optional[float] = ..., ages: _Optional[_Iterable[float]] = ..., prices: _Optional[_Iterable[float]] = ...) -> None: ...
    class Cadence(_message.Message):
        __slots__ = ("job", "share", "release_share", "wear", "multiple")
        JOB_FIELD_NUMBER: _ClassVar[int]
        SHARE_FIELD_NUMBER: _ClassVar[int]
        RELEASE_SHARE_FIELD_NUMBER: _ClassVar[int]
        WEAR_FIELD_NUMBER: _ClassVar[int]
        MULTIPLE_FIELD_NUMBER: _ClassVar[int]
        job: str
        share: float
        release_share: float
        wear: Windows.Wear
        multiple: int
        def __init__(self, job: _Optional[str] = ..., share: _Optional[float] = ..., release_share: _Optional[float] = ..., wear: _Optional[_Union[Windows.Wear, _Mapping]] = ..., multiple: _Optional[int] = ...) -> None: ...
    class Cycle(_message.Message):
        __slots__ = ("base_days", "cost_rate", "lower_bound", "anchor")
        BASE_DAYS_FIELD_NUMBER: _ClassVar[int]
        COST_RATE_FIELD_NUMBER: _ClassVar[int]
        LOWER_BOUND_FIELD_NUMBER: _ClassVar[int]
        ANCHOR_FIELD_NUMBER: _ClassVar[int]
        base_days: float
        cost_rate: float
        lower_bound: float
        anchor: _timestamp_pb2.Timestamp
        def __init__(self, base_days: _Optional[float] = ..., cost_rate: _Optional[float] = ..., lower_bound: _Optional[float] = ..., anchor: _Optional[_Union[datetime.datetime, _timestamp_pb2.Timestamp, _Mapping]] = ...) -> None: ...
    PLANT_FIELD_NUMBER: _ClassVar[int]
    ASSET_FIELD_NUMBER: _ClassVar[int]
    AT_FIELD_NUMBER: _ClassVar[int]
    POSITION_FIELD_NUMBER: _ClassVar[int]
    ALERTS_FIELD_NUMBER: _ClassVar[int]
    WARNINGS_FIELD_NUMBER: _ClassVar[int]
    ERROR_FIELD_NUMBER: _ClassVar[int]
    WINDOWS_FIELD_NUMBER: _ClassVar[int]
    UPCOMING_FIELD_NUMBER: _ClassVar[int]
    CADENCES_FIELD_NUMBER: _ClassVar[int]
    DEFECTS_FIELD_NUMBER: _ClassVar[int]
    CYCLE_FIELD_NUMBER: _ClassVar[int]
    DEFECT_OUTLOOK_FIELD_NUMBER: _ClassVar[int]
    plant: str
    asset: str
    at: _timestamp_pb2.Timestamp
    position: int
    alerts: _containers.RepeatedCompositeFieldContainer[_types_pb2.Alert]
    warnings: _containers.RepeatedScalarFieldContainer[str]
    error: str
    windows: _containers.RepeatedCompositeFieldContainer[Window]
    upcoming: _containers.RepeatedCompositeFieldContainer[Window]
    cadences: _containers.RepeatedCompositeFieldContainer[Windows.Cadence]
    defects: _containers.RepeatedCompositeFieldContainer[_plant_pb2.Defect]
    cycle: Windows.Cycle
    defect_outlook: DefectOutlook
    def __init__(self, plant: _Optional[str] = ..., asset: _Optional[str] = ..., at: _Optional[_Union[datetime.datetime, _timestamp_pb2.Timestamp, _Mapping]] = ..., position: _Optional[int] = ..., alerts: _Optional[_Iterable[_Union[_types_pb2.Alert, _Mapping]]] = ..., warnings: _Optional[_Iterable[str]] = ..., error: _Optional[str] = ..., windows: _Optional[_Iterable[_Union[Window, _Mapping]]] = ..., upcoming: _Optional[_Iterable[_Union[Window, _Mapping]]] = ..., cadences: _Optional[_Iterable[_Union[Windows.Cadence, _Mapping]]] = ..., defects: _Optional[_Iterable[_Union[_plant_pb2.Defect, _Mapping]]] = ..., cycle: _Optional[_Union[Windows.Cycle, _Mapping]] = ..., defect_outlook: _Optional[_Union[DefectOutlook, _Mapping]] = ...) -> None: ...

class WindowsUpdate(_message.Message):
    __slots__ = ("cursor", "result")
    CURSOR_FIELD_NUMBER: _ClassVar[int]
    RESULT_FIELD_NUMBER: _ClassVar[int]
    cursor: int
    result: Windows
    def __init__(self, cursor: _Optional[int] = ..., result: _Optional[_Union[Windows, _Mapping]] = ...) -> None: ...
