"""A shop: machines, jobs and the constraints on them. Every Instance is valid and immutable."""

import hashlib
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from functools import cached_property

from ihs.model import limits
from ihs.model.clock import Clock, how_long, when
from ihs.model.errors import InputError, counted, quoted
from ihs.model.history import History
from ihs.model.jobs import Job, Operation, OperationKey
from ihs.model.limits import MAX_HORIZON, check_count, check_size
from ihs.model.names import check_name, free_name, label
from ihs.model.pins import check_pins, is_fact
from ihs.model.real.changeovers import ChangeoverTimes
from ihs.model.real.horizon import check_dates, horizon_of
from ihs.model.real.working_time import WorkingTime
from ihs.model.rules import Changeover, Downtime, Overtime, Pin, Shift, holiday
from ihs.model.times import Time, exact_time, rounded

__all__ = [
    "Downtime", "Instance", "Job", "Operation", "OperationKey", "Pin", "check_name", "free_name",
    "label",
]  # fmt: skip

#: The fields that version 1 of the format does not have.
_LATER_FIELDS = ("removed", "clock", "shifts", "holidays", "changeovers", "overtime")
_LISTS = {
    "jobs": Job,
    "downtime": Downtime,
    "pins": Pin,
    "shifts": Shift,
    "changeovers": Changeover,
    "overtime": Overtime,
}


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
    clock: Clock | None = None
    #: A machine works in the shifts that name it. One in no shift works round the clock.
    shifts: Sequence[Shift] = ()
    #: No shift begins on these days.
    holidays: Sequence[date] = ()
    #: Of the rules that match, the last counts.
    changeovers: Sequence[Changeover] = ()
    overtime: Sequence[Overtime] = ()
    #: What its files hold and it does not, a sentence each. It stands beside every plan.
    left_out: Sequence[str] = field(default=(), compare=False)
    history: History = field(default_factory=History)

    def __post_init__(self) -> None:
        for name in ("machines", "removed", "holidays", "left_out", *_LISTS):
            object.__setattr__(self, name, tuple(getattr(self, name)))
        self._check_lists()
        object.__setattr__(self, "holidays", tuple(sorted(set(map(holiday, self.holidays)))))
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
        check_dates(self)
        check_pins(self)
        self._check_removed()
        if sum(max(op.values()) for _, _, op in self.operations()) > MAX_HORIZON:
            raise InputError(f"The times add up to over {MAX_HORIZON:,}: use a larger unit.")
        if self.clock or self.is_timed:
            _ = self.horizon  # refuses one that is too far off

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
    def extras(self) -> dict[str, object]:
        """All that it has beyond version 1 of the format. A plain shop has nothing."""
        extras = {name: getattr(self, name) for name in _LATER_FIELDS}
        extras["jobs"] = [(job.name, own) for job in self.jobs if (own := job.extras)]
        extras["pins"] = [p for p in self.pins if p.redo_time is not None or p.end is not None]
        return {name: value for name, value in extras.items() if value}

    @cached_property
    def is_timed(self) -> bool:
        """Whether shifts, changeovers or waits bear on when its operations run."""
        return bool(self.shifts or self.changeover_times.places or self.has_waits)

    @cached_property
    def has_waits(self) -> bool:
        return any(op.wait for job in self.jobs for op in job.operations)

    @property
    def has_due_dates(self) -> bool:
        return any(job.due is not None for job in self.jobs)

    @property
    def dated_clock(self) -> Clock | None:
        """Its clock, if that has a start."""
        return self.clock if self.clock and self.clock.start else None

    @cached_property
    def changeover_times(self) -> ChangeoverTimes:
        operations = (op for job in self.jobs for op in job.operations)
        return ChangeoverTimes(self.changeovers, operations if self.changeovers else ())

    @cached_property
    def working_time(self) -> WorkingTime:
        return WorkingTime(self, stopped=self.changeover_times.places)

    @cached_property
    def horizon(self) -> int:
        """In ticks. No schedule without needless waiting ends later."""
        return horizon_of(self)

    def end_of(self, machine: str, start: Time, work: Time) -> Time:
        """When this much work ends, with its pauses outside the machine's shifts."""
        if self.shifts and self.working_time.has_shifts(machine):
            return self.working_time.end(machine, start, work)
        return rounded(start + work)

    @cached_property
    def first_moment(self) -> Time:
        """Where its plans begin: at 0, or once jobs were retired, at the earliest work left."""
        if not self.history.jobs:
            return 0
        return min([self.now, *(pin.start for pin in self.pins if pin.start is not None)])

    def when(self, time: Time) -> str:
        return when(self.clock, time)

    def how_long(self, time: Time, is_work: bool = False) -> str:
        return how_long(self.clock, time, is_work)

    def label(self, job: str, number: int) -> str:
        """Name an operation in a message."""
        return label(job, number, self.operation(job, number).name)

    @cached_property
    def digest(self) -> str:
        """A fingerprint of everything but its name, what it leaves out and its history."""
        # Files of runs hold digests, so what a shop does not use must leave no trace.
        return self._digest(repr(self.extras) if self.extras else "")

    @cached_property
    def plain_digests(self) -> set[str]:
        """Those of the same shop without all that cannot bear on its makespan."""
        if not self.extras or self.is_timed or self.extras.keys() & {"removed", "pins"}:
            return set()
        return {self._digest("", has_dues) for has_dues in (True, False)}

    def _digest(self, extras: str, has_dues: bool = True) -> str:
        jobs = [
            (
                job.name,
                job.release,
                job.due if has_dues else None,
                [sorted(op.items()) for op in job.operations],
            )
            for job in self.jobs
        ]
        content = repr((self.machines, jobs, self.downtime, self.pins, self.now)) + extras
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
        named = [("Downtime", [period.machine for period in self.downtime])]
        named.append(("Overtime", [period.machine for period in self.overtime]))
        named += [(f"Shift {n}", [*(s.machines or ())]) for n, s in enumerate(self.shifts, 1)]
        for number, rule in enumerate(self.changeovers, 1):
            named.append((f"Changeover {number}", [*(rule.machines or ())]))
        for place, machines in named:
            for machine in machines:
                if machine not in known:
                    raise InputError(f"{place}: the shop has no machine {quoted(machine)}.")

    def _check_lists(self) -> None:
        for name, kind in _LISTS.items():
            for item in getattr(self, name):
                if not isinstance(item, kind):
                    raise InputError(f"'{name}' holds {quoted(item)}, which is no {kind.__name__}.")
        if not isinstance(self.clock, Clock | None):
            raise InputError(f"'clock' is {quoted(self.clock)}, which is no Clock.")
        for name in ("shifts", "holidays"):
            if getattr(self, name) and not self.dated_clock:
                raise InputError(f"'{name}' need a 'clock' with a 'start', the date of time 0.")
        check_count(len(self.shifts), limits.MAX_SHIFTS, "shifts")
        check_count(len(self.holidays), limits.MAX_HOLIDAYS, "holidays")
        check_count(len(self.overtime), limits.MAX_OVERTIME, "periods of overtime")
        rules = sum(len(rule.machines or [None]) for rule in self.changeovers)
        check_count(rules, limits.MAX_CHANGEOVERS, "changeover rules")

    def _check_removed(self) -> None:
        if unknown := set(self.removed) - set(self.machines):
            raise InputError(f"'removed': the shop has no machine {quoted(min(unknown))}.")
        past = {
            (pin.job, pin.operation, pin.machine)
            for pin in self.pins
            if (pin.start is not None and pin.start < self.now) or is_fact(self, pin)
        }
        for job, number, operation in self.operations() if self.removed else ():
            for machine in operation.keys() & self.removed:
                if (job.name, number, machine) not in past:
                    raise InputError(
                        f"{self.label(job.name, number)} names {quoted(machine)}, "
                        "which was taken away."
                    )


def _check_unique(names: Iterable[str], kind: str) -> None:
    for name, times in Counter(names).items():
        if times > 1:
            raise InputError(f"Two {kind} are called {quoted(name)}.")
