"""The work that began before now, as a scenario's changes bear on it."""

from collections import Counter
from dataclasses import replace

from ihs.model import scenario as kinds
from ihs.model.instance import Instance, Job, OperationKey
from ihs.model.rules import Overtime
from ihs.model.schedule import Schedule, Task
from ihs.model.times import Time, rounded


class Past:
    def __init__(self, instance: Instance, baseline: Schedule, now: Time) -> None:
        self._instance, self._now = instance, now
        self._overtime = list(instance.overtime)
        self.started = {task.key: task for task in baseline if task.start < now}
        reported = {(pin.job, pin.operation) for pin in instance.pins if pin.end is not None}
        #: For the work that is only taken from the baseline: the time with which it began.
        self.assumed = {
            key: instance.operation(*key)[task.machine]
            for key, task in self.started.items()
            if key not in reported
        }
        #: Attempts that a breakdown cut off.
        self.lost: list[Task] = []
        self.cuts: Counter[OperationKey] = Counter()

    def is_finished(self, key: OperationKey, machine: str) -> bool:
        task = self.started.get(key)
        return task is not None and task.machine == machine and task.end <= self._now

    def forget(self, key: OperationKey) -> None:
        self.started.pop(key, None)
        self.assumed.pop(key, None)

    def apply(self, change: kinds.Change) -> None:
        match change:
            case kinds.MachineDown(machine, start, end):
                self._break_down(machine, start, end)
            case kinds.RemoveMachine(machine):
                self._break_down(machine, self._now, float("inf"))
            case kinds.AddOvertime(machine, start, end):
                self._work_overtime(Overtime(machine, max(start, self._now), end))
            case kinds.ReportProgress(job, number, machine, start, end):
                self._report(Task(job, number, machine, start, end))
            case kinds.NotStarted(job, number):
                self._forget_from(job, number)

    def _forget_from(self, job: str, first: int) -> None:
        """What was reported stays."""
        own = self._instance.job_by_name.get(job)
        for number in range(first, len(own.operations) + 1 if own else 0):
            if (job, number) in self.assumed:
                self.forget((job, number))

    def _under_way(self, machine: str) -> list[Task]:
        return [t for t in self.started.values() if t.machine == machine and t.end > self._now]

    def _break_down(self, machine: str, start: Time, end: Time) -> None:
        for task in self._under_way(machine):
            # A report shows that the work outlived any stoppage that is over.
            if start < task.end and end > (task.start if task.key in self.assumed else self._now):
                self.lost.append(task._replace(end=self._now))
                self.cuts[task.key] += 1
                self.forget(task.key)
        for index, task in enumerate(self.lost):
            if task.machine == machine and start < task.end and end > task.start:
                self.lost[index] = task._replace(end=max(start, task.start))

    def _work_overtime(self, period: Overtime) -> None:
        self._overtime.append(period)
        for task in self._under_way(period.machine):
            if task.key in self.assumed:
                hours = replace(
                    self._instance,
                    jobs=[Job(task.job, [{task.machine: 0}])],
                    overtime=[own for own in self._overtime if own.machine == task.machine],
                    pins=(),
                )
                end = hours.end_of(task.machine, task.start, self.assumed[task.key])
                self.started[task.key] = task._replace(end=end)

    def _report(self, fact: Task) -> None:
        """What the baseline has in the report's way cannot have happened, and is planned again."""
        self.forget(fact.key)
        self.lost = [t for t in self.lost if (t.key, t.start) != (fact.key, fact.start)]
        for key in list(self.assumed):
            if (task := self.started.get(key)) and self._is_in_the_way(task, fact):
                self._forget_from(*key)
        if fact.start < self._now:
            self.started[fact.key] = fact

    def _is_in_the_way(self, task: Task, fact: Task) -> bool:
        if task.job != fact.job:
            overlap = min(task.end, fact.end) - max(task.start, fact.start)
            return task.machine == fact.machine and overlap > 0
        if task.operation < fact.operation:
            return False
        return task.start < rounded(fact.end + self._instance.operation(*fact.key).wait)
