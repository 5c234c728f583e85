"""Apply a scenario to a shop and its baseline schedule, or say why that cannot be done.

With the same `now`, a scenario applied to another's answer leaves the same shop as one scenario
with both lists of changes. So the changed shop holds all that a later change could need.
"""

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


def machines_with_lost_work(
    instance: Instance, baseline: Schedule, scenario: Scenario
) -> list[str]:
    """The changed shop's machines, and in their old places those that only lost an attempt."""
    draft = _Draft(instance, baseline, scenario)
    for change in scenario.changes:
        draft.apply(change)
    gone = draft.gone - {task.machine for task in draft.lost}
    return [machine for machine in draft.machines if machine not in gone]


class _Draft:
    """A shop while it is being changed."""

    def __init__(self, instance: Instance, baseline: Schedule, scenario: Scenario) -> None:
        self._name = instance.name
        self._now = max(instance.now, scenario.now or 0)
        self.machines = list(instance.machines)
        self._removed = set(instance.removed)
        #: Removed machines that leave the shop altogether, as they have nothing to show.
        self.gone: set[str] = set()
        self._jobs = {job.name: job for job in instance.jobs}
        self._times = {job.name: [dict(op) for op in job.operations] for job in instance.jobs}
        self._downtime = list(instance.downtime)
        self._pins = {(pin.job, pin.operation): pin for pin in instance.pins}
        self._started = {task.key: task for task in baseline if task.start < self._now}
        self.lost: list[Task] = []
        #: The lost attempts whose breakdown is still to come in the list of changes.
        self._doomed: dict[OperationKey, Task] = {}
        for task in [task for task in self._started.values() if task.end > self._now]:
            # Until `build`, work under way has the times that doing it again would take.
            if (pin := self._pins.get(task.key)) and pin.redo_time is not None:
                self._operation(*task.key)[task.machine] = pin.redo_time
            cuts = [cut for c in scenario.changes if (cut := self._cut(task, c)) is not None]
            if cuts:
                # An attempt that a coming breakdown would cut off is given up now.
                self.lost.append(task._replace(end=max(min(*cuts, self._now), task.start)))
                self._doomed[task.key] = self._started.pop(task.key)
                self._pins.pop(task.key, None)

    def _cut(self, task: Task, change: Change) -> Time | None:
        """When a change interrupts work that is under way, if it does."""
        match change:
            case kinds.RemoveMachine(task.machine):
                return self._now
            case kinds.MachineDown(task.machine, start, end) if (
                start < task.end and end > task.start
            ):
                return start
        return None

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
        self._doomed = {k: t for k, t in self._doomed.items() if self._cut(t, change) is None}

    def build(self) -> Instance:
        pins, times = dict(self._pins), {job: list(own) for job, own in self._times.items()}
        for (job, number), task in self._started.items():
            own, taken = times[job][number - 1], rounded(task.end - task.start)
            redo_time = own[task.machine] if own[task.machine] != taken else None
            pins[task.key] = Pin(job, number, task.machine, task.start, redo_time)
            times[job][number - 1] = own | {task.machine: taken}
        machines = [machine for machine in self.machines if machine not in self.gone]
        place = {job: index for index, job in enumerate(self._jobs)}
        return Instance(
            name=self._name,
            machines=machines,
            jobs=[replace(job, operations=times[name]) for name, job in self._jobs.items()],
            downtime=self._downtime,
            pins=sorted(pins.values(), key=lambda pin: (place[pin.job], pin.operation)),
            now=self._now,
            removed=[machine for machine in machines if machine in self._removed],
        )

    def is_valid(self) -> bool:
        try:
            self.build()
        except InputError:
            return False
        return True

    def _machine(self, name: str) -> str:
        if name in self._removed:
            raise InputError(f"the shop has no machine {quoted(name)} any more: it was taken away.")
        if name not in self.machines:
            raise InputError(f"the shop has no machine {quoted(name)}.")
        return name

    def _operation(self, job: str, number: int) -> dict[str, Time]:
        if job not in self._times:
            raise InputError(f"the shop has no job {quoted(job)}.")
        if not 1 <= number <= len(self._times[job]):
            raise InputError(f"job {quoted(job)} has no operation {number}.")
        return self._times[job][number - 1]

    def _operations_on(self, machine: str) -> list[tuple[OperationKey, dict[str, Time]]]:
        """The operations that the machine can do, without those that it has finished."""
        done = {k for k, t in self._started.items() if t.machine == machine and t.end <= self._now}
        return [
            ((job, number), times)
            for job, operations in self._times.items()
            for number, times in enumerate(operations, 1)
            if machine in times and (job, number) not in done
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
        # A machine that is taken away stays on the chart with the work that it has done.
        if all(t.machine != machine for t in (*self._started.values(), *self._doomed.values())):
            self.gone.add(machine)
            self._downtime = [period for period in self._downtime if period.machine != machine]
        for key, times in self._operations_on(machine):
            if len(times) == 1:
                raise InputError(f"{quoted(machine)} is the only machine for {label(*key)}.")
            del times[machine]

    def _copy_machine(self, machine: str, name: str) -> None:
        if name in self.gone:
            self.machines.remove(name)
            self.gone.remove(name)
            self._removed.remove(name)
        if name in self.machines:
            raise InputError(f"the shop already has a machine {quoted(name)}.")
        self.machines.insert(self.machines.index(machine) + 1, name)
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
        task = self._started.get(key) or self._doomed.get(key)
        if task and pin.machine == task.machine and pin.start in (None, task.start):
            return  # that is how it runs
        self._refuse_if_started(*key)
        if pin.start is not None and pin.start < self._now:
            raise InputError(f"the start, {pin.start}, is before now, {self._now}.")
        self._pins[key] = pin
