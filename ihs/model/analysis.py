"""What a feasible schedule says about its shop: slack, the critical path, utilisation, finishes."""

from collections.abc import Mapping
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ihs.model.arrays import Flattened, ints, plan_finishes, zeros
from ihs.model.goals import finishes
from ihs.model.instance import Instance, OperationKey
from ihs.model.real.bounds import worked_by
from ihs.model.schedule import Schedule, Task
from ihs.model.times import Time, rounded
from ihs.model.timing import latest, wait_after


class MachineUse(NamedTuple):
    machine: str
    operations: int
    busy: Time
    utilisation: float  # the share of its working time, up to the makespan, in which it is busy


def slack(instance: Instance, schedule: Schedule) -> dict[OperationKey, Time]:
    """How much later each operation could start, in the same order, without a later makespan.

    It is counted in its machine's working time.
    """
    flat = Flattened(instance, also_exact=(task.start for task in schedule))
    shop, plan = flat.shop, flat.plan(schedule)
    makespan = int(plan_finishes(shop, plan).max())
    job_due = [makespan] * shop.jobs
    next_work = [(len(shop.time), makespan)] * (shop.machines + 1)  # its option and start
    last = zeros(shop.operations)
    for op in np.argsort(plan.start, kind="stable")[::-1].tolist():
        job, option = shop.job[op], plan.option[op]
        due, machine = job_due[job] - wait_after(shop, op), shop.machine[option]
        start = max(plan.start[op], latest(shop, op, option, due, *next_work[machine]))
        job_due[job] = last[op] = start
        if machine < shop.machines:
            next_work[machine] = option, start
    machines = ints(shop.machine[plan.option])
    spare = worked_by(shop, machines, last) - worked_by(shop, machines, plan.start)
    keys = ((job.name, number) for job, number, _ in instance.operations())
    return {key: flat.time(units) for key, units in zip(keys, spare, strict=True)}


def critical_path(schedule: Schedule, slacks: Mapping[OperationKey, Time]) -> list[Task]:
    """One chain of operations without slack that leads to the makespan, from first to last."""
    shop = schedule.shop

    def ready(task: Task) -> Time:
        return rounded(task.end + shop.operation(*task.key).wait) if shop else task.end

    def idle(since: Time, task: Task) -> Time:
        if shop and task.end > task.start:
            return shop.working_time.between(task.machine, since, task.start)
        return task.start - since

    working = sorted((t for t in schedule if t.end > t.start), key=lambda t: (t.machine, t.start))
    ahead = {b.key: a for a, b in pairwise(working) if a.machine == b.machine}
    path = [max(schedule, key=lambda task: (ready(task), task.operation))]
    while True:
        task = path[-1]
        in_job, on_machine = (
            schedule.by_key.get((task.job, task.operation - 1)),
            ahead.get(task.key),
        )
        causes = [in_job] if in_job and idle(ready(in_job), task) <= 0 else []
        if on_machine and idle(on_machine.end, task) <= schedule.changeovers.get(task.key, 0):
            causes.append(on_machine)
        if not (tight := [cause for cause in causes if slacks[cause.key] == 0]):
            return path[::-1]
        path.append(tight[0])


def working_time(instance: Instance, task: Task) -> Time:
    """A task's length without its pauses."""
    if instance.shifts and instance.working_time.has_shifts(task.machine):
        return instance.working_time.between(task.machine, task.start, task.end)
    return rounded(task.end - task.start)


def machine_use(instance: Instance, schedule: Schedule) -> list[MachineUse]:
    times: dict[str, list[Time]] = {machine: [] for machine in instance.machines}
    for task in schedule:
        times[task.machine].append(working_time(instance, task))
    makespan = schedule.of(instance).makespan
    return [
        MachineUse(machine, len(own), rounded(sum(own)), sum(own) / (at_hand or 1))
        for machine, own in times.items()
        for at_hand in [
            working_time(instance, Task("", 0, machine, instance.first_moment, makespan))
        ]
    ]


def job_finishes(schedule: Schedule) -> dict[str, Time]:
    return finishes(schedule.shop, schedule)


def late_jobs(instance: Instance, schedule: Schedule) -> dict[str, Time]:
    """The jobs that pass their due date, and by how much."""
    ends = finishes(instance, schedule)
    return {
        job.name: rounded(ends[job.name] - job.due)
        for job in instance.jobs
        if job.due is not None and ends[job.name] > job.due
    }
