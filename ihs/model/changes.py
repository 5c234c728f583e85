"""Apply a scenario to a shop and its baseline schedule, or say why that cannot be done."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from ihs.model import scenario as kinds
from ihs.model.checker import check
from ihs.model.errors import InputError, at, quoted
from ihs.model.instance import Downtime, Instance, Job, OperationKey, Pin, label
from ihs.model.scenario import Change, Scenario
from ihs.model.schedule import Schedule, Task
from ihs.model.times import Time, check_range, exact_time, rounded


class ChangedShop(NamedTuple):
    #: Work that had started is pinned in it, and `now` is set.
    instance: Instance
    #: Attempts that a breakdown cut off. Each is done again in full.
    lost: Sequence[Task]


def apply_scenario(instance: Instance, baseline: Schedule, scenario: Scenario) -> ChangedShop:
    if violations := check(instance, baseline):
        raise InputError(
            f"The baseline belongs to another shop, or is not feasible. {violations[0]}"
        )
    if scenario.now is not None and scenario.now < instance.now:
        raise InputError(
            f"'now' is {scenario.now}, but this shop's plan is fixed up to {instance.now}."
        )
    draft = _Draft(instance, baseline, scenario)
    places = [
        f"Change {number} ({change.kind}, {quoted(change)})"
        for number, change in enumerate(scenario.changes, 1)
    ]
    for place, change in zip(places, scenario.changes, strict=True):
        with at(place):
            draft.apply(change)
    try:
        return ChangedShop(draft.build(), draft.lost)
    except InputError as error:
        # Constraints may clash only for a while, so they are judged at the end. Blame the change
        # from which on they clash.
        draft, blamed = _Draft(instance, baseline, scenario), places[:1] or ["The scenario"]
        for number, change in enumerate(scenario.changes[:-1]):
            draft.apply(change)
            if draft.is_valid():
                blamed = [places[number + 1]]
        raise InputError(f"{blamed[0]}: {error}") from None


class _Draft:
    """A shop while it is being changed."""

    def __init__(self, instance: Instance, baseline: Schedule, scenario: Scenario) -> None:
        self._name = instance.name
        self._now = max(instance.now, scenario.now or 0)
        self._machines = list(instance.machines)
        self._removed: set[str] = set()
        self._jobs = {job.name: job for job in instance.jobs}
        self._times = {job.name: [dict(op) for op in job.operations] for job in instance.jobs}
        self._downtime = list(instance.downtime)
        self._pins = {(pin.job, pin.operation): pin for pin in instance.pins}
        self._newly_pinned: set[OperationKey] = set()
        self._started = {task.key: task for task in baseline if task.start < self._now}
        self.lost: list[Task] = []
        for task in list(self._started.values()):
            if task.end > self._now and (cut := self._interruption(task, scenario)) is not None:
                # An attempt that a coming breakdown would cut off is given up now.
                self.lost.append(task._replace(end=max(min(cut, self._now), task.start)))
                del self._started[task.key]
                self._pins.pop(task.key, None)

    def _interruption(self, task: Task, scenario: Scenario) -> Time | None:
        cuts = []
        for change in scenario.changes:
            match change:
                case kinds.RemoveMachine(task.machine):
                    cuts.append(self._now)
                case kinds.MachineDown(task.machine, start, end):
                    if start < task.end and end > task.start:
                        cuts.append(start)
        return min(cuts, default=None)

    def apply(self, change: Change) -> None:
        match change:
            case kinds.MachineDown(machine, start, end):
                self._add_downtime(Downtime(self._machine(machine), start, end))
            case kinds.RemoveMachine(machine):
                self._remove_machine(self._machine(machine))
            case kinds.CopyMachine(machine, name):
                self._copy_machine(self._machine(machine), name)
            case kinds.ScaleMachine(machine, factor):
                self._scale_machine(self._machine(machine), factor)
            case kinds.SetTime(job, number, machine, time):
                self._refuse_if_started(job, number)
                self._operation(job, number)[self._machine(machine)] = exact_time(time)
            case kinds.AddJob(job):
                self._add_job(job)
            case kinds.RemoveJob(job):
                self._refuse_if_started(job, 1)
                del self._jobs[job], self._times[job]
                self._pins = {key: pin for key, pin in self._pins.items() if pin.job != job}
            case kinds.ReleaseJob(job, time):
                if (first := self._started.get((job, 1))) is None or time > first.start:
                    self._refuse_if_started(job, 1)
                self._jobs[job] = replace(self._jobs[job], release=time)
            case kinds.PinOperation(job, number, machine, start):
                self._pin(Pin(job, number, self._machine(machine), start))

    def build(self) -> Instance:
        frozen = {key: Pin(*key, task.machine, task.start) for key, task in self._started.items()}
        # A machine that is taken away stays on the chart with the work that it has done.
        gone = self._removed - {task.machine for task in (*self._started.values(), *self.lost)}
        return Instance(
            name=self._name,
            machines=[machine for machine in self._machines if machine not in gone],
            jobs=[replace(job, operations=self._times[name]) for name, job in self._jobs.items()],
            downtime=[period for period in self._downtime if period.machine not in gone],
            pins=list((self._pins | frozen).values()),
            now=self._now,
        )

    def is_valid(self) -> bool:
        try:
            self.build()
        except InputError:
            return False
        return True

    def _machine(self, name: str) -> str:
        if name not in self._machines or name in self._removed:
            raise InputError(f"the shop has no machine {quoted(name)}.")
        return name

    def _operation(self, job: str, number: int) -> dict[str, Time]:
        if job not in self._times:
            raise InputError(f"the shop has no job {quoted(job)}.")
        if not 1 <= number <= len(self._times[job]):
            raise InputError(f"job {quoted(job)} has no operation {number}.")
        return self._times[job][number - 1]

    def _operations_on(self, machine: str) -> list[tuple[OperationKey, dict[str, Time]]]:
        """The operations that the machine can do, without those that it has already begun."""
        return [
            ((job, number), times)
            for job, operations in self._times.items()
            for number, times in enumerate(operations, 1)
            if machine in times
            and (
                (job, number) not in self._started or self._started[job, number].machine != machine
            )
        ]

    def _refuse_if_started(self, job: str, number: int) -> None:
        self._operation(job, number)
        if task := self._started.get((job, number)):
            state = "finished" if task.end <= self._now else "started"
            raise InputError(
                f"{label(job, number)} has {state} before now, {self._now}, and cannot be changed."
            )

    def _add_downtime(self, period: Downtime) -> None:
        for task in self._started.values():
            overlap = min(task.end, period.end) - max(task.start, period.start)
            if task.machine == period.machine and overlap > 0:
                self._refuse_if_started(*task.key)
        self._downtime.append(period)

    def _remove_machine(self, machine: str) -> None:
        self._removed.add(machine)
        for key, times in self._operations_on(machine):
            if len(times) == 1:
                raise InputError(f"{quoted(machine)} is the only machine for {label(*key)}.")
            del times[machine]

    def _copy_machine(self, machine: str, name: str) -> None:
        if name in self._machines:
            raise InputError(f"the shop already has a machine {quoted(name)}.")
        self._machines.insert(self._machines.index(machine) + 1, name)
        for _, times in self._operations_on(machine):
            times[name] = times[machine]

    def _scale_machine(self, machine: str, factor: float) -> None:
        if check_range(factor, "the factor") == 0:
            raise InputError("the factor must be above 0.")
        for _, times in self._operations_on(machine):
            if times[machine]:
                times[machine] = exact_time(rounded(times[machine] * factor) or 0.0001)

    def _add_job(self, job: Job) -> None:
        if job.name in self._jobs:
            raise InputError(f"the shop already has a job {quoted(job.name)}.")
        self._jobs[job.name] = job
        self._times[job.name] = [
            {self._machine(machine): time for machine, time in operation.items()}
            for operation in job.operations
        ]

    def _pin(self, pin: Pin) -> None:
        key = pin.job, pin.operation
        task = self._started.get(key)
        if task is None or pin.machine != task.machine or pin.start not in (None, task.start):
            self._refuse_if_started(*key)
            if pin.start is not None and pin.start < self._now:
                raise InputError(f"the start, {pin.start}, is before now, {self._now}.")
        if key in self._newly_pinned and self._pins.get(key, pin) != pin:
            raise InputError(f"it clashes with an earlier pin of {label(*key)}.")
        self._pins[key] = pin
        self._newly_pinned.add(key)
