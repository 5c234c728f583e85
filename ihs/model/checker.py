"""Check a schedule against a shop. It shares no code with the decoder, so that it can catch it."""

import math
import sys
from collections import defaultdict
from collections.abc import Iterator
from functools import cache, partial

from ihs.model.errors import quoted
from ihs.model.instance import Instance, OperationKey
from ihs.model.real.checking import Changeovers, Hours
from ihs.model.schedule import Schedule, Task
from ihs.model.times import TICKS, Time, from_ticks, to_ticks

# Far below the smallest step between two times, and above the noise of adding floats.
_TOLERANCE = 1e-7


def check(instance: Instance, schedule: Schedule) -> list[str]:
    """Return the schedule's violations, in words. The list is empty if it is feasible."""
    known = {(job.name, number) for job, number, _ in instance.operations()}
    tasks: dict[OperationKey, Task] = {}
    violations = []
    for task in schedule:
        key = task.key
        if key not in known:
            violations.append(f"{_name(*key)} is not in the shop.")
        elif key in tasks:
            violations.append(f"{_name(*key)} is scheduled twice.")
        else:
            tasks[key] = task
    checker = _Checker(instance, tasks)
    return [*violations, *checker.jobs(), *checker.machines(), *checker.pins()]


def _name(job: str, operation: int) -> str:
    return f"Job {quoted(job)}, operation {operation}"


