"""A shop while a scenario changes it."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

from ihs.model import scenario as kinds
from ihs.model.errors import InputError, quoted
from ihs.model.instance import Instance, Job, Operation, OperationKey, label
from ihs.model.jobs import CANCELLED
from ihs.model.past import Past
from ihs.model.rules import Downtime, Overtime, Pin, with_machine_renamed
from ihs.model.schedule import Schedule
from ihs.model.times import Time, check_range, exact_time, scaled


class Draft:
    """Until `build`, work that has begun has the times that doing it again would take."""

    def __init__(self, instance: Instance, baseline: Schedule, scenario: kinds.Scenario) -> None:
        self._instance = instance
        self._now = max(instance.now, scenario.now or 0)
        self.machines = list(instance.machines)
        self._removed = set(instance.removed)
        #: Removed machines that leave the shop altogether, as they have nothing to show.
        self.gone: set[str] = set()
        self._jobs = {job.name: job for job in instance.jobs}
        self._cancelled = {job.name for job in instance.jobs if job.is_cancelled}
        self._operations = {job.name: list(job.operations) for job in instance.jobs}
        self._downtime, self._overtime = list(instance.downtime), list(instance.overtime)
        self._shifts, self._changeovers = list(instance.shifts), list(instance.changeovers)
        self._past = Past(instance, baseline, self._now)
        self._pins: dict[OperationKey, Pin] = {}
        for pin in instance.pins:
            key = pin.job, pin.operation
            if key not in self._past.started:
                self._pins[key] = pin
            elif pin.redo_time is not None:
                self._set_time(key, pin.machine, pin.redo_time)
        # Work that a later breakdown cuts off may already be changed.
        self._foreseen = Past(instance, baseline, self._now)
        for change in scenario.changes:
            with suppress(InputError):
                self._foreseen.apply(change)
        self.lost = self._foreseen.lost

    def apply(self, change: kinds.Change) -> None:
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
                self._set_time((job, number), self._machine(machine), time)
            case kinds.AddJob(job):
                self._add_job(job)
            case kinds.RemoveJob(job):
                self._cancelled.add(self._job(job).name)
            case kinds.ReleaseJob(job, time):
                if (first := self._past.started.get((job, 1))) is None or time > first.start:
                    self._refuse_if_started(job, 1)
                self._jobs[job] = replace(self._jobs[job], release=time)
            case kinds.PinOperation(job, number, machine, start):
                self._pin(Pin(job, number, self._machine(machine), start))
            case kinds.SetDue(job, time):
                self._jobs[job] = replace(self._job(job), due=time)
            case kinds.SetWeight(job, weight):
                self._jobs[job] = replace(self._job(job), weight=weight)
            case kinds.SetQuantity(job, quantity):
                self._set_quantity(self._job(job), exact_time(quantity, "the quantity"))
            case kinds.AddOvertime(machine, start, end):
                self._add_overtime(Overtime(self._machine(machine), start, end))
            case kinds.ReportProgress(job, number, machine, start, end):
                self._report(Pin(job, number, self._machine(machine), start, end=end))
            case kinds.NotStarted(job, number):
                self._operation(job, number)
                if (job, number) not in self._past.assumed:
                    self._refuse_if_started(job, number)
        self._past.apply(change)
        for job in list(self._cancelled):
            self._cut_short(self._jobs[job])

    def build(self) -> Instance:
        pins, operations = dict(self._pins), {j: list(own) for j, own in self._operations.items()}
        for key, task in self._past.started.items():
            pins[key] = Pin(*key, task.machine, task.start, end=task.end)
            if (taken := self._past.assumed.get(key)) is not None:
                own = self._operation(*key)
                redo_time = own[task.machine] if own[task.machine] != taken else None
                pins[key] = Pin(*key, task.machine, task.start, redo_time)
                operations[task.job][task.operation - 1] = own.with_times(
                    own | {task.machine: taken}
                )
        machines = [machine for machine in self.machines if machine not in self.gone]
        place = {job: index for index, job in enumerate(self._jobs)}
        return replace(
            self._instance,
            machines=machines,
            jobs=[replace(job, operations=operations[name]) for name, job in self._jobs.items()],
            downtime=self._downtime,
            pins=sorted(pins.values(), key=lambda pin: (place[pin.job], pin.operation)),
            now=self._now,
            removed=[machine for machine in machines if machine in self._removed],
            shifts=self._shifts,
            changeovers=self._changeovers,
            overtime=self._overtime,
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

    def _job(self, name: str) -> Job:
        if name not in self._jobs:
            raise InputError(f"the shop has no job {quoted(name)}.")
        return self._jobs[name]

    def _operation(self, job: str, number: int) -> Operation:
        self._job(job)
        if not 1 <= number <= len(self._operations[job]):
            raise InputError(f"job {quoted(job)} has no operation {number}.")
        return self._operations[job][number - 1]

    def _operations_on(self, machine: str) -> Iterator[tuple[OperationKey, Operation]]:
        """The operations that the machine can do, without those that it has finished."""
        for job, operations in self._operations.items():
            for number, operation in enumerate(operations, 1):
                if machine in operation and not self._past.is_finished((job, number), machine):
                    yield (job, number), operation

    def _set(
        self, key: OperationKey, times: dict[str, Time], setup: dict[str, Time] | None = None
    ) -> None:
        if setup and key in self._past.assumed:  # it must fit the time that `build` puts back
            machine = self._past.started[key].machine
            setup[machine] = min(setup.get(machine, 0), self._past.assumed[key])
        self._operations[key[0]][key[1] - 1] = self._operation(*key).with_times(times, setup)

    def _set_time(
        self, key: OperationKey, machine: str, time: Time, setup: Time | None = None
    ) -> None:
        old = self._operation(*key)
        parts = None if setup is None else {**old.setup, machine: setup}
        self._set(key, old | {machine: exact_time(time)}, parts)

    def _refuse_if_started(self, job: str, number: int) -> None:
        key, name = (job, number), self._operation(job, number).name
        if (task := self._past.started.get(key)) and self._past.cuts[key] >= self._foreseen.cuts[
            key
        ]:
            state = "finished" if task.end <= self._now else "started"
            raise InputError(
                f"{label(job, number, name)} has {state} before now, "
                f"{self._instance.when(self._now)}, and cannot be changed."
            )

    def _add_downtime(self, period: Downtime) -> None:
        for key, task in self._past.started.items():
            overlap = min(task.end, period.end) - max(task.start, period.start)
            if (
                overlap > 0
                and key in self._past.assumed
                and self._past.is_finished(key, period.machine)
            ):
                self._refuse_if_started(*key)
        self._downtime.append(period)

    def _add_overtime(self, period: Overtime) -> None:
        if period.end <= self._now:
            raise InputError(
                f"it is over by now, {self._instance.when(self._now)}. "
                "Report the progress that it made instead."
            )
        self._overtime.append(replace(period, start=max(period.start, self._now)))

    def _remove_machine(self, machine: str) -> None:
        self._removed.add(machine)
        # A machine that is taken away stays on the chart with the work that it has done.
        if all(task.machine != machine for task in self._past.started.values()):
            self.gone.add(machine)
            self._downtime = [period for period in self._downtime if period.machine != machine]
            self._overtime = [period for period in self._overtime if period.machine != machine]
            self._rename_in_rules(machine, ())
        for key, operation in self._operations_on(machine):
            if len(operation) == 1:
                raise InputError(
                    f"{quoted(machine)} is the only machine for {label(*key, operation.name)}."
                )
            self._set(key, {other: time for other, time in operation.items() if other != machine})

    def _copy_machine(self, machine: str, name: str) -> None:
        if name in self.gone:
            self.machines.remove(name)
            self.gone.remove(name)
            self._removed.remove(name)
        if name in self.machines:
            raise InputError(f"the shop already has a machine {quoted(name)}.")
        self.machines.insert(self.machines.index(machine) + 1, name)
        self._rename_in_rules(machine, (machine, name))
        for key, operation in self._operations_on(machine):
            self._set_time(key, name, operation[machine], operation.setup.get(machine))

    def _rename_in_rules(self, machine: str, names: tuple[str, ...]) -> None:
        self._shifts = with_machine_renamed(self._shifts, {machine: names})
        self._changeovers = with_machine_renamed(self._changeovers, {machine: names})

    def _scale_machine(self, machine: str, factor: float) -> None:
        if check_range(factor, "the factor") == 0:
            raise InputError("the factor must be above 0.")
        for key, operation in self._operations_on(machine):
            setup = operation.setup.get(machine)
            self._set_time(
                key, machine, scaled(operation[machine], factor), setup and scaled(setup, factor)
            )

    def _set_quantity(self, job: Job, quantity: float) -> None:
        resized = replace(job, operations=self._operations[job.name]).with_quantity(quantity)
        self._jobs[job.name], self._operations[job.name] = resized, list(resized.operations)

    def _add_job(self, job: Job) -> None:
        if job.name in self._jobs:
            raise InputError(f"the shop already has a job {quoted(job.name)}.")
        for operation in job.operations:
            for machine in operation:
                self._machine(machine)
        self._jobs[job.name], self._operations[job.name] = job, list(job.operations)

    def _cut_short(self, job: Job) -> None:
        """A cancelled job keeps the work that has begun, and without any it leaves the shop."""
        numbers = range(1, len(self._operations[job.name]) + 1)
        kept = max((n for n in numbers if (job.name, n) in self._past.started), default=0)
        for number in numbers[kept:]:
            self._pins.pop((job.name, number), None)
        del self._operations[job.name][kept:]
        if kept:
            self._jobs[job.name] = replace(job, due=None, labels={**job.labels, **CANCELLED})
        else:
            del self._jobs[job.name], self._operations[job.name]
            self._cancelled.discard(job.name)

    def _pin(self, pin: Pin) -> None:
        key, when = (pin.job, pin.operation), self._instance.when
        task = self._past.started.get(key)
        if task and pin.machine == task.machine and pin.start in (None, task.start):
            return  # that is how it runs
        self._refuse_if_started(*key)
        if pin.start is not None and pin.start < self._now:
            raise InputError(f"the start, {when(pin.start)}, is before now, {when(self._now)}.")
        self._pins[key] = pin

    def _report(self, pin: Pin) -> None:
        key, operation = (pin.job, pin.operation), self._operation(pin.job, pin.operation)
        if pin.machine not in operation:
            raise InputError(f"{quoted(pin.machine)} cannot do {label(*key, operation.name)}.")
        self._pins.pop(key, None)
        if (pin.start or 0) >= self._now:
            self._pins[key] = pin
