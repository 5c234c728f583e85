"""How a job would be made today, which is what a new order for its part copies."""

from collections import Counter
from collections.abc import Callable, Container, Iterable
from dataclasses import replace

from ihs.model.instance import Instance, Job, Operation
from ihs.model.times import scaled


def routing_of(shop: Instance, job: Job) -> Job:
    """Work that has begun keeps the time with which it began. This has the times of today."""
    operations = list(job.operations)
    for pin in shop.pins:
        if pin.job == job.name and pin.redo_time is not None:
            own = operations[pin.operation - 1]
            operations[pin.operation - 1] = own.with_times(own | {pin.machine: pin.redo_time})
    return replace(job, operations=operations)


def model_orders(shop: Instance) -> list[Job]:
    """The orders that a new one may copy: those least begun first, and retired ones last."""
    begun = Counter(pin.job for pin in shop.pins if pin.start is not None and pin.start < shop.now)
    live = [job for job in shop.jobs if not job.is_cancelled]
    return [*sorted(live, key=lambda job: begun[job.name]), *retired_models(shop)]


def retired_models(shop: Instance) -> list[Job]:
    """The latest first."""
    live = {job.name for job in shop.jobs if not job.is_cancelled}
    return [job for job in reversed(shop.history.routings) if job.name not in live]


def with_twin(operation: Operation, machine: str, twin: str) -> Operation:
    setup = {**operation.setup, twin: operation.setup.get(machine, 0)}
    return operation.with_times(operation | {twin: operation[machine]}, setup)


def with_pace(operation: Operation, machine: str, factor: float) -> Operation:
    setup = {**operation.setup, machine: scaled(operation.setup.get(machine, 0), factor)}
    return operation.with_times(operation | {machine: scaled(operation[machine], factor)}, setup)


def without(operation: Operation, machines: Container[str]) -> Operation:
    return operation.with_times({m: time for m, time in operation.items() if m not in machines})


def off_machines(jobs: Iterable[Job], machines: set[str]) -> list[Job]:
    """The jobs that can do without these machines, without them."""
    return [
        replace(job, operations=[without(op, machines) for op in job.operations])
        for job in jobs
        if all(op.keys() - machines for op in job.operations)
    ]


def changed_on(
    jobs: Iterable[Job], machine: str, change: Callable[[Operation], Operation]
) -> list[Job]:
    """The jobs, with every operation changed that the machine can do."""
    return [
        replace(job, operations=[change(op) if machine in op else op for op in job.operations])
        for job in jobs
    ]