class _Checker:
    def __init__(self, shop: Instance, tasks: dict[OperationKey, Task]) -> None:
        self._shop, self._tasks, self._when = shop, tasks, shop.when
        self._hours = cache(partial(Hours, shop))
        self._changeovers = Changeovers(shop)
        self._in_shifts = {m for shift in shop.shifts for m in shift.machines or shop.machines}
        #: Reported work overrules its time and the shifts.
        self._reported = {(pin.job, pin.operation) for pin in shop.pins if pin.end is not None}

    def _is_history(self, task: Task) -> bool:
        """Reported work that began before now also overrules releases, waits and downtime."""
        now = self._shop.now
        return task.key in self._reported and (task.start < now or 0 < task.end <= now)

    def jobs(self) -> Iterator[str]:
        for job in self._shop.jobs:
            previous, wait = None, 0.0
            for number, operation in enumerate(job.operations, 1):
                task = self._tasks.get((job.name, number))
                if task is None:
                    yield f"{_name(job.name, number)} is missing."
                    continue
                if task.machine not in operation:
                    yield f"{_name(*task.key)} is on {quoted(task.machine)}, which cannot do it."
                elif fault := self._length_fault(task, operation[task.machine]):
                    yield f"{_name(*task.key)} {fault}"
                release, wait = (0, 0) if self._is_history(task) else (job.release, wait)
                if fault := self._start_fault(task, release, previous, wait):
                    yield f"{_name(*task.key)} starts at {self._when(task.start)}, before {fault}."
                previous, wait = task, operation.wait

    def _start_fault(
        self, task: Task, release: Time, previous: Task | None, wait: Time
    ) -> str | None:
        faults = []
        if not release - _TOLERANCE <= task.start < math.inf:
            faults.append(f"its release at {self._when(release)}" if release else "time 0")
        if previous and task.start < previous.end - _TOLERANCE:
            faults.append(f"operation {previous.operation} ends at {self._when(previous.end)}")
        elif previous and wait and task.start < (over := round(previous.end + wait, 4)):
            faults.append(
                f"the wait after operation {previous.operation} ends at {self._when(over)}"
            )
        return ", and before ".join(faults)

    def _length_fault(self, task: Task, time: Time) -> str | None:
        if self._reported and task.key in self._reported:
            return None
        if time and task.machine in self._in_shifts:
            if fault := self._shift_fault(task, time):
                return f"{self._span(task)}, but {fault}."
        elif not math.isclose(task.start + time, task.end, rel_tol=4e-16, abs_tol=_TOLERANCE):
            takes = self._shop.how_long(time, is_work=True)
            return f"{self._span(task)}, but takes {takes} on {quoted(task.machine)}."
        return None

    def _span(self, task: Task) -> str:
        return f"runs from {self._when(task.start)} to {self._when(task.end)}"

    def _shift_fault(self, task: Task, time: Time) -> str | None:
        machine = quoted(task.machine)
        if not 0 <= task.start <= task.end <= self._latest:
            return "that is no stretch of the shop's calendar"
        spans = self._hours(task.machine).spans(task.start, task.end, most=time)
        if not spans or spans[0][0] != to_ticks(task.start):
            return f"starts outside the working time of {machine}"
        if sum(closes - opens for opens, closes in spans) != to_ticks(time):
            return f"takes {self._shop.how_long(time, is_work=True)} of working time on {machine}"
        if spans[-1][1] != to_ticks(task.end):
            return f"its work is done at {self._when(from_ticks(spans[-1][1]))}"
        return None

    @property
    def _latest(self) -> Time:
        clock = self._shop.dated_clock
        return clock.latest if clock else sys.float_info.max / TICKS

    def machines(self) -> Iterator[str]:
        spans: dict[str, list[tuple[float, float, Task | None]]] = defaultdict(list)
        for task in self._tasks.values():
            if task.end > task.start:  # an operation of length 0 occupies no machine
                spans[task.machine].append((task.start, task.end, task))
        for period in self._shop.downtime:
            spans[period.machine].append((period.start, period.end, None))
        for machine, periods in spans.items():
            running: Task | None = None
            down_until = -math.inf
            for start, end, starting in sorted(periods, key=lambda span: span[0]):
                if starting is None:
                    down_until = max(down_until, end)
                    if running and self._meets(running, start, end):
                        yield self._overlap(running, "downtime", start)
                    continue
                if running and start < running.end - _TOLERANCE:
                    other = f"job {quoted(starting.job)}, operation {starting.operation}"
                    yield self._overlap(running, other, start)
                elif running and self._shop.changeovers:
                    yield from self._changeover_fault(machine, running, starting)
                if down_until > start and self._meets(starting, start, down_until):
                    yield self._overlap(starting, "downtime", start)
                if running is None or end > running.end:
                    running = starting

    def _meets(self, task: Task, start: Time, end: Time) -> bool:
        overlaps = max(task.start, start) < min(task.end, end) - _TOLERANCE
        return overlaps and not self._is_history(task)

    def _overlap(self, task: Task, other: str, at: Time) -> str:
        return f"{_name(*task.key)} overlaps {other} on {quoted(task.machine)} at {self._when(at)}."

    def _changeover_fault(self, machine: str, before: Task, after: Task) -> Iterator[str]:
        families = [self._shop.operation(*task.key).family for task in (before, after)]
        needed = self._changeovers.between(machine, *families)
        # Work that began before now shows that the machine was ready for it.
        is_due = self._shop.now <= after.start <= self._latest and before.end >= 0
        if needed and is_due and not self._hours(machine).has_room(before.end, after.start, needed):
            yield (
                f"{_name(*after.key)} starts on {quoted(machine)} at {self._when(after.start)}, "
                f"which leaves too little for the changeover from {quoted(families[0])} to "
                f"{quoted(families[1])}: it takes {self._shop.how_long(needed, is_work=True)}."
            )

    def pins(self) -> Iterator[str]:
        fixed, when, now = set(), self._when, self._shop.now
        for pin in self._shop.pins:
            task = self._tasks.get((pin.job, pin.operation))
            if task is None:
                continue
            name = _name(*task.key)
            if task.machine != pin.machine:
                yield f"{name} is pinned to {quoted(pin.machine)}, but runs elsewhere."
            if pin.start is not None:
                fixed.add(task.key)
                if abs(task.start - pin.start) > _TOLERANCE:
                    yield f"{name} is pinned to start at {when(pin.start)}, not {when(task.start)}."
            if pin.end is not None and not abs(task.end - pin.end) <= _TOLERANCE:
                yield f"{name} is reported to end at {when(pin.end)}, not {when(task.end)}."
        for key, task in self._tasks.items() if now else ():
            if key not in fixed and task.start < now - _TOLERANCE:
                yield f"{_name(*key)} starts at {when(task.start)}, before now, {when(now)}."
