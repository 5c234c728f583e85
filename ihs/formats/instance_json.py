"""Our own instance format, "ihs-instance"."""

from collections.abc import Collection
from dataclasses import asdict
from functools import partial
from typing import Any, TypeVar

from ihs.formats.history_json import history_document, history_from
from ihs.formats.json_values import (
    Fields,
    as_flag,
    as_list,
    as_object,
    as_text,
    check_format,
    dump_json,
    list_field,
    required,
    text_field,
    whole_field,
)
from ihs.formats.reading import Context
from ihs.formats.richer import refusal, richer_kind
from ihs.formats.rules_json import RULE_KEYS, rules_document, rules_from
from ihs.model.errors import InputError, at, counted, quoted
from ihs.model.history import History
from ihs.model.instance import Downtime, Instance, Job, Operation, Pin
from ihs.model.limits import MAX_TIME, check_size
from ihs.model.rules import PIN_ESTIMATES, Overtime
from ihs.model.times import Time

FORMAT = "ihs-instance"
_KEYS = (
    "format",
    "version",
    "name",
    "note",
    "machines",
    "jobs",
    "downtime",
    "pins",
    "now",
    "removed",
    "overtime",
    "left_out",
    "history",
)
_LATER_JOB_KEYS = ("weight", "quantity", "labels", "details")
_DETAILS = ("name", "setup", "family", "wait")
_Kind = TypeVar("_Kind", Downtime, Overtime)


def instance_from(document: Any, context: Context) -> Instance:
    fields = check_format(document, FORMAT, newest=3)
    if fields.get("version") == 1:
        fields = _as_version_1(fields, context)
    note_unused(context, fields, (*_KEYS, *RULE_KEYS))
    machines, jobs = list_field(fields, "machines"), list_field(fields, "jobs")
    check_size(operations=len(jobs), machines=len(machines))
    return Instance(
        name=as_text(fields.get("name") or context.name, "'name'"),
        machines=[as_text(name, "A machine's name") for name in machines],
        jobs=_jobs(jobs, context),
        downtime=_periods(Downtime, fields, context),
        pins=[
            _pin(item, number, context)
            for number, item in enumerate(list_field(fields, "pins", optional=True), 1)
        ],
        now=fields.get("now") or 0,
        removed=[as_text(m, "A name in 'removed'") for m in list_field(fields, "removed", True)],
        overtime=_periods(Overtime, fields, context),
        **rules_from(fields),
        left_out=[as_text(text, "'left_out'") for text in list_field(fields, "left_out", True)],
        history=History()
        if fields.get("history") is None
        else history_from(fields["history"], partial(job_from, context=context)),
    )


def _as_version_1(fields: Fields, context: Context) -> Fields:
    """Leave out the keys that had no meaning in version 1, and say so."""

    def without(item: Any, later: Collection[str]) -> Any:
        if not isinstance(item, dict):
            return item
        for key in later:
            if item.get(key) and richer_kind(key):
                raise InputError(f"The key {quoted(key)} needs 'version' to be 2, and it is 1.")
            if key in item:
                context.leave_out(
                    f"The key {quoted(key)} was not used: it needs 'version' to be 2."
                )
        return {key: value for key, value in item.items() if key not in later}

    jobs = [without(job, _LATER_JOB_KEYS) for job in list_field(fields, "jobs")]
    pins = [without(pin, ["end"]) for pin in list_field(fields, "pins", optional=True)]
    return dict(without(fields, (*RULE_KEYS, "overtime")), jobs=jobs, pins=pins)


def note_unused(context: Context, fields: Fields, known: Collection[str]) -> None:
    """Warn of keys that are not read, and refuse those that would change the problem."""
    for key in fields:
        if key not in known:
            if (kind := richer_kind(key)) and fields[key]:
                raise InputError(f"The key {quoted(key)} {refusal(kind)}")
            if len(context.notes) < 20:
                context.note(f"The key {quoted(key)} was not used.")


def _jobs(items: list[Any], context: Context) -> list[Job]:
    jobs, operations = [], 0
    for number, item in enumerate(items, 1):
        with at(f"Job {number}"):
            operations += len(list_field(as_object(item, "a job"), "operations"))
        check_size(operations=operations)
        jobs.append(job_from({"name": f"J{number}", **item}, context))
    return jobs


