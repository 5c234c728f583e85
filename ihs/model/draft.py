"""A shop while a scenario changes it."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import partial

from ihs.model import routings
from ihs.model import scenario as kinds
from ihs.model.errors import InputError, quoted
from ihs.model.instance import Instance, Job, Operation, OperationKey, label
from ihs.model.jobs import CANCELLED
from ihs.model.past import Past
from ihs.model.pin_changes import OpenPins
from ihs.model.reports import Clash, Report
from ihs.model.retiring import finished_work
from ihs.model.rules import Downtime, Overtime, Pin, has_begun, with_machine_renamed
from ihs.model.schedule import Schedule
from ihs.model.times import Time, check_range, exact_time, rounded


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
        self._pins = OpenPins()
        self._history, self._left_out = instance.history, instance.left_out
        for pin in instance.pins:
            key = pin.job, pin.operation
            if not self._past.has_started(key):
                self._pins.put(pin)
            elif pin.redo_time is not None:
                self._set_time(key, pin.machine, pin.redo_time)
        # Work that a later breakdown cuts off may already be changed.
        self._foreseen = Past(instance, baseline, self._now)
        for change in scenario.changes:
            with suppress(InputError):
                self._foreseen.apply(change)
        self.lost = self._foreseen.lost

    def apply(self, change: kinds.Change) -> None:
        if kinds.is_from_the_floor(change, self._now):
            self._pins.begin_reports()
        else:
            self._pins.end_reports(self._shop)
        match change:
            case kinds.MachineDown(machine, start, end):
                self._downtime.append(Downtime(self._machine(machine), start, end))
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
                self._cancel(self._job(job))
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
            case kinds.ReportProgress():
                self._report(Report(**vars(change)))
            case kinds.NotStarted(job, number):
                self._operation(job, number)
                if self._past.is_reported(job, number):
                    self._refuse_if_started(job, number)
            case kinds.Unpin(job, number):
                self._refuse_if_started(job, number)
                self._pins.lift((job, number))
            case kinds.RetireJobs(jobs):
                self._retire([self._job(name) for name in dict.fromkeys(jobs)])
            case kinds.SetLeftOut(sentences):
                self._left_out = sentences
        self._past.apply(change)
        if isinstance(change, kinds.ReportProgress | kinds.NotStarted | kinds.MachineDown):
            # Work that is planned again cannot go back to a machine that has left.
            for machine in self._removed - self.gone:
                self._take_off(machine)
        for job in list(self._cancelled):
            self._cut_short(self._jobs[job])

    @property
    def clashes(self) -> list[Clash]:
        return self._past.fit.clashes

    @property
    def lifted(self) -> list[Pin]:
        """The pins that gave way to the floor's reports. It is whole after `build`."""
        missed = (
            pin
            for pin in self._instance.pins
            if pin.start is not None
            and self._instance.now <= pin.start < self._now
            and pin.job in self._jobs
            and not self._past.has_started(key := (pin.job, pin.operation))
            and key not in self._pins.by_key
        )
        return [*missed, *self._pins.lifted]

    @property
    def lost_reports(self) -> list[Report]:
        """The reported work among the attempts that a breakdown cut off."""
        return self._past.lost_reports

    def build(self) -> Instance:
        self._pins.end_reports(self._shop)
        return self._shop()

    def _shop(self) -> Instance:
        pins = dict(self._pins.by_key)
        operations = {j: list(own) for j, own in self._operations.items()}
        for key, report in self._past.reports.items():
            pins[key] = report.pin(self._past.fit.reports[key], self._now)
        for key, taken in self._past.assumed.items():
            task, own = self._past.started[key], self._operation(*key)
            redo_time = own[task.machine] if own[task.machine] != taken else None
            pins[key] = Pin(*key, task.machine, task.start, redo_time)
            if redo_time is not None:
                operations[key[0]][key[1] - 1] = own.with_times(own | {task.machine: taken})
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
            left_out=self._left_out,
            history=self._history,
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

    def _operations_on(self, machine: str) -> list[tuple[OperationKey, Operation]]:
        return [
            ((job, number), operation)
            for job, operations in self._operations.items()
            for number, operation in enumerate(operations, 1)
            if machine in operation
        ]

    def _set(self, key: OperationKey, operation: Operation) -> None:
        if (taken := self._past.assumed.get(key)) is not None:
            # The set-up must fit the time that `build` puts back.
            machine = self._past.started[key].machine
            if operation.setup.get(machine, 0) > taken:
                operation = operation.with_times(operation, {**operation.setup, machine: taken})
        self._operations[key[0]][key[1] - 1] = operation

    def _set_time(self, key: OperationKey, machine: str, time: Time) -> None:
        old = self._operation(*key)
        self._set(key, old.with_times(old | {machine: exact_time(time)}))

    def _change_routings(self, machine: str, change: Callable[[Operation], Operation]) -> None:
        """Finished work changes too, since a new order may copy it."""
        for key, operation in self._operations_on(machine):
            self._set(key, change(operation))
        retired = routings.changed_on(self._history.routings, machine, change)
        self._history = replace(self._history, routings=retired)

    def _refuse_if_started(self, job: str, number: int) -> None:
        key, name = (job, number), self._operation(job, number).name
        if not self._past.has_started(key) or self._past.cuts[key] < self._foreseen.cuts[key]:
            return
        state = "finished" if self._past.started[key].end <= self._now else "started"
        cause = (
            "by the floor's reports, and cannot be changed."
            if self._past.is_reported(*key)
            else "by the plan. To change it, first say that it has not begun."
        )
        raise InputError(
            f"{label(job, number, name)} has {state} before now, "
            f"{self._instance.when(self._now)}, {cause}"
        )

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
        self._take_off(machine)
        retired = routings.off_machines(self._history.routings, {machine})
        self._history = replace(self._history, routings=retired)

    def _take_off(self, machine: str) -> None:
        for key, operation in self._operations_on(machine):
            if self._past.is_finished(key, machine):
                continue
            if len(operation) == 1:
                raise InputError(
                    f"{quoted(machine)} is the only machine for {label(*key, operation.name)}."
                )
            self._set(key, routings.without(operation, [machine]))

    def _copy_machine(self, machine: str, name: str) -> None:
        if name in self.gone:
            self.machines.remove(name)
            self.gone.remove(name)
            self._removed.remove(name)
        if name in self.machines:
            raise InputError(f"the shop already has a machine {quoted(name)}.")
        self.machines.insert(self.machines.index(machine) + 1, name)
        self._rename_in_rules(machine, (machine, name))
        self._change_routings(machine, partial(routings.with_twin, machine=machine, twin=name))

    def _rename_in_rules(self, machine: str, names: tuple[str, ...]) -> None:
        self._shifts = with_machine_renamed(self._shifts, {machine: names})
        self._changeovers = with_machine_renamed(self._changeovers, {machine: names})

    def _scale_machine(self, machine: str, factor: float) -> None:
        if check_range(factor, "the factor") == 0:
            raise InputError("the factor must be above 0.")
        self._change_routings(machine, partial(routings.with_pace, machine=machine, factor=factor))

    def _set_quantity(self, job: Job, quantity: float) -> None:
        resized = replace(job, operations=self._operations[job.name]).with_quantity(quantity)
        self._jobs[job.name], self._operations[job.name] = resized, list(resized.operations)

    def _add_job(self, job: Job) -> None:
        """It may take the place of a cancelled job, whose work that has begun then stays."""
        if job.name in self._jobs and job.name not in self._cancelled:
            raise InputError(f"the shop already has a job {quoted(job.name)}.")
        for operation in job.operations:
            for machine in operation:
                self._machine(machine)
        begun = self._operations.get(job.name, [])
        self._jobs[job.name] = job
        self._operations[job.name] = [*begun, *job.operations[len(begun) :]]
        self._cancelled.discard(job.name)

    def _cancel(self, job: Job) -> None:
        """A shop that is at work keeps the routing, since the order may come back."""
        if self._now and job.part and job.name not in self._cancelled:
            today = replace(job, operations=self._operations[job.name])
            self._history = self._history.with_jobs(
                [], routings.off_machines([today], self._removed)
            )
        self._cancelled.add(job.name)

    def _cut_short(self, job: Job) -> None:
        """A cancelled job keeps the work that has begun, and without any it leaves the shop."""
        numbers = range(1, len(self._operations[job.name]) + 1)
        kept = max((n for n in numbers if self._past.has_started((job.name, n))), default=0)
        for number in numbers[kept:]:
            self._pins.drop((job.name, number))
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
        self._pins.put(pin)

    def _report(self, report: Report) -> None:
        key, operation = report.key, self._operation(*report.key)
        pin = Pin(*key, report.machine, report.start, end=report.end)
        if report.machine in self._removed - self.gone and report.end <= self._now:
            self._set_time(key, report.machine, operation.time_on(report.machine))
        elif report.machine not in operation:
            self._machine(report.machine)
            raise InputError(f"{quoted(pin.machine)} cannot do {label(*key, operation.name)}.")
        self._pins.drop(key)
        if has_begun(report.start, report.end, self._now):
            self._infer_steps_before(report)
        else:
            self._pins.put(replace(pin, machine=self._machine(pin.machine)))

    def _infer_steps_before(self, report: Report) -> None:
        """The steps before reported work have run, also where the plan had not begun them."""
        end, steps = report.start, []
        for number in range(report.operation - 1, 0, -1):
            if self._past.has_started(key := (report.job, number)):
                break
            times, pin = self._operation(*key), self._pins.drop(key)
            machine = pin.machine if pin else min(sorted(times), key=times.__getitem__)
            steps.append(
                Report(*key, machine, max(0, rounded(end - times[machine])), end, True, True)
            )
            end = steps[-1].start
        for step in reversed(steps):
            self._past.report(step)

    def _retire(self, jobs: list[Job]) -> None:
        self._past.fix_estimates()
        today = [replace(job, operations=self._operations[job.name]) for job in jobs]
        work = [row for job in today for row in finished_work(job, self._past, self._now)]
        models = (job for job in today if job.part and not job.is_cancelled)
        self._history = self._history.with_jobs(work, routings.off_machines(models, self._removed))
        for row in work:
            self._past.forget((row.job, row.operation))
        for job in jobs:
            del self._jobs[job.name], self._operations[job.name]
            self._cancelled.discard(job.name)
        first = min([self._now, *(task.start for task in self._past.started.values())])
        self._downtime = [period for period in self._downtime if period.end > first]
        self._overtime = [period for period in self._overtime if period.end > first]
