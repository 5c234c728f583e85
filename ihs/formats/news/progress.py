"""Read the actual starts and ends that were filled into work lists."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from datetime import datetime, time
from typing import NamedTuple
from unicodedata import normalize

from ihs.formats.choices import File
from ihs.formats.detect import tables_in
from ihs.formats.news.matching import Names
from ihs.formats.numerals import Numerals, is_number
from ihs.formats.reading import Context
from ihs.formats.tables.cells.dates import date_from_number, orders_that_fit, read_date
from ihs.formats.tables.grid import Cell, Grid, Row, text_of
from ihs.formats.work_lists import ACTUAL_END, ACTUAL_START
from ihs.model.errors import InputError, quoted
from ihs.model.instance import Instance
from ihs.model.schedule import Schedule, Task
from ihs.model.times import Time

_START, _END = ACTUAL_START.casefold(), ACTUAL_END.casefold()
_TIME_OF_DAY = re.compile(r"([01]?[0-9]|2[0-3]):([0-5][0-9])(:00)?")
_SERIAL = re.compile(r"[0-9]{5}([.,][0-9]+)?")  # a spreadsheet's own count of days
_ROWS_ABOVE_TITLES = 10


class Entry(NamedTuple):
    """A row of a work list. Both times are None where it was left blank."""

    place: str
    planned: Task
    machine: str
    start: Time | None
    end: Time | None


@dataclass
class WorkLists:
    entries: list[Entry] = field(default_factory=list)
    #: The rows that could not be used, each with its place and the cause.
    unmatched: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)


def lists_in(file: File) -> list[Grid]:
    """The tables of a file that are work lists, each from its titles on."""
    with suppress(InputError):
        return [
            replace(grid, rows=grid.rows[index:], file=None if grid.sheet else file.name)
            for grid in tables_in(file, Context())
            for index, row in enumerate(grid.rows[:_ROWS_ABOVE_TITLES])
            if _are_titles(row.cells)
        ]
    return []


def is_work_list(grid: Grid) -> bool:
    return any(_are_titles(row.cells) for row in grid.rows[:_ROWS_ABOVE_TITLES])


def _are_titles(cells: Sequence[Cell]) -> bool:
    titles = set(_titles(cells))
    return {"order", _START, _END} <= titles and bool(titles & {"step", "operation"})


def _titles(cells: Sequence[Cell]) -> Iterator[str]:
    return (text_of(cell).casefold().partition(" (")[0] for cell in cells)


def read_work_lists(shop: Instance, plan: Schedule, grids: Sequence[Grid]) -> WorkLists:
    reader = _Reader(shop, plan)
    for grid in grids:
        titles = list(_titles(grid.rows[0].cells))
        for row in grid.rows[1:]:
            reader.read(grid, row, {title: row.at(titles.index(title)) for title in titles})
    return reader.lists


class _Reader:
    def __init__(self, shop: Instance, plan: Schedule) -> None:
        self._shop, self._plan, self.lists = shop, plan, WorkLists()
        self._jobs, self._machines = Names(shop.job_by_name, "J"), Names(shop.machines, "M")

    def read(self, grid: Grid, row: Row, cells: dict[str, Cell]) -> None:
        try:
            task, named = self._task(cells), text_of(cells.get("machine", ""))
            if (machine := self._machines.find(named) if named else task.machine) is None:
                raise InputError(f"the shop has no machine {quoted(named)}.")
            start = self._time(cells[_START], task.start)
            expected = task.end if start is None else start + task.end - task.start
            end = self._time(cells[_END], expected)
            if start is not None and end is not None and end < start:
                raise InputError(f"it ends, {self._shop.when(end)}, before it starts.")
            self.lists.entries.append(Entry(grid.place(row), task, machine, start, end))
        except InputError as error:
            self.lists.unmatched.append(f"{grid.place(row)}: {error}")

    def _task(self, cells: dict[str, Cell]) -> Task:
        order, step = text_of(cells["order"]), text_of(cells.get("step", ""))
        if (job := self._jobs.find(order)) is None:
            raise InputError(f"the plan has no order {quoted(order)}.")
        step = normalize("NFKC", step)
        with suppress(ValueError):  # spreadsheets also write 1.0 and 1E+00
            step = text_of(float(step.replace(",", ".")))
        name, operations = text_of(cells.get("operation", "")), self._shop.job(job).operations
        fitting = [
            number
            for number, operation in enumerate(operations, 1)
            if step in ("", str(number))
            and name.casefold()
            in ("", str(number), text_of(operation.name or "").strip().casefold())
        ]
        if len(fitting) != 1:
            what = "more than one" if fitting else "no"
            raise InputError(
                f"order {quoted(job)} has {what} step {quoted(f'{step} {name}'.strip())}."
            )
        return self._plan.by_key[job, fitting[0]]

    def _time(self, cell: Cell, expected: Time) -> Time | None:
        if cell == "":
            return None
        text, context = text_of(cell), Context()
        if not (clock := self._shop.dated_clock):
            return context.time(Numerals(context, lambda: [text]).read(text))
        near = clock.date_of(min(expected, clock.latest))
        if match := _TIME_OF_DAY.fullmatch(text):
            moment = datetime.combine(near, time(int(match[1]), int(match[2])))
            self._note("A time with no date was taken to be on the day that the plan expects.")
        else:
            dates = orders_that_fit(text)
            order = min(dates, key=lambda order: abs(dates[order] - near), default=None)
            is_serial = _SERIAL.fullmatch(text) or (is_number(text) and not isinstance(cell, str))
            written = (
                date_from_number(float(text.replace(",", ".")))
                if is_serial
                else read_date(text, order)
            )
            if not written.has_time and written.moment != near:
                raise InputError(f"{quoted(text)} has no time of day. For midnight, write 00:01.")
            moment = written.moment
        if not 0 <= (found := clock.time_of(moment)) <= clock.latest:
            raise InputError(
                f"{quoted(text)} lies outside the plan, which starts {self._shop.when(0)}."
            )
        return found

    def _note(self, text: str) -> None:
        if text not in self.lists.notes:
            self.lists.notes.append(text)
