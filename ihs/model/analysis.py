"""What a feasible schedule says about its shop: slack, the critical path, utilisation, finishes."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from ihs.model.arrays import Flattened
from ihs.model.instance import Instance, OperationKey
from ihs.model.schedule import Schedule, Task
from ihs.model.times import Time, rounded
from ihs.model.timing import latest_start


class MachineUse(NamedTuple):
    machine: str
    operations: int
    busy: Time
    utilisation: float  # the share of the makespan in which it works


def slack(instance: Instance, schedule: Schedule) -> dict[OperationKey, Time]:
    """How much later each operation could start, in the same order, without a later makespan."""
    flat = Flattened(instance, also_exact=(task.start for task in schedule))
    shop, plan = flat.shop, flat.plan(schedule)
    makespan = int((plan.start + shop.time[plan.option]).max())
    job_due, machine_due = [makespan] * shop.jobs, [makespan] * (shop.machines + 1)
    spare = [0] * shop.operations
    for op in np.argsort(plan.start, kind="stable")[::-1].tolist():
        job, machine = shop.job[op], shop.machine[plan.option[op]]
        due = min(job_due[job], machine_due[machine])
        job_due[job] = latest_start(shop, op, machine, due, shop.time[plan.option[op]])
        if machine < shop.machines:
            machine_due[machine] = job_due[job]
        spare[op] = job_due[job] - plan.start[op]
    keys = ((job.name, number) for job, number, _ in instance.operations())
    return {key: flat.time(units) for key, units in zip(keys, spare, strict=True)}


def critical_path(schedule: Schedule, slacks: Mapping[OperationKey, Time]) -> list[Task]:
    """One chain of operations without slack that leads to the makespan, from first to last."""
    tight = [task for task in schedule if slacks[task.key] == 0]
    ending_at = {(task.machine, task.end): task for task in tight if task.end > task.start}
    path: list[Task] = []
    task: Task | None = max(tight, key=lambda task: (task.end, task.operation))
    while task:
        path.append(task)
        before = schedule.by_key.get((task.job, task.operation - 1))
        if before and before.end == task.start:
            task = before
        else:
            task = ending_at.get((task.machine, task.start)) if task.end > task.start else None
    return path[::-1]


def machine_use(instance: Instance, schedule: Schedule) -> list[MachineUse]:
    times: dict[str, list[Time]] = {machine: [] for machine in instance.machines}
    for task in schedule:
        times[task.machine].append(task.end - task.start)
    return [
        MachineUse(machine, len(own), rounded(sum(own)), sum(own) / (schedule.makespan or 1))
        for machine, own in times.items()
    ]


def job_finishes(schedule: Schedule) -> dict[str, Time]:
    finishes: dict[str, Time] = {}
    for task in schedule:
        finishes[task.job] = max(finishes.get(task.job, 0), task.end)
    return finishes


def late_jobs(instance: Instance, schedule: Schedule) -> dict[str, Time]:
    """The jobs that pass their due date, and by how much."""
    finishes = job_finishes(schedule)
    return {
        job.name: rounded(finishes[job.name] - job.due)
        for job in instance.jobs
        if job.due is not None and finishes[job.name] > job.due
    }
