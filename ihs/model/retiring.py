"""Which jobs are ready to leave a shop, and the rows that they leave in its history."""

from collections import defaultdict
from collections.abc import Container, Iterator

from ihs.model.clock import DAY
from ihs.model.errors import InputError, quoted
from ihs.model.goals import finishes
from ihs.model.history import FinishedWork
from ihs.model.instance import Instance, Job
from ihs.model.past import Past
from ihs.model.reports import Report
from ihs.model.schedule import Schedule, Task
from ihs.model.times import Time, rounded

#: A job stays so long if an end was not reported or if it was cancelled. Either may be corrected.
DAYS_OF_GRACE = 7


def ready_to_retire(shop: Instance, plan: Schedule, now: Time, in_use: Container[str]) -> list[str]:
    """The jobs that were finished at the last update already, but for those `in_use`."""
    if now <= shop.now:
        return []
    grace = DAYS_OF_GRACE * DAY / shop.clock.seconds if shop.dated_clock and shop.clock else 0
    ends = finishes(shop, plan)
    known = {
        (p.job, p.operation) for p in shop.pins if p.end is not None and not p.end_is_estimated
    }
    begun: dict[str, list[Task]] = defaultdict(list)
    for task in plan:
        if task.start < shop.now and task.end > task.start:
            begun[task.machine].append(task)
    # A machine's last work decides its next changeover.
    last = {
        max(own, key=lambda task: task.start).job
        for machine, own in begun.items()
        if machine in shop.changeover_times.places
    }
    ready = [
        job.name
        for job in shop.jobs
        if plan.by_key[job.name, len(job.operations)].start < shop.now >= ends[job.name]
        and job.name not in last
        and job.name not in in_use
        and (
            ends[job.name] <= now - grace
            or (
                not job.is_cancelled
                and all((job.name, n + 1) in known for n in range(len(job.operations)))
            )
        )
    ]
    return ready[: len(shop.jobs) - 1]  # a shop needs a job


def finished_work(job: Job, past: Past, now: Time) -> Iterator[FinishedWork]:
    """With the floor's times as it gave them, also where a clash had trimmed them."""
    last = past.started.get((job.name, len(job.operations)))
    if last is None or rounded(last.end + job.operations[-1].wait) > now:
        raise InputError(f"job {quoted(job.name)} is not finished by now.")
    for number, operation in enumerate(job.operations, 1):
        key = job.name, number
        own = past.reports.get(key) or Report(*past.started[key], True, True)
        yield FinishedWork(
            job.name,
            job.part,
            job.quantity,
            job.due,
            number,
            operation.name,
            own.machine,
            own.start,
            own.end,
            own.start_is_estimated,
            own.end_is_estimated,
            job.is_cancelled,
        )
