"""A schedule as tables for people: dates where the shop has a clock, and units in the titles."""

import math
from collections.abc import Iterable, Sequence
from datetime import date, datetime, timedelta
from typing import Any, TypeAlias

from ihs.model.analysis import late_jobs, machine_use, working_time
from ihs.model.clock import UNIT_MARKS, due_text
from ihs.model.goals import finishes
from ihs.model.instance import Instance, Job, OperationKey
from ihs.model.orders import standings
from ihs.model.reports import Report, reports_in
from ihs.model.schedule import Schedule, Task
from ihs.model.times import Time
from ihs.model.wording import is_weighted

Columns: TypeAlias = dict[str, list[Any]]
#: The columns that the shop floor fills in.
ACTUAL_START, ACTUAL_END = "Actual start", "Actual end"
#: The titles by which a filled-in work list is read. No label may take one.
_READ_BACK = ("machine", "order", "step", "operation", "day", "actual start", "actual end")


def title_key(title: str) -> str:
    """A title without its case and its unit."""
    return title.casefold().partition(" (")[0].strip()


def with_unit(shop: Instance, title: str) -> str:
    return f"{title} ({UNIT_MARKS[shop.clock.unit]})" if shop.clock else title


def moment(shop: Instance, time: Time | None) -> datetime | Time | None:
    return shop.dated_clock.date_of(time) if shop.dated_clock and time is not None else time


def moments(shop: Instance, title: str, times: Iterable[Time | None]) -> Columns:
    return {title if shop.dated_clock else with_unit(shop, title): [moment(shop, t) for t in times]}


def due_dates(shop: Instance, times: Iterable[Time | None]) -> Columns:
    """For files. What is due at a day's end has that day alone, and not 00:00 of the next."""
    if not (clock := shop.dated_clock):
        return moments(shop, "Due", times)

    def day_or_moment(time: Time) -> date:
        due = clock.date_of(time)
        return due.date() - timedelta(days=1) if due.time() == datetime.min.time() else due

    return {"Due": [None if time is None else day_or_moment(time) for time in times]}


def due_texts(shop: Instance, times: Iterable[Time | None]) -> Columns:
    """For pages, where a column cannot mix days and moments."""
    if not shop.dated_clock:
        return moments(shop, "Due", times)
    return {"Due": [None if time is None else due_text(shop.clock, time) for time in times]}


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
        columns |= due_dates(shop, (job.due for job in jobs))
        columns[with_unit(shop, "Late by")] = [late.get(job.name) for job in jobs]
    if is_weighted(shop):
        columns["Weight"] = [job.weight for job in jobs]
    return columns | _descriptions(shop, columns["Job"], columns)


def standing_columns(shop: Instance, schedule: Schedule) -> Columns:
    """The orders, the latest first."""
    rows = standings(shop, schedule)
    jobs = [row.job for row in rows]
    columns: Columns = {
        "Order": [job.name for job in jobs],
        **_used({"Part": [job.part for job in jobs], "Quantity": [job.quantity for job in jobs]}),
        **(due_dates(shop, (job.due for job in jobs)) if shop.has_due_dates else {}),
        **moments(shop, "Finish", (row.finish for row in rows)),
        **_used({"Margin": [_margin(shop, row.margin) for row in rows]}),
        **({"Weight": [job.weight for job in jobs]} if is_weighted(shop) else {}),
    }
    return columns | _other_labels(jobs, columns)


def _margin(shop: Instance, margin: Time | None) -> str | None:
    if not margin:
        return None if margin is None else "Just in time"
    return f"{shop.how_long(abs(margin))} {'late' if margin < 0 else 'to spare'}"


def work_by_machine(shop: Instance, schedule: Schedule) -> dict[str, list[Task]]:
    """What is left to do or to report, in its order."""
    work: dict[str, list[Task]] = {machine: [] for machine in shop.machines_at_hand}
    reports = reports_in(shop)
    unreported = _ended_unreported(schedule, reports)
    for task in sorted(schedule, key=lambda task: (task.start, task.end)):
        is_to_begin = task.start >= shop.now and task.key not in reports
        if task.machine in work and (task.end > shop.now or is_to_begin or task.key in unreported):
            work[task.machine].append(task)
    return work


def _ended_unreported(schedule: Schedule, reports: dict[OperationKey, Report]) -> set[OperationKey]:
    """Work that a what-if has taken for done since the floor's last report."""
    last = max(
        (t for own in reports.values() for t in own.facts if t is not None), default=math.inf
    )
    return {
        task.key
        for task in schedule
        if task.end > last and ((own := reports.get(task.key)) is None or own.has_fact)
    }


def work_list(shop: Instance, schedule: Schedule, tasks: Sequence[Task]) -> Columns:
    """One machine's work, as it is handed to the shop floor."""
    jobs, changeovers = [shop.job(task.job) for task in tasks], schedule.of(shop).changeovers
    clock = shop.dated_clock
    columns: Columns = {
        **({"Day": [clock.date_of(task.start).date() for task in tasks]} if clock else {}),
        "Order": [task.job for task in tasks],
        **_used({"Part": [job.part for job in jobs]}),
        "Step": [task.operation for task in tasks],
        **_used({"Operation": [shop.operation(*task.key).name for task in tasks]}),
        **_used({"Quantity": [job.quantity for job in jobs]}),
        **moments(shop, "Start", (task.start for task in tasks)),
        **moments(shop, "End", (task.end for task in tasks)),
        **durations(shop, tasks),
        **_used({with_unit(shop, "Changeover before"): [changeovers.get(t.key) for t in tasks]}),
    }
    return columns | _other_labels(jobs, columns)


def actual_starts(shop: Instance, tasks: Sequence[Task]) -> list[datetime | Time | None]:
    """The reported start of work that is under way, and None for all other."""
    reports = reports_in(shop)
    return [moment(shop, reports[t.key].facts[0]) if t.key in reports else None for t in tasks]


def history_columns(shop: Instance) -> Columns:
    """The operations of retired orders. A time that nobody reported is named under "Estimated"."""
    rows = shop.history.work
    words = {(True, True): "start and end", (True, False): "start", (False, True): "end"}
    return {
        "Order": [row.job for row in rows],
        "Part": [row.part for row in rows],
        "Quantity": [row.quantity for row in rows],
        **due_dates(shop, (row.due for row in rows)),
        "Step": [row.operation for row in rows],
        "Operation": [row.name for row in rows],
        "Machine": [row.machine for row in rows],
        **moments(shop, "Start", (row.start for row in rows)),
        **moments(shop, "End", (row.end for row in rows)),
        "Estimated": [words.get((row.start_is_estimated, row.end_is_estimated)) for row in rows],
        "Status": ["cancelled" if row.is_cancelled else "finished" for row in rows],
    }


def _used(columns: Columns) -> Columns:
    return {title: own for title, own in columns.items() if any(v is not None for v in own)}


def _other_labels(jobs: Sequence[Job], taken: Columns) -> Columns:
    columns: Columns = {}
    for title in dict.fromkeys(title for job in jobs for title in job.labels):
        texts = [job.labels.get(title) for job in jobs]
        is_taken = title in taken or title_key(title) in _READ_BACK
        if texts != taken.get("Part"):
            columns[f"Label: {title}" if is_taken else title] = texts
    return columns


def order_columns(shop: Instance) -> Columns:
    jobs = shop.jobs
    columns: Columns = {
        "Job": [job.name for job in jobs],
        "Operations": [len(job.operations) for job in jobs],
        **moments(shop, "Release", (job.release or None for job in jobs)),
        **due_texts(shop, (job.due for job in jobs)),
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
