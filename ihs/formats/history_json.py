"""A shop's history of finished jobs in JSON."""

import re
from collections.abc import Callable, Iterable, Iterator
from itertools import groupby
from typing import Any

from ihs.formats.json_values import (
    Fields,
    as_list,
    as_object,
    as_text,
    as_whole,
    list_field,
    refuse_unknown,
)
from ihs.model.errors import InputError, at, quoted
from ihs.model.history import MOST_JOBS, FinishedWork, History
from ihs.model.jobs import Job
from ihs.model.limits import MAX_HORIZON, check_count
from ihs.model.names import check_name
from ihs.model.times import Time, exact_time

_FIELDS = len(FinishedWork._fields)
_NUMBERED = re.compile(r"(.*?)([0-9]{1,15})([^0-9]*)")


def history_document(history: History, job_document: Callable[[Job], Fields]) -> Fields:
    return {
        "jobs": list(_runs(history.jobs)),
        "work": [list(row if row.is_cancelled else row[:-1]) for row in history.work],
        "routings": [job_document(job) for job in history.routings],
    }


def history_from(item: Any, job_from: Callable[[Any], Job]) -> History:
    with at("'history'"):
        fields = as_object(item, "it")
        refuse_unknown(fields, ("jobs", "work", "routings"))
        names: list[str] = []
        for entry in list_field(fields, "jobs"):
            names += _run_from(entry) if isinstance(entry, list) else [as_text(entry, "a job")]
            check_count(len(names), MOST_JOBS, "finished jobs")
        rows = list_field(fields, "work", optional=True)
        return History(
            frozenset(names),
            [_row_from(row, number) for number, row in enumerate(rows, 1)],
            [job_from(job) for job in list_field(fields, "routings", optional=True)],
        )


def _runs(names: Iterable[str]) -> Iterator[str | list[str]]:
    """Names that count upwards are written as the first and the last: ["A-017", "A-092"]."""
    numbered = []
    for name in sorted(names):
        if parts := _NUMBERED.fullmatch(name):
            numbered.append((parts[1], parts[3], len(parts[2]), int(parts[2]), name))
        else:
            yield name
    places = enumerate(sorted(numbered))
    for _, run in groupby(places, key=lambda each: (each[1][:3], each[1][3] - each[0])):
        first, *others = (row[-1] for _, row in run)
        yield [first, others[-1]] if others else first


def _run_from(ends: list[Any]) -> list[str]:
    parts = [_NUMBERED.fullmatch(as_text(name, "a job")) for name in ends]
    first, last = parts if len(parts) == 2 else (None, None)
    if not first or not last or first.group(1, 3) != last.group(1, 3):
        raise InputError(f"{quoted(ends)} is no first and last name like ['A-017', 'A-092'].")
    check_name(first[0], "job")
    numbers = range(int(first[2]), int(last[2]) + 1)
    check_count(len(numbers), MOST_JOBS, "finished jobs")
    return [f"{first[1]}{number:0{len(first[2])}}{first[3]}" for number in numbers]


def _row_from(item: Any, number: int) -> FinishedWork:
    with at(f"Row {number} of 'work'"):
        if len(values := as_list(item, "it")) not in (_FIELDS - 1, _FIELDS):
            raise InputError(f"it must hold {', '.join(FinishedWork._fields)}.")
        row = FinishedWork(*values)
        return FinishedWork(
            as_text(row.job, "the job"),
            None if row.part is None else as_text(row.part, "the part"),
            None if row.quantity is None else exact_time(row.quantity, "the quantity"),
            None if row.due is None else _moment(row.due),
            as_whole(row.operation, "the operation"),
            None if row.name is None else as_text(row.name, "the name"),
            as_text(row.machine, "the machine"),
            _moment(row.start),
            _moment(row.end),
            bool(row.start_is_estimated),
            bool(row.end_is_estimated),
            bool(row.is_cancelled),
        )


def _moment(value: Any) -> Time:
    if type(value) in (int, float) and value < 0:
        return -exact_time(-value, "the time", MAX_HORIZON)
    return exact_time(value, "the time", MAX_HORIZON)
