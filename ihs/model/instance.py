"""A shop: machines, jobs and the constraints on them. Every Instance is valid and immutable."""

import hashlib
from collections import Counter
from collections.abc import Container, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import count
from types import MappingProxyType
from typing import Any, TypeAlias

from ihs.model.errors import InputError, at, counted, quoted
from ihs.model.limits import MAX_HORIZON, MAX_NAME_LENGTH, check_size
from ihs.model.times import Time, exact_time, rounded

#: The time that an operation takes on each machine that can do it.
Operation: TypeAlias = Mapping[str, Time]
#: A job's name and an operation's number, from 1.
OperationKey: TypeAlias = tuple[str, int]


def label(job: str, operation: int) -> str:
    """Name an operation in a message."""
    return f"job {quoted(job)}, operation {operation}"


def free_name(wanted: str, taken: Container[str]) -> str:
    """A name for a copy."""
    names = (f"{wanted[: MAX_NAME_LENGTH - 10]} ({number})" for number in count(2))
    return next(name for name in names if name not in taken)


def check_name(name: object, kind: str) -> None:
    if not isinstance(name, str) or not name.strip():
        raise InputError(f"a {kind} needs a name in text, not {quoted(name)}.")
    if len(name) > MAX_NAME_LENGTH:
        raise InputError(f"the {kind} name {quoted(name)} is over {MAX_NAME_LENGTH} characters.")
    if any(c < " " or "\ud800" <= c <= "\udfff" for c in name):
        raise InputError(f"the {kind} name {quoted(name)} holds a control character.")


@dataclass(frozen=True)
class Job:
    """A chain of operations, to be started no earlier than `release`."""

    name: str
    operations: Sequence[Operation]
    release: Time = 0
    due: Time | None = None

    def __post_init__(self) -> None:
        check_name(self.name, "job")
        operations = tuple(self._checked(n, op) for n, op in enumerate(self.operations, 1))
        object.__setattr__(self, "operations", operations)
        with at(f"Job {quoted(self.name)}"):
            if not operations:
                raise InputError("it has no operations.")
            object.__setattr__(self, "release", exact_time(self.release, "the release time"))
            if self.due is not None:
                object.__setattr__(self, "due", exact_time(self.due, "the due date"))

    def _checked(self, number: int, operation: Operation) -> Operation:
        try:
            if not isinstance(operation, Mapping):
                raise InputError("an operation must map machine names to times.")
            if not operation:
                raise InputError("no machine can do it.")
            return MappingProxyType({name: exact_time(time) for name, time in operation.items()})
        except InputError as error:
            raise InputError(f"Job {quoted(self.name)}, operation {number}: {error}") from None

    def __repr__(self) -> str:
        due = "" if self.due is None else f", due {self.due}"
        return f"<Job {quoted(self.name)}: {counted(len(self.operations), 'operation')}{due}>"

    def __reduce__(self) -> tuple[Any, ...]:
        # Read-only mappings cannot be pickled, and cluster workers are sent whole shops.
        return Job, (self.name, [dict(op) for op in self.operations], self.release, self.due)


@dataclass(frozen=True)
class Downtime:
    """A period in which a machine does no work."""

    machine: str
    start: Time
    end: Time

    def __post_init__(self) -> None:
        object.__setattr__(self, "start", exact_time(self.start, "the start"))
        object.__setattr__(self, "end", exact_time(self.end, "the end"))
        if self.end <= self.start:
            raise InputError(f"the period ends at {self.end}, not after its start, {self.start}.")


@dataclass(frozen=True)
class Pin:
    """An operation that must run on one machine and, if `start` is given, at one time."""

    job: str
    operation: int
    machine: str
    start: Time | None = None
    #: For work under way whose machine has since changed its pace: the time to do it again there.
    redo_time: Time | None = None

    def __post_init__(self) -> None:
        if self.redo_time is not None:
            object.__setattr__(self, "redo_time", exact_time(self.redo_time, "the time to redo it"))
        if self.start is not None:
            object.__setattr__(self, "start", exact_time(self.start, "the start", MAX_HORIZON))

    def __repr__(self) -> str:
        shown = (f"{k}={v!r}" for k, v in vars(self).items() if v is not None or k == "start")
        return f"Pin({', '.join(shown)})"


