"""A sheet of machines beside a sheet of times, each with a row a job and a column an operation."""

import re
from collections.abc import Sequence

from ihs.formats.numerals import is_number
from ihs.formats.reading import Context
from ihs.formats.tables.collector import Collector
from ihs.formats.tables.grid import Cell, Grid, Row, text_of
from ihs.formats.tables.header import find_header
from ihs.formats.tables.lists import paired
from ihs.formats.tables.marks import means_nothing
from ihs.formats.tables.names import LIST_MARKS
from ihs.model.errors import InputError, at, listed, quoted
from ihs.model.instance import Instance

TIME_SHEET = re.compile(r"time|duration|processing|时间|工时|时长", re.IGNORECASE)
_MACHINE_SHEET = re.compile(r"machine|sequence|rout|order|机器|设备|机床|顺序", re.IGNORECASE)


def find_pair(grids: Sequence[Grid]) -> tuple[Grid, Grid] | None:
    """The sheets of machines and of times, if the workbook has such a pair."""
    for name in (lambda grid: grid.sheet, lambda grid: text_of(grid.rows[0].at(0))):
        times = [grid for grid in grids if TIME_SHEET.search(name(grid))]
        machines = [g for g in grids if _MACHINE_SHEET.search(name(g)) and g not in times]
        if times and machines:
            same_shape = len(_matrix(machines[0])) == len(_matrix(times[0]))
            headers = [find_header(grid) for grid in (machines[0], times[0])]
            # Job, 1, 2, 3 could also head a wide table, but then not on both sheets.
            if not any(headers) or (
                same_shape
                and all(h and h.layout == "wide" and "operation" not in h.roles for h in headers)
            ):
                return machines[0], times[0]
    return None


def read_pair(context: Context, machines: Grid, times: Grid) -> Instance:
    routes, durations = _matrix(machines), _matrix(times)
    both = f"The sheets {listed([machines.sheet, times.sheet])}"
    if len(routes) != len(durations) or not routes:
        raise InputError(
            f"{both} must each have a row a job, but have {len(routes)} and {len(durations)}."
        )
    lefts = [min(_first_filled(row) for row in rows) for rows in (routes, durations)]
    if _are_labels(routes[0].cells[lefts[0] + 1 :], durations[0].cells[lefts[1] + 1 :]):
        routes, durations = routes[1:], durations[1:]
    labels = [text_of(row.at(lefts[0])) for row in routes]
    by_label = {text_of(row.at(lefts[1])): row for row in durations}
    if has_labels := _are_labels(sorted(labels, key=_by_length), sorted(by_label, key=_by_length)):
        durations = [by_label[label] for label in labels]

    collector = Collector(context, times)
    expect_lists = any(map(LIST_MARKS.search, machines.texts()))
    for index, (route, row) in enumerate(zip(routes, durations, strict=True)):
        job = labels[index] if has_labels else str(index + 1)
        for offset in range(has_labels, max(len(route.cells), len(row.cells))):
            machine, time = route.at(lefts[0] + offset), row.at(column := lefts[1] + offset)
            if means_nothing(machine) and means_nothing(time):
                continue
            with at(times.place(row, column)):
                if means_nothing(machine) or means_nothing(time):
                    raise InputError(f"this cell or its twin on {quoted(machines.sheet)} is blank.")
                options = paired(machine, time, expect_lists)
            step = collector.step(job, f"{offset}0", row)
            for name, cell in options:
                collector.add(step, name, collector.value(cell, row, column), row)
    return collector.finish(lists_all_machines=False)


def _matrix(grid: Grid) -> list[Row]:
    """The rows below any title."""
    rows = list(grid.rows)
    while rows and len(filled := set(rows[0].cells) - {""}) == 1 and _is_word(filled.pop()):
        del rows[0]
    return rows


def _first_filled(row: Row) -> int:
    return next(column for column, cell in enumerate(row.cells) if cell != "")


def _by_length(label: str) -> tuple[int, str]:
    return len(label), label


def _is_word(cell: Cell) -> bool:
    return isinstance(cell, str) and not is_number(cell) and any(map(str.isalpha, cell))


def _are_labels(among_machines: Sequence[Cell], among_times: Sequence[Cell]) -> bool:
    """Labels are the same on both sheets, and are words or count upwards."""
    first, second = (
        [text_of(c) for c in cells if c != ""] for cells in (among_machines, among_times)
    )
    counts = [[str(start + step) for step in range(len(first))] for start in (0, 1)]
    return (
        bool(first)
        and first == second
        and (any(map(_is_word, first)) or first in counts or len(first) > 3)
    )
