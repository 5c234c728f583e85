"""Tell JSON formats apart, and read those of SchedulingLab, ScheduleOpt and job_shop_lib."""

from collections import defaultdict
from collections.abc import Callable
from typing import Any

from ihs.formats import instance_json
from ihs.formats.instance_json import instance_from, note_unused
from ihs.formats.json_values import (
    Fields,
    as_list,
    as_object,
    as_whole,
    list_field,
    required,
    whole_field,
)
from ihs.formats.numbered import add_option, numbered_shop
from ihs.formats.reading import Context
from ihs.model.errors import InputError, at, quoted
from ihs.model.instance import Instance
from ihs.model.limits import check_size
from ihs.model.times import Time

_CREDITS = ("name", "instance", "family", "family_long", "year", "format", "metadata")


def read_json(context: Context, document: Any) -> tuple[Instance, str]:
    fields = as_object(document, "The JSON")
    if str(fields.get("format")).startswith("ihs-"):
        return instance_from(fields, context), "IHS Scheduler JSON"
    if found := _dialect(fields):
        return found[0](context, fields), found[1]
    if entries := [
        key for key, item in fields.items() if isinstance(item, dict) and _dialect(item)
    ]:
        return read_json(context, fields[context.pick("instance", entries, entries[0])])
    if isinstance(fields.get("machines"), list) and "jobs" in fields:
        return read_json(context, {**fields, "format": instance_json.FORMAT})
    raise InputError(
        "The JSON is in no known format. Those of IHS Scheduler, SchedulingLab, ScheduleOpt and "
        "job_shop_lib are read."
    )


def _dialect(fields: Fields) -> tuple[Callable[[Context, Fields], Instance], str] | None:
    jobs = fields.get("jobs")
    if "duration_matrix" in fields:
        return _job_shop_lib, "job_shop_lib JSON"
    if isinstance(fields.get("operations"), list) and not isinstance(jobs, list):
        return _schedule_opt_graph, "ScheduleOpt JSON"
    if isinstance(fields.get("data"), list):
        return _schedule_opt_rows, "ScheduleOpt JSON"
    if isinstance(jobs, list) and jobs and isinstance(jobs[0], list):
        return _scheduling_lab, "SchedulingLab JSON"
    return None


def _machine_count(fields: Fields) -> int | None:
    return whole_field(fields, "machines") if "machines" in fields else None


def _scheduling_lab(context: Context, fields: Fields) -> Instance:
    note_unused(context, fields, ("machines", "jobs", *_CREDITS))
    chains = [as_list(job, "A job") for job in fields["jobs"]]
    check_size(operations=sum(map(len, chains)))
    jobs: list[list[dict[int, Time]]] = [[{} for _ in chain] for chain in chains]
    for job, chain in enumerate(chains):
        for step, options in enumerate(chain):
            with at(f"Job {job + 1}, operation {step + 1}"):
                for item in as_list(options, "it"):
                    option = as_object(item, "an option")
                    note_unused(context, option, ("machine", "processing"))
                    time = context.time(required(option, "processing"))
                    add_option(jobs[job][step], whole_field(option, "machine"), time)
    return numbered_shop(context, jobs, _machine_count(fields), usually_from=0)


