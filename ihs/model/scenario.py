"""A what-if: changes to a shop, and the moment from which it is planned again."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import ClassVar, TypeAlias

from ihs.model.clock import due_text, how_long, when
from ihs.model.errors import counted, listed
from ihs.model.instance import Instance, Job
from ihs.model.times import Time, exact_time

UNNAMED = "Scenario"
_MOST_TOLD = 2


class _Change(ABC):
    @abstractmethod
    def told(self, shop: Instance | None) -> str:
        """In words, with the shop's names, dates and units."""

    def __str__(self) -> str:
        return self.told(None)


def _when(shop: Instance | None, time: Time) -> str:
    return when(shop.clock if shop else None, time)


def _span(shop: Instance | None, start: Time, end: Time) -> str:
    return f"from {_when(shop, start)} to {_when(shop, end)}"


def _step(shop: Instance | None, job: str, number: int) -> str:
    own = shop.job_by_name.get(job) if shop else None
    name = own.operations[number - 1].name if own and 0 < number <= len(own.operations) else None
    return f"{job}, {name} (step {number})," if name else f"{job}, operation {number},"


@dataclass(frozen=True)
class MachineDown(_Change):
    kind: ClassVar[str] = "downtime"
    machine: str
    start: Time
    end: Time
    #: Reported work that it interrupts goes on afterwards, and is not done again.
    pauses_work: bool = False

    def told(self, shop: Instance | None) -> str:
        return f"{self.machine} is down {_span(shop, self.start, self.end)}"


@dataclass(frozen=True)
class RemoveMachine(_Change):
    kind: ClassVar[str] = "remove_machine"
    machine: str

    def told(self, shop: Instance | None) -> str:
        return f"{self.machine} is taken away"


@dataclass(frozen=True)
class CopyMachine(_Change):
    kind: ClassVar[str] = "copy_machine"
    machine: str
    name: str

    def told(self, shop: Instance | None) -> str:
        return f"{self.machine} gets a twin, {self.name}"


@dataclass(frozen=True)
class ScaleMachine(_Change):
    kind: ClassVar[str] = "scale_machine"
    machine: str
    factor: float

    def told(self, shop: Instance | None) -> str:
        return f"{self.machine} takes {self.factor} times as long"


@dataclass(frozen=True)
class SetTime(_Change):
    kind: ClassVar[str] = "set_time"
    job: str
    operation: int
    machine: str
    time: Time

    def told(self, shop: Instance | None) -> str:
        time = how_long(shop.clock if shop else None, self.time, is_work=True)
        return f"{_step(shop, self.job, self.operation)} takes {time} on {self.machine}"


@dataclass(frozen=True)
class AddJob(_Change):
    kind: ClassVar[str] = "add_job"
    job: Job

    def told(self, shop: Instance | None) -> str:
        time = self.job.due
        due = f", due {due_text(shop.clock, time)}" if shop and time is not None else ""
        return f"{self.job.name} comes in as a new {'order' if due else 'job'}{due}"


@dataclass(frozen=True)
class RemoveJob(_Change):
    kind: ClassVar[str] = "remove_job"
    job: str

    def told(self, shop: Instance | None) -> str:
        return f"{self.job} is cancelled"


@dataclass(frozen=True)
class ReleaseJob(_Change):
    kind: ClassVar[str] = "release"
    job: str
    time: Time

    def told(self, shop: Instance | None) -> str:
        return f"{self.job} cannot start before {_when(shop, self.time)}"


@dataclass(frozen=True)
class PinOperation(_Change):
    kind: ClassVar[str] = "pin"
    job: str
    operation: int
    machine: str
    start: Time | None = None

    def told(self, shop: Instance | None) -> str:
        at = "" if self.start is None else f" at {_when(shop, self.start)}"
        return f"{_step(shop, self.job, self.operation)} is pinned to {self.machine}{at}"


@dataclass(frozen=True)
class SetDue(_Change):
    kind: ClassVar[str] = "due"
    job: str
    time: Time

    def told(self, shop: Instance | None) -> str:
        return f"{self.job} is due at {due_text(shop.clock if shop else None, self.time)}"


@dataclass(frozen=True)
class SetWeight(_Change):
    kind: ClassVar[str] = "weight"
    job: str
    weight: float

    def told(self, shop: Instance | None) -> str:
        return f"{self.job} has the weight {self.weight}"


