"""Shops and schedules as CSV that opens rightly in Excel."""

import csv
import io
from collections.abc import Iterable, Iterator, Sequence
from datetime import datetime

from ihs.formats.tables.names import ALL_ELIGIBLE, FORMULA_START, escaped, natural_key
from ihs.formats.work_lists import history_columns
from ihs.model.clock import iso
from ihs.model.errors import InputError
from ihs.model.instance import Instance
from ihs.model.schedule import Schedule, Task


def csv_bytes(rows: Iterable[Sequence[object]]) -> bytes:
    """Text that a spreadsheet would run gets an apostrophe. Excel needs the BOM to see UTF-8."""
    text = io.StringIO()
    csv.writer(text).writerows([inert(cell) for cell in row] for row in rows)
    return text.getvalue().encode("utf-8-sig")


def inert(cell: object) -> object:
    is_formula = isinstance(cell, str) and cell != "-" and cell.lstrip().startswith(FORMULA_START)
    return f"'{cell}" if is_formula else cell


def write_schedule_csv(schedule: Schedule, left_out: Sequence[str] = ()) -> bytes:
    """What the shop leaves out stands in a last column, so that every row is still an operation."""
    details = dict(schedule.details)
    if left_out:
        details["left_out"] = [" ".join(left_out), *[None] * (len(schedule) - 1)]
    rows = zip(*zip(*schedule, strict=True), *details.values(), strict=True)
    return csv_bytes([[*Task._fields, *details], *([*map(_cell, row)] for row in rows)])


def write_history_csv(shop: Instance, earlier: Sequence[Sequence[str]] = ()) -> bytes:
    """`earlier` are the rows of such a file. They stay, and the orders that they lack follow."""
    columns, known = history_columns(shop), {row[0] for row in earlier[1:]}
    rows = (row for row in zip(*columns.values(), strict=True) if inert(row[0]) not in known)
    return csv_bytes([list(columns), *earlier[1:], *([*map(_cell, row)] for row in rows)])


def history_rows_in(content: bytes) -> list[list[str]]:
    try:
        rows = [row for row in csv.reader(io.StringIO(content.decode("utf-8-sig"))) if row]
    except (UnicodeDecodeError, csv.Error):
        rows = [[""]]
    if rows and (rows[0][0], rows[0][-1]) != ("Order", "Status"):
        raise InputError("this file is no history as it was written here. Choose another file.")
    return rows


def _cell(value: object) -> object:
    """Excel takes an ISO time for a date only with a blank in place of the T."""
    return iso(value).replace("T", " ") if isinstance(value, datetime) else value


def write_instance_csv(instance: Instance) -> bytes:
    return csv_bytes(_long_rows(instance))


def _long_rows(instance: Instance) -> Iterator[Sequence[object]]:
    has_dates = any(job.release or job.due is not None for job in instance.jobs)
    used = {machine for _, _, operation in instance.operations() for machine in operation}
    is_full = instance.option_count == instance.operation_count * len(used)
    title = ALL_ELIGIBLE if is_full else "Time"
    yield ["Job", "Operation", "Machine", title] + ["Release", "Due"] * has_dates
    # Where sorting the machines in use would not give the shop's list, the first operation has it.
    lists_all = tuple(sorted(used, key=natural_key)) != instance.machines
    place = {machine: index for index, machine in enumerate(instance.machines)}
    for job, number, operation in instance.operations():
        for machine in instance.machines if lists_all else sorted(operation, key=place.__getitem__):
            row = [escaped(job.name), number, escaped(machine), operation.get(machine, "-")]
            yield row + [job.release, job.due] * has_dates
        lists_all = False


def wide_rows(instance: Instance) -> Sequence[Sequence[object]]:
    """The paper's table with its header, as the CSV template has it."""
    header: list[object] = ["Job", "Operation", *instance.machines, "Release", "Due"]
    return [header] + [
        [job.name, number, *(operation.get(machine, "-") for machine in instance.machines)]
        + ([job.release, job.due] if number == 1 else [None, None])
        for job, number, operation in instance.operations()
    ]
