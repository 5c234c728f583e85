"""Our scenario format, "ihs-scenario"."""

from collections.abc import Callable
from dataclasses import MISSING, fields
from typing import Any, get_args

from ihs.formats.instance_json import job_document, job_from
from ihs.formats.json_values import (
    Fields,
    as_flag,
    as_list,
    as_object,
    as_text,
    as_whole,
    check_format,
    dump_json,
    list_field,
    refuse_unknown,
    required,
    text_field,
)
from ihs.formats.reading import Context
from ihs.model.errors import InputError, at, listed, quoted
from ihs.model.instance import Job
from ihs.model.limits import MAX_FILE_BYTES, LimitError
from ihs.model.scenario import (
    AddJob,
    Change,
    LaterChange,
    RetireJobs,
    Scenario,
    SetLeftOut,
    Unpin,
)
from ihs.model.times import check_range, exact_time

FORMAT = "ihs-scenario"
MAX_CHANGES = 5_000


def _texts(given: Any, what: str) -> tuple[str, ...]:
    return tuple(as_text(text, what) for text in as_list(given, what))


_KINDS = {kind.kind: kind for kind in get_args(Change)}
_READERS: dict[str, Callable[[Any, str], object]] = {
    "machine": as_text,
    "job": as_text,
    "name": as_text,
    "operation": as_whole,
    "start": exact_time,
    "end": exact_time,
    "time": exact_time,
    "factor": check_range,
    "weight": exact_time,
    "quantity": exact_time,
    "start_is_estimated": as_flag,
    "end_is_estimated": as_flag,
    "pauses_work": as_flag,
    "jobs": _texts,
    "sentences": _texts,
}


def scenario_from(document: Any) -> Scenario:
    """Read a scenario. Whether it fits a shop is only judged when it is applied."""
    top = check_format(document, FORMAT, newest=3)
    refuse_unknown(top, ("format", "version", "name", "now", "keep", "changes"))
    items = list_field(top, "changes", optional=True)
    if len(items) > MAX_CHANGES:
        raise InputError(f"The scenario has more than {MAX_CHANGES} changes, the limit.")
    return Scenario(
        name=as_text(top.get("name") or "Scenario", "'name'"),
        now=top.get("now"),
        changes=[_change(item, number) for number, item in enumerate(items, 1)],
        keep=top.get("keep") or 0,
    )


def _change(item: Any, number: int) -> Change:
    with at(f"Change {number}"):
        given = as_object(item, "it")
        kind = text_field(given, "kind")
        if kind not in _KINDS:
            raise InputError(f"there is no kind {quoted(kind)}, only {listed(_KINDS, 20)}.")
    with at(f"Change {number} ({kind})"):
        wanted = fields(_KINDS[kind])
        refuse_unknown(given, ["kind", *(field.name for field in wanted)])
        if _KINDS[kind] is AddJob:
            context = Context()
            job = job_from(required(given, "job"), context)
            if context.notes:
                raise InputError(context.notes[0])
            return AddJob(job)
        change: Change = _KINDS[kind](
            **{
                field.name: _READERS[field.name](required(given, field.name), quoted(field.name))
                for field in wanted
                if field.default is MISSING or given.get(field.name) is not None
            }
        )
        return change


def scenario_document(scenario: Scenario) -> Fields:
    changes = [
        {"kind": change.kind}
        | {
            key: _value_document(value)
            for key, value in vars(change).items()
            if value is not None and value is not False
        }
        for change in scenario.changes
    ]
    return {
        "format": FORMAT,
        "version": max([3 if scenario.keep else 1, *map(_version, scenario.changes)]),
        "name": scenario.name,
        **({} if scenario.now is None else {"now": scenario.now}),
        **({"keep": scenario.keep} if scenario.keep else {}),
        "changes": changes,
    }


def _value_document(value: object) -> object:
    if isinstance(value, Job):
        return job_document(value)
    return list(value) if isinstance(value, tuple) else value


def _version(change: Change) -> int:
    """The lowest that holds it."""
    has_flag = any(value is True for value in vars(change).values())
    if isinstance(change, Unpin | RetireJobs | SetLeftOut) or has_flag:
        return 3
    has_extras = isinstance(change, AddJob) and change.job.extras
    return 2 if isinstance(change, LaterChange) or has_extras else 1


def write_scenario_json(scenario: Scenario) -> bytes:
    """A file that could not be opened again is refused."""
    content = dump_json(scenario_document(scenario))
    if len(content) > MAX_FILE_BYTES or len(scenario.changes) > MAX_CHANGES:
        raise LimitError("The scenario is too large to be opened again. Save the changed shop.")
    return content
