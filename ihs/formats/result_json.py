"""Our result format, "ihs-result"."""

from collections.abc import Sequence
from datetime import datetime
from typing import Any, get_args

from ihs.formats.json_values import (
    Fields,
    as_list,
    as_object,
    as_text,
    as_whole,
    check_format,
    dump_json,
    list_field,
    required,
    text_field,
    whole_field,
)
from ihs.model.clock import iso
from ihs.model.errors import InputError, at, listed, quoted
from ihs.model.goals import MAKESPAN, goal_named
from ihs.model.limits import MAX_HORIZON, MAX_OPERATIONS, MAX_WEIGHT
from ihs.model.result import ESTIMATE, Point, Result, Status
from ihs.model.schedule import Schedule, Task
from ihs.model.times import Time, check_range, exact_time

FORMAT = "ihs-result"
_LATEST = 2 * MAX_HORIZON
_GREATEST_VALUE = _LATEST * MAX_WEIGHT * MAX_OPERATIONS


def result_document(
    result: Result, with_curve: bool = False, left_out: Sequence[str] = ()
) -> Fields:
    """`left_out` is the shop's. It is for the file's reader, and is not read back."""
    schedule, rows = result.schedule, [task._asdict() for task in result.schedule]
    for column, values in schedule.details.items():
        for row, value in zip(rows, values, strict=True):
            if value:
                row[column] = iso(value) if isinstance(value, datetime) else value
    is_later = (
        result.goal != MAKESPAN
        or any(len(row) > len(Task._fields) for row in rows)
        or result.makespan > max((task.end for task in schedule), default=0)
    )
    goal = {"goal": result.goal, "value": result.value, "bound": result.bound}
    return {
        "format": FORMAT,
        "version": 1 + is_later,
        "method": result.method,
        "seed": result.seed,
        "params": dict(result.params),
        "status": result.status,
        **({"left_out": list(left_out)} if left_out else {}),
        **(goal if is_later else {}),
        "makespan": result.makespan,
        "lower_bound": result.lower_bound,
        **({"bound_source": result.bound_source} if result.bound_source != ESTIMATE else {}),
        "iterations": result.iterations,
        "evaluations": result.evaluations,
        "seconds": result.seconds,
        "schedule": rows,
        **({"curve": [list(point) for point in result.curve]} if with_curve else {}),
    }


def write_result_json(result: Result, left_out: Sequence[str] = ()) -> bytes:
    return dump_json(result_document(result, left_out=left_out))


def result_from(document: Any) -> Result:
    """Read a result. Only its schedule is required, and it is not yet checked against a shop."""
    fields = check_format(document, FORMAT, newest=2)
    status = fields.get("status", "finished")
    if status not in get_args(Status):
        raise InputError(f"'status' must be one of {listed(get_args(Status))}.")
    params = as_object(fields.get("params", {}), "'params'")
    tasks = [_task(item, number) for number, item in enumerate(list_field(fields, "schedule"), 1)]
    # Only the shop knows the waits after the last operations, so the file's word is taken.
    finish = fields.get("makespan", 0) if fields.get("version") == 2 else 0
    return Result(
        method=as_text(fields.get("method", "unknown"), "'method'"),
        seed=as_whole(fields.get("seed") or 0, "'seed'"),
        params={key: v for key, v in params.items() if v is None or isinstance(v, int | float)},
        status=status,
        lower_bound=exact_time(fields.get("lower_bound", 0), "'lower_bound'", _LATEST),
        iterations=as_whole(fields.get("iterations", 0), "'iterations'"),
        evaluations=as_whole(fields.get("evaluations", 0), "'evaluations'"),
        seconds=check_range(fields.get("seconds", 0), "'seconds'"),
        schedule=Schedule(tasks, finish=exact_time(finish, "'makespan'", _LATEST)),
        curve=tuple(_point(item) for item in list_field(fields, "curve", optional=True)),
        goal=goal_named(fields.get("goal", MAKESPAN)),
        value=goal_value(fields.get("value", 0), "'value'"),
        bound=goal_value(fields.get("bound", 0), "'bound'"),
        bound_source=as_text(fields.get("bound_source", ESTIMATE), "'bound_source'"),
    )


def goal_value(given: Any, what: str) -> float:
    number = check_range(given, what, _GREATEST_VALUE)
    return given if isinstance(given, int) else int(number) if number.is_integer() else number


def _task(item: Any, number: int) -> Task:
    with at(f"Row {number} of 'schedule'"):
        row = as_object(item, "it")
        return Task(
            text_field(row, "job"),
            whole_field(row, "operation"),
            text_field(row, "machine"),
            _moment(row, "start"),
            _moment(row, "end"),
        )


def _moment(row: Fields, key: str) -> Time:
    """A time before 0 is read as it is: that is for the checker to report."""
    value = required(row, key)
    if type(value) in (int, float) and value < 0:
        return -exact_time(-value, quoted(key), _LATEST)
    return exact_time(value, quoted(key), _LATEST)


def _point(item: Any) -> Point:
    values = as_list(item, "A point of 'curve'")
    if len(values) != len(Point._fields):
        raise InputError("A point of 'curve' must be three numbers.")
    return Point(
        as_whole(values[0], "A count in 'curve'"),
        goal_value(values[1], "In 'curve', the value"),
        check_range(values[2], "In 'curve', the value", _GREATEST_VALUE),
    )
