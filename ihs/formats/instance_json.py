"""Our own instance format, "ihs-instance"."""

from collections.abc import Collection
from dataclasses import asdict
from typing import Any

from ihs.formats.json_values import (
    Fields,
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
from ihs.model.errors import InputError, at, quoted
from ihs.model.instance import Downtime, Instance, Job, Pin
from ihs.model.limits import MAX_TIME, check_size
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
)


def instance_from(document: Any, context: Context) -> Instance:
    fields = check_format(document, FORMAT, newest=2)
    note_unused(context, fields, _KEYS)
    machines, jobs = list_field(fields, "machines"), list_field(fields, "jobs")
    check_size(operations=len(jobs), machines=len(machines))
    return Instance(
        name=as_text(fields.get("name") or context.name, "'name'"),
        machines=[as_text(name, "A machine's name") for name in machines],
        jobs=_jobs(jobs, context),
        downtime=[
            _downtime(item, number, context)
            for number, item in enumerate(list_field(fields, "downtime", optional=True), 1)
        ],
        pins=[
            _pin(item, number, context)
            for number, item in enumerate(list_field(fields, "pins", optional=True), 1)
        ],
        now=fields.get("now") or 0,
        removed=[as_text(m, "A name in 'removed'") for m in list_field(fields, "removed", True)],
    )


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
    note_unused(context, fields, ("name", "operations", "release", "due"))
    operations = []
    for number, options in enumerate(list_field(fields, "operations"), 1):
        with at(f"Job {quoted(name)}, operation {number}"):
            operations.append(
                {m: _time(time, context) for m, time in as_object(options, "it").items()}
            )
    release = fields.get("release")
    return Job(name, operations, 0 if release is None else release, fields.get("due"))


def _time(value: Any, context: Context) -> Time:
    return value if type(value) is int and 0 <= value <= MAX_TIME else context.time(value)


def _downtime(item: Any, number: int, context: Context) -> Downtime:
    with at(f"Downtime {number}"):
        fields = as_object(item, "it")
        note_unused(context, fields, ("machine", "start", "end"))
        return Downtime(
            text_field(fields, "machine"), required(fields, "start"), required(fields, "end")
        )


def _pin(item: Any, number: int, context: Context) -> Pin:
    with at(f"Pin {number}"):
        fields = as_object(item, "it")
        note_unused(context, fields, ("job", "operation", "machine", "start", "redo_time"))
        return Pin(
            text_field(fields, "job"),
            whole_field(fields, "operation"),
            text_field(fields, "machine"),
            fields.get("start"),
            fields.get("redo_time"),
        )


def job_document(job: Job) -> Fields:
    fields: Fields = {"name": job.name}
    if job.release:
        fields["release"] = job.release
    if job.due is not None:
        fields["due"] = job.due
    return fields | {"operations": [dict(operation) for operation in job.operations]}


def _pin_document(pin: Pin) -> Fields:
    return {key: v for key, v in vars(pin).items() if v is not None or key == "start"}


def instance_document(instance: Instance) -> Fields:
    constraints = {
        "downtime": [asdict(period) for period in instance.downtime],
        "pins": [_pin_document(pin) for pin in instance.pins],
        "now": instance.now,
        "removed": list(instance.removed),
    }
    is_plain = not instance.removed and all(pin.redo_time is None for pin in instance.pins)
    return {
        "format": FORMAT,
        "version": 1 if is_plain else 2,
        "name": instance.name,
        "machines": list(instance.machines),
        "jobs": [job_document(job) for job in instance.jobs],
        **{key: value for key, value in constraints.items() if value},
    }


def write_instance_json(instance: Instance) -> bytes:
    return dump_json(instance_document(instance))