def job_from(item: Any, context: Context) -> Job:
    fields = as_object(item, "a job")
    name = as_text(required(fields, "name"), "A job's name")
    note_unused(context, fields, ("name", "operations", "release", "due", *_LATER_JOB_KEYS))
    with at(f"Job {quoted(name)}"):
        items, details = list_field(fields, "operations"), fields.get("details")
        if details is not None and len(as_list(details, "'details'")) != len(items):
            raise InputError(
                f"'details' needs one entry for each of its {counted(len(items), 'operation')}, "
                f"and has {len(details)}."
            )
    operations = []
    for number, options in enumerate(items, 1):
        with at(f"Job {quoted(name)}, operation {number}"):
            times = {m: _time(time, context) for m, time in as_object(options, "it").items()}
            operations.append(_operation(times, details and details[number - 1], context))
    given = {key: fields.get(key) for key in ("release", "due", "weight", "quantity", "labels")}
    return Job(name, operations, **{key: v for key, v in given.items() if v is not None})


def _operation(times: dict[str, Time], details: Any, context: Context) -> Operation:
    if details is None:
        return Operation(times)
    fields = as_object(details, "its entry in 'details'")
    note_unused(context, fields, _DETAILS)
    return Operation(times, **{key: fields[key] for key in _DETAILS if fields.get(key) is not None})


def _time(value: Any, context: Context) -> Time:
    return value if type(value) is int and 0 <= value <= MAX_TIME else context.time(value)


def _periods(kind: type[_Kind], shop: Fields, context: Context) -> list[_Kind]:
    periods = []
    for number, item in enumerate(list_field(shop, kind.__name__.lower(), optional=True), 1):
        with at(f"{kind.__name__} {number}"):
            fields = as_object(item, "it")
            note_unused(context, fields, ("machine", "start", "end"))
            times = required(fields, "start"), required(fields, "end")
            periods.append(kind(text_field(fields, "machine"), *times))
    return periods


def _pin(item: Any, number: int, context: Context) -> Pin:
    with at(f"Pin {number}"):
        fields = as_object(item, "it")
        known = ("job", "operation", "machine", "start", "redo_time", "end", *PIN_ESTIMATES)
        note_unused(context, fields, known)
        return Pin(
            text_field(fields, "job"),
            whole_field(fields, "operation"),
            text_field(fields, "machine"),
            fields.get("start"),
            fields.get("redo_time"),
            fields.get("end"),
            as_flag(fields.get("start_is_estimated", False), "'start_is_estimated'"),
            as_flag(fields.get("end_is_estimated", False), "'end_is_estimated'"),
            fields.get("untrimmed_start"),
            fields.get("untrimmed_end"),
        )


def job_document(job: Job) -> Fields:
    fields: Fields = {"name": job.name}
    if job.release:
        fields["release"] = job.release
    if job.due is not None:
        fields["due"] = job.due
    extras = job.extras
    details = {"details": extras.pop("details")} if "details" in extras else {}
    return fields | extras | {"operations": [dict(op) for op in job.operations]} | details


def _version(instance: Instance) -> int:
    """The lowest that holds it."""
    has_estimates = any(pin.given.keys() & PIN_ESTIMATES for pin in instance.pins)
    if has_estimates or instance.left_out or instance.history:
        return 3
    return 2 if instance.extras else 1


def instance_document(instance: Instance) -> Fields:
    constraints = {
        "downtime": [asdict(period) for period in instance.downtime],
        "overtime": [asdict(period) for period in instance.overtime],
        "pins": [pin.given for pin in instance.pins],
        "now": instance.now,
        "removed": list(instance.removed),
        "left_out": list(instance.left_out),
        "history": instance.history and history_document(instance.history, job_document),
    }
    return {
        "format": FORMAT,
        "version": _version(instance),
        "name": instance.name,
        "machines": list(instance.machines),
        **rules_document(instance),
        "jobs": [job_document(job) for job in instance.jobs],
        **{key: value for key, value in constraints.items() if value},
    }


def write_instance_json(instance: Instance) -> bytes:
    return dump_json(instance_document(instance))
