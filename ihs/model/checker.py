"""Check a schedule against a shop. It shares no code with the decoder, so that it can catch it."""

import math
from collections import defaultdict
from collections.abc import Iterator

from ihs.model.errors import quoted
from ihs.model.instance import Instance, OperationKey
from ihs.model.schedule import Schedule, Task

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
    violations += _job_violations(instance, tasks)
    violations += _machine_violations(instance, tasks)
    violations += _pin_violations(instance, tasks)
    return violations


def _name(job: str, operation: int) -> str:
    return f"Job {quoted(job)}, operation {operation}"


def _job_violations(instance: Instance, tasks: dict[OperationKey, Task]) -> Iterator[str]:
    for job in instance.jobs:
        previous = None
        for number, operation in enumerate(job.operations, 1):
            task = tasks.get((job.name, number))
            if task is None:
                yield f"{_name(job.name, number)} is missing."
                continue
            if task.machine not in operation:
                yield f"{_name(*task.key)} is on {quoted(task.machine)}, which cannot do it."
            elif not math.isclose(
                task.start + operation[task.machine], task.end, rel_tol=4e-16, abs_tol=_TOLERANCE
            ):
                yield (
                    f"{_name(*task.key)} runs from {task.start} to {task.end}, but takes "
                    f"{operation[task.machine]} on {quoted(task.machine)}."
                )
            if not job.release - _TOLERANCE <= task.start < math.inf:
                limit = f"its release at {job.release}" if job.release else "time 0"
                yield f"{_name(*task.key)} starts at {task.start}, before {limit}."
            if previous and task.start < previous.end - _TOLERANCE:
                yield (
                    f"{_name(*task.key)} starts at {task.start}, before operation "
                    f"{previous.operation} ends at {previous.end}."
                )
            previous = task


def _machine_violations(instance: Instance, tasks: dict[OperationKey, Task]) -> Iterator[str]:
    spans: dict[str, list[tuple[float, float, Task | None]]] = defaultdict(list)
    for task in tasks.values():
        if task.end > task.start:  # an operation of length 0 occupies no machine
            spans[task.machine].append((task.start, task.end, task))
    for period in instance.downtime:
        spans[period.machine].append((period.start, period.end, None))
    for machine, periods in spans.items():
        running: Task | None = None
        down_until = -math.inf
        for start, end, starting in sorted(periods, key=lambda span: span[0]):
            if running and start < running.end - _TOLERANCE:
                other = (
                    f"job {quoted(starting.job)}, operation {starting.operation}"
                    if starting
                    else "downtime"
                )
                yield f"{_name(*running.key)} overlaps {other} on {quoted(machine)} at {start}."
            if starting is None:
                down_until = max(down_until, end)
                continue
            if start < down_until - _TOLERANCE:
                yield f"{_name(*starting.key)} overlaps downtime on {quoted(machine)} at {start}."
            if running is None or end > running.end:
                running = starting


def _pin_violations(instance: Instance, tasks: dict[OperationKey, Task]) -> Iterator[str]:
    fixed = set()
    for pin in instance.pins:
        task = tasks.get((pin.job, pin.operation))
        if task is None:
            continue
        if task.machine != pin.machine:
            yield f"{_name(*task.key)} is pinned to {quoted(pin.machine)}, but runs elsewhere."
        if pin.start is not None:
            fixed.add(task.key)
            if abs(task.start - pin.start) > _TOLERANCE:
                yield f"{_name(*task.key)} is pinned to start at {pin.start}, not {task.start}."
    if instance.now:
        for key, task in tasks.items():
            if key not in fixed and task.start < instance.now - _TOLERANCE:
                yield f"{_name(*key)} starts at {task.start}, before now, {instance.now}."
