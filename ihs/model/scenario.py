"""A what-if: changes to a shop, and the moment from which it is planned again."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import ClassVar, TypeAlias

from ihs.model.instance import Job
from ihs.model.times import Time, exact_time


@dataclass(frozen=True)
class MachineDown:
    kind: ClassVar[str] = "downtime"
    machine: str
    start: Time
    end: Time

    def __str__(self) -> str:
        return f"{self.machine} is down from {self.start} to {self.end}"


@dataclass(frozen=True)
class RemoveMachine:
    kind: ClassVar[str] = "remove_machine"
    machine: str

    def __str__(self) -> str:
        return f"{self.machine} is taken away"


@dataclass(frozen=True)
class CopyMachine:
    kind: ClassVar[str] = "copy_machine"
    machine: str
    name: str

    def __str__(self) -> str:
        return f"{self.machine} gets a twin, {self.name}"


@dataclass(frozen=True)
class ScaleMachine:
    kind: ClassVar[str] = "scale_machine"
    machine: str
    factor: float

    def __str__(self) -> str:
        return f"{self.machine} takes {self.factor} times as long"


@dataclass(frozen=True)
class SetTime:
    kind: ClassVar[str] = "set_time"
    job: str
    operation: int
    machine: str
    time: Time

    def __str__(self) -> str:
        return f"{self.job}, operation {self.operation}, takes {self.time} on {self.machine}"


@dataclass(frozen=True)
class AddJob:
    kind: ClassVar[str] = "add_job"
    job: Job

    def __str__(self) -> str:
        return f"{self.job.name} comes in as a new job"


@dataclass(frozen=True)
class RemoveJob:
    kind: ClassVar[str] = "remove_job"
    job: str

    def __str__(self) -> str:
        return f"{self.job} is cancelled"


@dataclass(frozen=True)
class ReleaseJob:
    kind: ClassVar[str] = "release"
    job: str
    time: Time

    def __str__(self) -> str:
        return f"{self.job} cannot start before {self.time}"


@dataclass(frozen=True)
class PinOperation:
    kind: ClassVar[str] = "pin"
    job: str
    operation: int
    machine: str
    start: Time | None = None

    def __str__(self) -> str:
        when = "" if self.start is None else f" at {self.start}"
        return f"{self.job}, operation {self.operation}, is pinned to {self.machine}{when}"


Change: TypeAlias = (
    MachineDown
    | RemoveMachine
    | CopyMachine
    | ScaleMachine
    | SetTime
    | AddJob
    | RemoveJob
    | ReleaseJob
    | PinOperation
)


@dataclass(frozen=True, kw_only=True)
class Scenario:
    """The changes apply in order. With `now`, what started before then stays where it is."""

    name: str = "Scenario"
    now: Time | None = None
    changes: Sequence[Change] = ()

    def __post_init__(self) -> None:
        object.__setattr__(self, "changes", tuple(self.changes))
        if self.now is not None:
            object.__setattr__(self, "now", exact_time(self.now, "'now'"))
