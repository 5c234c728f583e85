"""A what-if: changes to a shop, and the moment from which it is planned again."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from typing import ClassVar, TypeAlias

from ihs.model.clock import Clock, how_long, when
from ihs.model.instance import Job
from ihs.model.times import Time, exact_time


class _Change(ABC):
    @abstractmethod
    def told(self, clock: Clock | None) -> str:
        """In words, with the clock's dates and units."""

    def __str__(self) -> str:
        return self.told(None)


def _span(clock: Clock | None, start: Time, end: Time) -> str:
    return f"from {when(clock, start)} to {when(clock, end)}"


@dataclass(frozen=True)
class MachineDown(_Change):
    kind: ClassVar[str] = "downtime"
    machine: str
    start: Time
    end: Time

    def told(self, clock: Clock | None) -> str:
        return f"{self.machine} is down {_span(clock, self.start, self.end)}"


@dataclass(frozen=True)
class RemoveMachine(_Change):
    kind: ClassVar[str] = "remove_machine"
    machine: str

    def told(self, clock: Clock | None) -> str:
        return f"{self.machine} is taken away"


@dataclass(frozen=True)
class CopyMachine(_Change):
    kind: ClassVar[str] = "copy_machine"
    machine: str
    name: str

    def told(self, clock: Clock | None) -> str:
        return f"{self.machine} gets a twin, {self.name}"


@dataclass(frozen=True)
class ScaleMachine(_Change):
    kind: ClassVar[str] = "scale_machine"
    machine: str
    factor: float

    def told(self, clock: Clock | None) -> str:
        return f"{self.machine} takes {self.factor} times as long"


@dataclass(frozen=True)
class SetTime(_Change):
    kind: ClassVar[str] = "set_time"
    job: str
    operation: int
    machine: str
    time: Time

    def told(self, clock: Clock | None) -> str:
        time = how_long(clock, self.time, is_work=True)
        return f"{self.job}, operation {self.operation}, takes {time} on {self.machine}"


@dataclass(frozen=True)
class AddJob(_Change):
    kind: ClassVar[str] = "add_job"
    job: Job

    def told(self, clock: Clock | None) -> str:
        return f"{self.job.name} comes in as a new job"


@dataclass(frozen=True)
class RemoveJob(_Change):
    kind: ClassVar[str] = "remove_job"
    job: str

    def told(self, clock: Clock | None) -> str:
        return f"{self.job} is cancelled"


@dataclass(frozen=True)
class ReleaseJob(_Change):
    kind: ClassVar[str] = "release"
    job: str
    time: Time

    def told(self, clock: Clock | None) -> str:
        return f"{self.job} cannot start before {when(clock, self.time)}"


@dataclass(frozen=True)
class PinOperation(_Change):
    kind: ClassVar[str] = "pin"
    job: str
    operation: int
    machine: str
    start: Time | None = None

    def told(self, clock: Clock | None) -> str:
        at = "" if self.start is None else f" at {when(clock, self.start)}"
        return f"{self.job}, operation {self.operation}, is pinned to {self.machine}{at}"


@dataclass(frozen=True)
class SetDue(_Change):
    kind: ClassVar[str] = "due"
    job: str
    time: Time

    def told(self, clock: Clock | None) -> str:
        return f"{self.job} is due at {when(clock, self.time)}"


@dataclass(frozen=True)
class SetWeight(_Change):
    kind: ClassVar[str] = "weight"
    job: str
    weight: float

    def told(self, clock: Clock | None) -> str:
        return f"{self.job} has the weight {self.weight}"


@dataclass(frozen=True)
class SetQuantity(_Change):
    kind: ClassVar[str] = "quantity"
    job: str
    quantity: float

    def told(self, clock: Clock | None) -> str:
        return f"{self.job} is for {self.quantity} pieces"


@dataclass(frozen=True)
class AddOvertime(_Change):
    kind: ClassVar[str] = "overtime"
    machine: str
    start: Time
    end: Time

    def told(self, clock: Clock | None) -> str:
        return f"{self.machine} works overtime {_span(clock, self.start, self.end)}"


@dataclass(frozen=True)
class ReportProgress(_Change):
    kind: ClassVar[str] = "progress"
    job: str
    operation: int
    machine: str
    start: Time
    end: Time

    def told(self, clock: Clock | None) -> str:
        span = _span(clock, self.start, self.end)
        return f"{self.job}, operation {self.operation}, runs on {self.machine} {span}"


#: The kinds that version 1 of the format does not have.
LaterChange: TypeAlias = SetDue | SetWeight | SetQuantity | AddOvertime | ReportProgress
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
    | LaterChange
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
