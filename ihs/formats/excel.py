"""Formatted Excel workbooks: a schedule with a work list for each machine, and a shop template."""

import io
import re
from collections import defaultdict
from collections.abc import Iterable, Sequence

import xlsxwriter

from ihs.formats.summary import summary
from ihs.model.analysis import machine_use
from ihs.model.instance import Instance
from ihs.model.result import Result
from ihs.model.schedule import Task
from ihs.model.times import rounded

_NOT_IN_SHEET_NAMES = re.compile(r"[\[\]:*?/\\\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")
#: Excel allows 31. The rest is for the number of a copy.
_SHEET_NAME_UNITS = 24


class _Book:
    def __init__(self) -> None:
        self._file = io.BytesIO()
        self._book = xlsxwriter.Workbook(self._file, {"in_memory": True})
        self._bold = self._book.add_format({"bold": True, "bg_color": "#DDE7F3", "bottom": 1})
        self._left = self._book.add_format({"align": "left"})
        self._taken = {"history"}  # Excel keeps this name for itself

    def add_sheet(self, name: str, header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
        sheet = self._book.add_worksheet(self._free_name(name))
        count = 0
        for count, row in enumerate([header, *rows]):
            style = self._left if count else self._bold
            for column, value in enumerate(row):
                if not isinstance(value, str):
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
    book = _Book()
    book.add_sheet("Summary", ["Item", "Value"], summary(instance, result))
    tasks = sorted(result.schedule, key=lambda task: task.start)
    book.add_sheet("Schedule", [name.capitalize() for name in Task._fields], tasks)
    book.add_sheet(
        "Machines",
        ["Machine", "Operations", "Busy", "Utilisation (%)"],
        [
            (*use[:3], round(100 * use.utilisation, 1))
            for use in machine_use(instance, result.schedule)
        ],
    )
    work = defaultdict(list)
    for task in tasks:
        duration = rounded(task.end - task.start)
        work[task.machine].append((task.machine, task.start, task.end, *task.key, duration))
    for machine in instance.machines:
        header = ["Machine", "Start", "End", "Job", "Operation", "Duration"]
        book.add_sheet(machine, header, work[machine])
    return book.content()


def wide_rows(instance: Instance) -> Sequence[Sequence[object]]:
    """The paper's table with its header, as templates have it."""
    header: list[object] = ["Job", "Operation", *instance.machines, "Release", "Due"]
    return [header] + [
        [job.name, number, *(operation.get(machine, "-") for machine in instance.machines)]
        + ([job.release, job.due] if number == 1 else [None, None])
        for job, number, operation in instance.operations()
    ]


def write_template_workbook(instance: Instance) -> bytes:
    header, *rows = wide_rows(instance)
    book = _Book()
    book.add_sheet("Processing times", [str(title) for title in header], rows)
    return book.content()
