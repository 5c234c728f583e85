"""A schedule as tables for people: dates where the shop has a clock, and units in the titles."""

from collections.abc import Iterable
from datetime import datetime
from typing import Any, TypeAlias

from ihs.model.analysis import late_jobs, machine_use, working_time
from ihs.model.clock import UNIT_MARKS
from ihs.model.goals import finishes
from ihs.model.instance import Instance
from ihs.model.schedule import Schedule, Task
from ihs.model.times import Time
from ihs.model.wording import is_weighted

Columns: TypeAlias = dict[str, list[Any]]


def with_unit(shop: Instance, title: str) -> str:
    return f"{title} ({UNIT_MARKS[shop.clock.unit]})" if shop.clock else title


def moment(shop: Instance, time: Time | None) -> datetime | Time | None:
    return shop.dated_clock.date_of(time) if shop.dated_clock and time is not None else time


def moments(shop: Instance, title: str, times: Iterable[Time | None]) -> Columns:
    return {title if shop.dated_clock else with_unit(shop, title): [moment(shop, t) for t in times]}


def task_columns(shop: Instance, schedule: Schedule, tasks: Iterable[Task]) -> Columns:
    """Job, operation, machine, start and end, and the details that this shop uses."""
    rows, changeovers = list(tasks), schedule.of(shop).changeovers
    operations = [shop.operation(*task.key) for task in rows]
    details: Columns = {
        "Name": [operation.name for operation in operations],
        "Family": [operation.family for operation in operations],
        with_unit(shop, "Changeover before"): [changeovers.get(task.key) for task in rows],
        with_unit(shop, "Set-up"): [
            op.setup.get(t.machine) for op, t in zip(operations, rows, strict=True)
        ],
        with_unit(shop, "Wait after"): [operation.wait or None for operation in operations],
    }
    columns: Columns = {
        "Job": [task.job for task in rows],
        "Operation": [task.operation for task in rows],
        "Machine": [task.machine for task in rows],
        **moments(shop, "Start", (task.start for task in rows)),
        **moments(shop, "End", (task.end for task in rows)),
        **{title: values for title, values in details.items() if any(values)},
    }
    return columns | _descriptions(shop, columns["Job"], columns)


def durations(shop: Instance, tasks: Iterable[Task]) -> Columns:
    title = "Working time" if shop.shifts else "Duration"
    return {with_unit(shop, title): [working_time(shop, task) for task in tasks]}


def job_columns(shop: Instance, schedule: Schedule) -> Columns:
    ends, late, jobs = finishes(shop, schedule), late_jobs(shop, schedule), shop.jobs
    columns = {
        "Job": [job.name for job in jobs],
        **moments(shop, "Finish", (ends[j.name] for j in jobs)),
    }
    if shop.has_due_dates:
        columns |= moments(shop, "Due", (job.due for job in jobs))
        columns[with_unit(shop, "Late by")] = [late.get(job.name) for job in jobs]
    if is_weighted(shop):
        columns["Weight"] = [job.weight for job in jobs]
    return columns | _descriptions(shop, columns["Job"], columns)


def order_columns(shop: Instance) -> Columns:
    jobs = shop.jobs
    columns: Columns = {
        "Job": [job.name for job in jobs],
        "Operations": [len(job.operations) for job in jobs],
        **moments(shop, "Release", (job.release or None for job in jobs)),
        **moments(shop, "Due", (job.due for job in jobs)),
        **({"Weight": [job.weight for job in jobs]} if is_weighted(shop) else {}),
    }
    return columns | _descriptions(shop, columns["Job"], columns)


def machine_columns(shop: Instance, schedule: Schedule) -> Columns:
    uses = machine_use(shop, schedule)
    return {
        "Machine": [use.machine for use in uses],
        "Operations": [use.operations for use in uses],
        with_unit(shop, "Busy"): [use.busy for use in uses],
        "Utilisation (%)": [round(100 * use.utilisation, 1) for use in uses],
    }


def _descriptions(shop: Instance, names: list[str], taken: Columns) -> Columns:
    jobs = [shop.job(name) for name in names]
    columns: Columns = {}
    if any(job.quantity is not None for job in jobs):
        columns["Quantity"] = [job.quantity for job in jobs]
    for title in dict.fromkeys(title for job in jobs for title in job.labels):
        is_taken = title in taken or title in ("Quantity", "Duration", "Slack")
        columns[f"{title} (label)" if is_taken else title] = [job.labels.get(title) for job in jobs]
    return columns