def _job_shop_lib(context: Context, fields: Fields) -> Instance:
    for key in ("release_dates_matrix", "deadlines_matrix"):
        if any(any(as_list(row, quoted(key))) for row in list_field(fields, key, optional=True)):
            raise InputError(f"The key {quoted(key)} limits single operations, which is not read.")
    known = ("duration_matrix", "machines_matrix", "release_dates_matrix", "deadlines_matrix")
    dues = "due_dates_matrix"
    given = {key: value for key, value in fields.items() if value}
    note_unused(context, given, (*known, dues, *_CREDITS))
    if any(isinstance(row, list) and any(row) for row in list_field(fields, dues, optional=True)):
        context.leave_out(f"The key {quoted(dues)} was not used, so the jobs have no due dates.")
    times, routes = (
        [as_list(row, f"A row of {quoted(key)}") for row in list_field(fields, key)]
        for key in known[:2]
    )
    if [len(row) for row in times] != [len(row) for row in routes]:
        raise InputError("'duration_matrix' and 'machines_matrix' differ in shape.")
    check_size(operations=sum(map(len, times)))
    jobs: list[list[dict[int, Time]]] = [[] for _ in times]
    for job, row in enumerate(times):
        for step, (time, machines) in enumerate(zip(row, routes[job], strict=True)):
            with at(f"Job {job + 1}, operation {step + 1}"):
                eligible = machines if isinstance(machines, list) else [machines]
                jobs[job].append({as_whole(m, "a machine"): context.time(time) for m in eligible})
    return numbered_shop(context, jobs, None, usually_from=0)


def _options_by(
    context: Context, fields: Fields, key: str, identity: tuple[str, ...]
) -> dict[tuple[int, ...], dict[int, Time]]:
    """Gather ScheduleOpt's rows of machine and duration into operations."""
    operations: dict[tuple[int, ...], dict[int, Time]] = defaultdict(dict)
    for number, item in enumerate(fields[key], 1):
        with at(f"Item {number} of {quoted(key)}"):
            row = as_object(item, "it")
            note_unused(context, row, ("job", "operation", "option", "machine", "duration"))
            operation = operations[tuple(whole_field(row, name) for name in identity)]
            time = context.time(required(row, "duration"))
            add_option(operation, whole_field(row, "machine"), time)
            check_size(operations=len(operations))
    return dict(operations)


def _schedule_opt_rows(context: Context, fields: Fields) -> Instance:
    note_unused(context, fields, ("machines", "jobs", "data", *_CREDITS))
    operations = _options_by(context, fields, "data", ("job", "operation"))
    jobs: dict[int, list[dict[int, Time]]] = defaultdict(list)
    for (job, step), operation in sorted(operations.items()):
        if jobs[job] and (job, step - 1) not in operations:
            raise InputError(f"'data' lacks operation {step - 1} of job {job}.")
        jobs[job].append(operation)
    if "jobs" in fields and whole_field(fields, "jobs") != len(jobs):
        raise InputError(f"'jobs' is {fields['jobs']}, but 'data' holds {len(jobs)}.")
    return numbered_shop(context, list(jobs.values()), _machine_count(fields), usually_from=0)


def _schedule_opt_graph(context: Context, fields: Fields) -> Instance:
    note_unused(context, fields, ("machines", "jobs", "operations", "precedences", *_CREDITS))
    rows = _options_by(context, fields, "operations", ("operation",))
    operations = {number: operation for (number,), operation in sorted(rows.items())}
    following: dict[int, int] = {}
    preceding: dict[int, int] = {}
    for number, item in enumerate(list_field(fields, "precedences"), 1):
        with at(f"Item {number} of 'precedences'"):
            arc = as_object(item, "it")
            note_unused(context, arc, ("before", "after", "job"))
            before, after = whole_field(arc, "before"), whole_field(arc, "after")
            if before not in operations or after not in operations:
                raise InputError("it names an operation that is not in 'operations'.")
            if (following.setdefault(before, after), preceding.setdefault(after, before)) != (
                after,
                before,
            ):
                raise InputError(
                    "these are assembly precedences: a graph of operations, not job chains. "
                    "This solver cannot plan with them."
                )
    chains = [[first] for first in operations if first not in preceding]
    for chain in chains:
        while chain[-1] in following:
            chain.append(following[chain[-1]])
    if sum(map(len, chains)) < len(operations):
        raise InputError("'precedences' go round in a circle.")
    jobs = [[operations[number] for number in chain] for chain in chains]
    return numbered_shop(context, jobs, _machine_count(fields), usually_from=0)
