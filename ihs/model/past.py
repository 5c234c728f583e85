"""The work that began before now, as a scenario's changes bear on it.

Such work is either reported, or only taken from the baseline. The second kind gives way to
whatever contradicts it, and is then planned again.
"""

from collections import Counter
from dataclasses import replace
from itertools import count, takewhile

from ihs.model import scenario as kinds
from ihs.model.instance import Instance, Job, OperationKey
from ihs.model.reports import Fit, Report, fit, is_reported
from ihs.model.rules import Overtime, has_begun
from ihs.model.schedule import Schedule, Task
from ihs.model.times import Time, rounded


class Past:
    def __init__(self, instance: Instance, baseline: Schedule, now: Time) -> None:
        self._instance, self._now = instance, now
        self._overtime = list(instance.overtime)
        self._as_planned = {task.key: task for task in baseline if task.start < now}
        #: For the work that is only taken from the baseline: the time with which it began.
        self.assumed = {
            key: instance.operation(*key)[task.machine] for key, task in self._as_planned.items()
        }
        #: The reported work, with its times as they were given.
        self.reports: dict[OperationKey, Report] = {}
        #: Attempts that a breakdown cut off.
        self.lost: list[Task] = []
        self.lost_reports: list[Report] = []
        self.cuts: Counter[OperationKey] = Counter()
        self._fit: Fit | None = None
        self._started: dict[OperationKey, Task] | None = None
        for pin in instance.pins:
            if pin.end is not None and has_begun(pin.start or 0, pin.end, now):
                self.forget((pin.job, pin.operation))
                self.reports[pin.job, pin.operation] = Report.of(pin, instance.now)
        for key in list(self.reports):
            self._confirm_steps_before(*key)
        if now > instance.now:
            self.fix_estimates()

    @property
    def fit(self) -> Fit:
        if self._fit is None:
            self._fit = fit(self.reports, self._as_planned.values())
        return self._fit

    @property
    def started(self) -> dict[OperationKey, Task]:
        if self._started is None:
            reported = {key: report.task for key, report in self.fit.reports.items()}
            self._started = self._as_planned | reported
        return self._started

    def has_started(self, key: OperationKey) -> bool:
        return key in self._as_planned or key in self.reports

    def is_finished(self, key: OperationKey, machine: str) -> bool:
        task = self.started.get(key)
        return task is not None and task.machine == machine and task.end <= self._now

    def is_reported(self, job: str, number: int) -> bool:
        return is_reported(self.reports.values(), job, number)

    def forget(self, key: OperationKey) -> None:
        self._as_planned.pop(key, None)
        self.assumed.pop(key, None)
        self.reports.pop(key, None)
        self._fit = self._started = None

    def fix_estimates(self) -> None:
        """From here on, an estimate stays cut even if the work that cut it leaves."""
        fitted = self.fit.reports
        self.reports = {
            key: own.with_estimates_of(fitted[key]) for key, own in self.reports.items()
        }
        self._fit = self._started = None

    def apply(self, change: kinds.Change) -> None:
        match change:
            case kinds.MachineDown(machine, start, end, pauses_work):
                self._break_down(machine, start, end, pauses_work)
            case kinds.RemoveMachine(machine):
                self._break_down(machine, self._now, float("inf"))
            case kinds.AddOvertime(machine, start, end):
                self._work_overtime(Overtime(machine, max(start, self._now), end))
            case kinds.ReportProgress():
                self.report(Report(**vars(change)))
            case kinds.NotStarted(job, number):
                self._forget_from(job, number)

    def report(self, report: Report) -> None:
        """What the baseline has in the report's way cannot have happened, and is planned again."""
        report = replace(report, end_is_estimated=report.end_is_estimated or report.end > self._now)
        job, number = report.key
        if not has_begun(report.start, report.end, self._now):
            self._forget_from(job, number)
        self.forget(report.key)
        self.lost = [t for t in self.lost if (t.key, t.start) != (report.key, report.start)]
        # Only an estimated end that is still to come displaces the plan, as a fact does.
        first = report.end if report.start_is_estimated else report.start
        is_open = report.end_is_estimated and report.end <= self._now
        last = report.start if is_open else report.end
        if has_begun(report.start, report.end, self._now):
            self.reports[report.key] = report
            self._confirm_steps_before(job, number)
        takes_the_machine = report.has_fact and report.end > report.start
        for task in list(self._as_planned.values()) if takes_the_machine else ():
            is_inside = task.start < last and task.end > first and task.end > task.start
            if task.machine == report.machine and is_inside:
                self._forget_from(*task.key)
        if after := self._as_planned.get((job, number + 1)):
            if after.start < rounded(report.end + self._instance.operation(job, number).wait):
                self._forget_from(*after.key)
        elif (later := self.reports.get((job, number + 1))) and later.end < report.end:
            self._forget_from(*later.key)

    def _confirm_steps_before(self, job: str, number: int) -> None:
        """They have run, though nobody said when."""
        for earlier in range(1, number):
            if task := self._as_planned.get((job, earlier)):
                self.forget(task.key)
                self.reports[task.key] = Report(*task, True, True)

    def _forget_from(self, job: str, number: int) -> None:
        """What was reported stays."""
        if not self.is_reported(job, number):
            self._forget_all_from(job, number)

    def _forget_all_from(self, job: str, first: int) -> list[OperationKey]:
        keys = list(takewhile(self.has_started, ((job, number) for number in count(first))))
        for key in keys:
            self.forget(key)
        return keys

    def _break_down(self, machine: str, start: Time, end: Time, pauses: bool = False) -> None:
        hit = (
            task
            for task in self.started.values()
            if task.machine == machine and max(start, task.start) < min(end, task.end)
        )
        for task in sorted(hit, key=lambda task: task.start):
            # A report shows that the work outlived any stoppage that is over.
            is_spared = min(end, task.end) <= self._now and self.is_reported(*task.key)
            report = self.reports.get(task.key)
            if report and report.has_fact and pauses:
                self._pause(report, start, end)
            elif self.has_started(task.key) and not is_spared:
                self.lost_reports += [report] if report and report.has_fact else []
                self.lost.append(task._replace(end=min(task.end, self._now)))
                self.cuts.update(self._forget_all_from(*task.key))
        for index, task in enumerate(self.lost):
            if task.machine == machine and start < task.end and end > task.start:
                self.lost[index] = task._replace(end=max(start, task.start))

    def _pause(self, report: Report, start: Time, end: Time) -> None:
        """Put off an estimated end by a stoppage. Later reports still cut it short."""
        shop, machine = self._instance, report.machine
        if report.end_is_estimated and machine in shop.machines:
            left = shop.working_time.between(machine, max(start, report.start), report.end)
            self.report(report.until(shop.end_of(machine, end, left)))

    def _work_overtime(self, period: Overtime) -> None:
        self._overtime.append(period)
        for task in list(self._as_planned.values()):
            if task.machine == period.machine and task.end > self._now:
                hours = replace(
                    self._instance,
                    jobs=[Job(task.job, [{task.machine: 0}])],
                    overtime=[own for own in self._overtime if own.machine == task.machine],
                    pins=(),
                )
                end = hours.end_of(task.machine, task.start, self.assumed[task.key])
                self._as_planned[task.key] = task._replace(end=end)
                self._fit = self._started = None