@dataclass(frozen=True)
class SetQuantity(_Change):
    kind: ClassVar[str] = "quantity"
    job: str
    quantity: float

    def told(self, shop: Instance | None) -> str:
        return f"{self.job} is for {self.quantity} pieces"


@dataclass(frozen=True)
class AddOvertime(_Change):
    kind: ClassVar[str] = "overtime"
    machine: str
    start: Time
    end: Time

    def told(self, shop: Instance | None) -> str:
        return f"{self.machine} works overtime {_span(shop, self.start, self.end)}"


@dataclass(frozen=True)
class ReportProgress(_Change):
    kind: ClassVar[str] = "progress"
    job: str
    operation: int
    machine: str
    start: Time
    end: Time
    #: A time that nobody gave yields to those that somebody did.
    start_is_estimated: bool = False
    end_is_estimated: bool = False

    def told(self, shop: Instance | None) -> str:
        start, end = (
            f"about {_when(shop, time)}" if is_estimated else _when(shop, time)
            for time, is_estimated in (
                (self.start, self.start_is_estimated),
                (self.end, self.end_is_estimated),
            )
        )
        step = _step(shop, self.job, self.operation)
        return f"{step} runs on {self.machine} from {start} to {end}"


@dataclass(frozen=True)
class NotStarted(_Change):
    kind: ClassVar[str] = "not_started"
    job: str
    operation: int

    def told(self, shop: Instance | None) -> str:
        return f"{_step(shop, self.job, self.operation)} has not begun"


@dataclass(frozen=True)
class Unpin(_Change):
    kind: ClassVar[str] = "unpin"
    job: str
    operation: int

    def told(self, shop: Instance | None) -> str:
        return f"{_step(shop, self.job, self.operation)} is no longer pinned"


@dataclass(frozen=True)
class RetireJobs(_Change):
    kind: ClassVar[str] = "retire"
    jobs: tuple[str, ...]

    def told(self, shop: Instance | None) -> str:
        verb = "moves" if len(self.jobs) == 1 else "move"
        count = counted(len(self.jobs), "finished order")
        return f"{count} {verb} to the history: {listed(self.jobs)}"


@dataclass(frozen=True)
class SetLeftOut(_Change):
    kind: ClassVar[str] = "left_out"
    sentences: tuple[str, ...]

    def told(self, shop: Instance | None) -> str:
        return f"Left out: {' '.join(self.sentences)}" if self.sentences else "Nothing is left out"


#: The kinds that version 1 of the format does not have.
LaterChange: TypeAlias = (
    SetDue | SetWeight | SetQuantity | AddOvertime | ReportProgress | NotStarted
)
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
    | Unpin
    | RetireJobs
    | SetLeftOut
)


def is_from_the_floor(change: Change, now: Time) -> bool:
    """Whether it tells what has happened, which overrules plans and pins."""
    if isinstance(change, MachineDown):
        return change.start < now
    return isinstance(change, ReportProgress | NotStarted)


@dataclass(frozen=True, kw_only=True)
class Scenario:
    """The changes apply in order. With `now`, what started before then stays where it is."""

    name: str = UNNAMED
    now: Time | None = None
    changes: Sequence[Change] = ()
    #: Work that the baseline starts within this time from now moves only as far as it must.
    keep: Time = 0

    def __post_init__(self) -> None:
        object.__setattr__(self, "changes", tuple(self.changes))
        object.__setattr__(self, "keep", exact_time(self.keep, "'keep'"))
        if self.now is not None:
            object.__setattr__(self, "now", exact_time(self.now, "'now'"))

    def told(self, shop: Instance) -> str:
        """What it changes, short enough for a name."""
        words = [change.told(shop) for change in self.changes[:_MOST_TOLD]] or ["No changes"]
        if (rest := len(self.changes) - _MOST_TOLD) > 0:
            words.append(counted(rest, "more change"))
        if self.now:
            words.append(f"now is {shop.when(self.now)}")
        if self.keep:
            words.append(f"work of the next {shop.how_long(self.keep, is_work=True)} is kept")
        return "; ".join(words)

    def named(self, shop: Instance) -> "Scenario":
        """One with no name of its own goes by its changes."""
        return replace(self, name=self.told(shop)) if self.name in ("", UNNAMED) else self