@dataclass(frozen=True, kw_only=True)
class Instance:
    """A flexible job shop. Nothing starts before `now`, unless it is pinned to a start."""

    machines: Sequence[str]
    jobs: Sequence[Job]
    name: str = field(default="shop", compare=False)
    downtime: Sequence[Downtime] = ()
    pins: Sequence[Pin] = ()
    now: Time = 0
    #: Machines that were taken away. They stay for the work that they had done.
    removed: Sequence[str] = ()

    def __post_init__(self) -> None:
        for name in ("machines", "jobs", "downtime", "pins", "removed"):
            object.__setattr__(self, name, tuple(getattr(self, name)))
        object.__setattr__(self, "now", exact_time(self.now, "now"))
        if not self.jobs:
            raise InputError("The shop has no jobs.")
        check_size(
            operations=self.operation_count, machines=len(self.machines), options=self.option_count
        )
        check_name(self.name, "shop")
        for machine in self.machines:
            check_name(machine, "machine")
        _check_unique(self.machines, "machines")
        _check_unique((job.name for job in self.jobs), "jobs")
        self._check_references()
        self._check_pins()
        self._check_removed()
        if sum(max(op.values()) for _, _, op in self.operations()) > MAX_HORIZON:
            raise InputError(f"The times add up to over {MAX_HORIZON:,}: use a larger unit.")

    def __repr__(self) -> str:
        return f"<Instance {quoted(self.name)}: {self.size}>"

    def operations(self) -> Iterator[tuple[Job, int, Operation]]:
        """Go through all operations in job order, each with its job and number."""
        for job in self.jobs:
            for number, operation in enumerate(job.operations, 1):
                yield job, number, operation

    @cached_property
    def operation_count(self) -> int:
        return sum(len(job.operations) for job in self.jobs)

    @cached_property
    def option_count(self) -> int:
        return sum(len(op) for job in self.jobs for op in job.operations)

    @property
    def machines_at_hand(self) -> list[str]:
        """The machines that still take work."""
        return [machine for machine in self.machines if machine not in self.removed]

    @property
    def flexibility(self) -> float:
        """The mean number of machines that can do an operation."""
        return self.option_count / self.operation_count

    @property
    def size(self) -> str:
        return (
            f"{counted(len(self.jobs), 'job')}, {counted(len(self.machines), 'machine')}, "
            f"{counted(self.operation_count, 'operation')}"
        )

    @cached_property
    def job_by_name(self) -> Mapping[str, Job]:
        return {job.name: job for job in self.jobs}

    @cached_property
    def digest(self) -> str:
        """A fingerprint of everything but the shop's name."""
        jobs = [
            (job.name, job.release, job.due, [sorted(op.items()) for op in job.operations])
            for job in self.jobs
        ]
        content = repr((self.machines, jobs, self.downtime, self.pins, self.now))
        # Files of runs hold digests, so what a shop does not use must leave no trace.
        if self.removed:
            content += repr(self.removed)
        return hashlib.sha256(content.encode()).hexdigest()

    def job(self, name: str) -> Job:
        if name not in self.job_by_name:
            raise InputError(f"the shop has no job {quoted(name)}.")
        return self.job_by_name[name]

    def operation(self, job: str, number: int) -> Operation:
        operations = self.job(job).operations
        if not 1 <= number <= len(operations):
            raise InputError(f"job {quoted(job)} has no operation {number}.")
        return operations[number - 1]

    def _check_references(self) -> None:
        known = set(self.machines)
        for job, number, operation in self.operations():
            if unknown := operation.keys() - known:
                raise InputError(
                    f"Job {quoted(job.name)}, operation {number}: "
                    f"the shop has no machine {quoted(min(unknown, key=str))}."
                )
        for period in self.downtime:
            if period.machine not in known:
                raise InputError(f"Downtime: the shop has no machine {quoted(period.machine)}.")

    def _check_removed(self) -> None:
        if unknown := set(self.removed) - set(self.machines):
            raise InputError(f"'removed': the shop has no machine {quoted(min(unknown))}.")
        past = {
            (pin.job, pin.operation, pin.machine)
            for pin in self.pins
            if pin.start is not None and pin.start < self.now
        }
        for job, number, operation in self.operations() if self.removed else ():
            for machine in operation.keys() & self.removed:
                if (job.name, number, machine) not in past:
                    raise InputError(
                        f"{label(job.name, number)} names {quoted(machine)}, which was taken away."
                    )

    def _check_pins(self) -> None:
        pins: dict[OperationKey, Pin] = {}
        for pin in self.pins:
            name = label(pin.job, pin.operation)
            if pin.machine not in self.operation(pin.job, pin.operation):
                raise InputError(f"{name} is pinned to {quoted(pin.machine)}, which cannot do it.")
            if pins.setdefault((pin.job, pin.operation), pin) is not pin:
                raise InputError(f"{name} is pinned twice, and the pins clash.")
        if pins:
            self._check_pins_keep_job_order(pins)
            self._check_pins_do_not_overlap()

    def _check_pins_keep_job_order(self, pins: Mapping[OperationKey, Pin]) -> None:
        for job in self.jobs:
            ready = job.release
            for number, operation in enumerate(job.operations, 1):
                pin = pins.get((job.name, number))
                time = operation[pin.machine] if pin else min(operation.values())
                if pin is None or pin.start is None:
                    ready = rounded(max(ready, self.now) + time)
                elif pin.start >= ready:
                    ready = rounded(pin.start + time)
                else:
                    raise InputError(
                        f"{label(job.name, number)} is pinned to start at {pin.start}, which "
                        f"clashes with the job's order: it cannot be ready before {ready}."
                    )

    def _check_pins_do_not_overlap(self) -> None:
        spans = [(d.machine, d.start, d.end, "") for d in self.downtime]
        for pin in self.pins:
            time = self.operation(pin.job, pin.operation)[pin.machine]
            if pin.start is not None and time > 0:
                name = label(pin.job, pin.operation)
                spans.append((pin.machine, pin.start, rounded(pin.start + time), name))
        latest: dict[str, tuple[Time, str]] = {}
        for machine, start, end, name in sorted(spans):
            busy_until, other = latest.get(machine, (0, ""))
            if start < busy_until and (name or other):
                clash = f"the pin of {other}" if name and other else "downtime"
                raise InputError(
                    f"the pin of {name or other} clashes with {clash} "
                    f"on {quoted(machine)} at {start}."
                )
            latest[machine] = max((busy_until, other), (end, name))


def _check_unique(names: Iterable[str], kind: str) -> None:
    for name, times in Counter(names).items():
        if times > 1:
            raise InputError(f"Two {kind} are called {quoted(name)}.")
