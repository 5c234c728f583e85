"""Formatted Excel workbooks: a schedule with a work list for each machine."""

import io
import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from datetime import date, datetime
from typing import Any

import xlsxwriter

from ihs.formats.summary import summary
from ihs.formats.work_lists import (
    ACTUAL_END,
    ACTUAL_START,
    Columns,
    actual_starts,
    durations,
    history_columns,
    job_columns,
    machine_columns,
    moments,
    task_columns,
    work_by_machine,
    work_list,
)
from ihs.model.clock import iso
from ihs.model.goals import MAKESPAN
from ihs.model.instance import Instance
from ihs.model.result import Result
from ihs.model.schedule import Schedule

_NOT_IN_SHEET_NAMES = re.compile(r"[\[\]:*?/\\\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")
#: Excel allows 31. The rest is for the number of a copy.
_SHEET_NAME_UNITS = 24
_DATE_WIDTH = 23
_TEXT_FORMAT = 49  # Excel's own number for it


class Book:
    def __init__(self) -> None:
        self._file = io.BytesIO()
        self._book = xlsxwriter.Workbook(self._file, {"in_memory": True})
        self._bold = self._book.add_format({"bold": True, "bg_color": "#DDE7F3", "bottom": 1})
        self._left = self._book.add_format({"align": "left"})
        self._date = self._book.add_format({"align": "left", "num_format": "ddd d mmm yyyy hh:mm"})
        self._day = self._book.add_format({"align": "left", "num_format": "ddd d mmm yyyy"})
        # In a cell for dates, 7:10 would show as a day of 1899, and 7.10 could become 7 October.
        self._text = self._book.add_format({"align": "left", "num_format": _TEXT_FORMAT})
        self._taken = {"history"}  # Excel keeps this name for itself

    def add_sheet(
        self, name: str, header: Sequence[str], rows: Iterable[Sequence[object]], to_fill: int = 0
    ) -> Any:
        sheet = self._book.add_worksheet(self._free_name(name))
        count, dated = 0, set()
        for count, row in enumerate([header, *rows]):
            for column, value in enumerate(row):
                style = self._text if column >= len(header) - to_fill else self._left
                style = style if count else self._bold
                if isinstance(value, datetime):
                    sheet.write_datetime(count, column, value, self._date)
                    dated.add(column)
                elif isinstance(value, date):
                    sheet.write_datetime(count, column, value, self._day)
                    dated.add(column)
                elif not isinstance(value, str):
                    sheet.write(count, column, value, style)
                elif value.startswith("<r>"):  # the writer would take this for XML of its own
                    sheet.write_rich_string(count, column, value[0], value[1], value[2:], style)
                else:  # plain `write` would turn some text into formulas and links
                    sheet.write_string(count, column, value, style)
        sheet.freeze_panes(1, 0)
        sheet.autofilter(0, 0, count, len(header) - 1)
        sheet.repeat_rows(0)
        sheet.fit_to_pages(1, 0)
        sheet.autofit()
        for column in dated:  # autofit allows for a date without its weekday and time
            sheet.set_column(column, column, _DATE_WIDTH)
        return sheet

    def add_columns(self, name: str, columns: Columns, to_fill: int = 0) -> None:
        """The last `to_fill` columns are for typing in. They keep what is typed as text."""
        sheet = self.add_sheet(name, list(columns), zip(*columns.values(), strict=True), to_fill)
        if to_fill:
            sheet.set_column(len(columns) - to_fill, len(columns) - 1, _DATE_WIDTH, self._text)
            sheet.set_landscape()
            sheet.hide_gridlines(0)  # 0 prints them, which leaves boxes to write in

    def _free_name(self, wanted: str) -> str:
        units = _NOT_IN_SHEET_NAMES.sub(" ", wanted).encode("utf-16-le")  # as Excel counts
        base = units[: 2 * _SHEET_NAME_UNITS].decode("utf-16-le", "ignore").strip("' ") or "Machine"
        name, copies = base, 1
        while name.lower() in self._taken:
            copies += 1
            name = f"{base} ({copies})"
        self._taken.add(name.lower())
        return name

    def content(self) -> bytes:
        self._book.close()
        return self._file.getvalue()


def write_schedule_workbook(instance: Instance, result: Result) -> bytes:
    book, schedule = Book(), result.schedule.of(instance)
    book.add_sheet("Summary", ["Item", "Value"], summary(instance, result))
    tasks = sorted(schedule, key=lambda task: task.start)
    book.add_columns("Schedule", task_columns(instance, schedule, tasks))
    if instance.extras or result.goal != MAKESPAN:
        book.add_columns("Orders", job_columns(instance, schedule))
    book.add_columns("Machines", machine_columns(instance, schedule))
    if instance.extras:
        _add_work_lists(book, instance, schedule)
        if instance.history.work:
            book.add_columns("Finished orders", history_columns(instance))
        return book.content()
    work = defaultdict(list)
    for task in tasks:
        work[task.machine].append(task)
    for machine in instance.machines:
        job, operation, *rest = task_columns(instance, schedule, work[machine]).items()
        book.add_columns(
            machine, dict([*rest, job, operation]) | durations(instance, work[machine])
        )
    return book.content()


def _add_work_lists(book: Book, shop: Instance, schedule: Schedule) -> None:
    for machine, tasks in work_by_machine(shop, schedule).items():
        columns = {"Machine": [machine] * len(tasks)} | work_list(shop, schedule, tasks)
        (start,), (end,) = (moments(shop, title, []) for title in (ACTUAL_START, ACTUAL_END))
        begun = [
            iso(time).replace("T", " ") if isinstance(time, datetime) else time
            for time in actual_starts(shop, tasks)
        ]
        book.add_columns(machine, columns | {start: begun, end: [None] * len(tasks)}, to_fill=2)
