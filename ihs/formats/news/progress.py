"""Read the actual starts and ends that were filled into work lists."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import NamedTuple
from unicodedata import normalize

from ihs.formats.choices import File
from ihs.formats.detect import tables_in
from ihs.formats.news.dating import Dating
from ihs.formats.news.matching import Names
from ihs.formats.reading import Context
from ihs.formats.tables.grid import Cell, Grid, Row, text_of
from ihs.formats.work_lists import ACTUAL_END, ACTUAL_START, title_key
from ihs.model.errors import InputError, counted, quoted
from ihs.model.instance import Instance, OperationKey
from ihs.model.reports import reports_in
from ihs.model.schedule import Schedule, Task
from ihs.model.times import Time

_START, _END = title_key(ACTUAL_START), title_key(ACTUAL_END)
_ROWS_ABOVE_TITLES = 10
_DASHES = ("-", "–", "—")


class Entry(NamedTuple):
    """What the work lists say of one operation. A time is None where none was read."""

    place: str
    planned: Task
    machine: str
    start: Time | None
    end: Time | None
    #: Something stands in the row that could not be used, so it is not blank.
    has_fault: bool = False
    #: The start if it is not dated by the row's end, which may be mistyped.
    start_alone: Time | None = None

    @property
    def is_filled(self) -> bool:
        return (self.start, self.end) != (None, None)


class WorkList(NamedTuple):
    """A table from its titles on, and the kind of spreadsheet that it came from, if any."""

    grid: Grid
    program: str | None


@dataclass
class WorkLists:
    entries: dict[OperationKey, Entry] = field(default_factory=dict)
    #: The rows that could not be used, each with its place and the cause.
    unmatched: list[str] = field(default_factory=list)
    #: The rows that were used otherwise than they stand.
    warnings: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    #: The machines and orders of filled rows that name no operation of the plan.
    doubted: set[str] = field(default_factory=set)


def lists_in(file: File) -> list[WorkList]:
    is_ods = isinstance(file.data, bytes) and b"opendocument" in file.data[:200]
    with suppress(InputError):
        return [
            WorkList(
                replace(grid, rows=grid.rows[index:], file=None if grid.sheet else file.name),
                None if grid.sheet is None else "ods" if is_ods else "excel",
            )
            for grid in tables_in(file, Context())
            if (index := _row_of_titles(grid)) is not None
        ]
    return []


def is_work_list(grid: Grid) -> bool:
    return _row_of_titles(grid) is not None


def _row_of_titles(grid: Grid) -> int | None:
    rows = enumerate(grid.rows[:_ROWS_ABOVE_TITLES])
    return next((index for index, row in rows if _are_titles(row.cells)), None)


def _are_titles(cells: Sequence[Cell]) -> bool:
    titles = set(_titles(cells))
    return {"order", _START, _END} <= titles and bool(titles & {"step", "operation"})


def _titles(cells: Sequence[Cell]) -> Iterator[str]:
    return (title_key(text_of(cell)) for cell in cells)


def read_work_lists(
    shop: Instance, plan: Schedule, lists: Sequence[WorkList], latest: Time | None
) -> WorkLists:
    """`latest` is the time now, if that is known. It helps to date times that have no date."""
    reader = _Reader(shop, plan, latest)
    for grid, program in lists:
        reader.dating.program = program
        titles: list[str] = []
        for row in grid.rows:
            if _are_titles(row.cells):  # lists may be pasted below each other
                titles = list(_titles(row.cells))
            else:
                reader.read(grid, row, {title: row.at(titles.index(title)) for title in titles})
    reader.read_the_rest()
    if reader.retired:
        rows = counted(reader.retired, "row")
        reader.lists.notes.append(f"{rows} of orders that are in the history changed nothing.")
    return reader.lists


class _Reader:
    def __init__(self, shop: Instance, plan: Schedule, latest: Time | None) -> None:
        self._shop, self._plan, self.lists = shop, plan, WorkLists()
        self._jobs, self._machines = Names(shop.job_by_name, "J"), Names(shop.machines, "M")
        self._history, self.retired = Names(shop.history.jobs, "J"), 0
        self._known = reports_in(shop)
        self._waiting: list[tuple[Entry, Cell, Cell, str | None]] = []
        self.dating = Dating(shop, latest, self._note)

    def read(self, grid: Grid, row: Row, cells: dict[str, Cell]) -> None:
        place, order = grid.place(row), text_of(cells["order"])
        start, end = ("" if cells[title] in _DASHES else cells[title] for title in (_START, _END))
        is_filled, named = (start, end) != ("", ""), text_of(cells.get("machine", ""))
        if self._jobs.find(order) is None and self._history.find(order):
            self.retired += is_filled
            return
        try:
            task = self._task(cells)
        except InputError as error:
            self.lists.unmatched.append(f"{place}: {error}")
            if is_filled:
                machine = self._machines.find(named or grid.sheet or "")
                self.lists.doubted.add(self._jobs.find(order) or machine or "")
            return
        machine = self._machine(task, named, place) if is_filled else task.machine
        blank, known = Entry(place, task, machine, None, None), self._known.get(task.key)
        if known and known.end > self._shop.now and end != "":
            self._waiting.append((blank, start, end, self.dating.program))
        else:
            self._add(self._entry(blank, start, end))

    def read_the_rest(self) -> None:
        """The end of work that was under way is dated by what its machine did next."""
        for blank, start, end, program in self._waiting:
            self.dating.program = program
            others = (e for e in self.lists.entries.values() if e.machine == blank.machine)
            since = self.dating.told_until
            times = (t for e in others for t in (e.start, e.end) if t and t >= since)
            self._add(self._entry(blank, start, end, min(times, default=float("inf"))))

    def _task(self, cells: dict[str, Cell]) -> Task:
        order, step = text_of(cells["order"]), text_of(cells.get("step", ""))
        if (job := self._jobs.find(order)) is None:
            raise InputError(f"the plan has no order {quoted(order)}.")
        step = normalize("NFKC", step)
        with suppress(ValueError):  # spreadsheets also write 1.0 and 1E+00
            step = text_of(float(step.replace(",", ".")))
        name, operations = text_of(cells.get("operation", "")), self._shop.job(job).operations
        # Where operations have no names, a column "Operation" beside the steps is a label.
        fitting = [
            number
            for number, operation in enumerate(operations, 1)
            if step in ("", str(number))
            and (
                (step and not operation.name)
                or name.casefold()
                in ("", str(number), text_of(operation.name or "").strip().casefold())
            )
        ]
        if len(fitting) != 1:
            what = "more than one" if fitting else "no"
            raise InputError(
                f"order {quoted(job)} has {what} step {quoted(f'{step} {name}'.strip())}."
            )
        return self._plan.by_key[job, fitting[0]]

    def _machine(self, task: Task, named: str, place: str) -> str:
        """Work that was done is done, even on a machine that we did not know could do it."""
        machine = self._machines.find(named) if named else task.machine
        if machine is not None and machine in (
            *self._shop.operation(*task.key),
            *self._shop.removed,
        ):
            return machine
        cause = (
            f"the shop has no machine {quoted(named)}"
            if machine is None
            else f"{quoted(named)} cannot do {self._shop.label(*task.key)}"
        )
        self.lists.warnings.append(f"{place}: {cause}. Its times count for {quoted(task.machine)}.")
        return task.machine

    def _entry(
        self, blank: Entry, start_cell: Cell, end_cell: Cell, until: Time | None = None
    ) -> Entry:
        """A cell that cannot be read leaves the other one standing."""
        task, dating, faults = blank.planned._replace(machine=blank.machine), self.dating, []
        known, other = self._known.get(task.key), self.lists.entries.get(task.key)
        known_start = known.start if known and not known.start_is_estimated else None
        known_end = known.end if known and not known.end_is_estimated else None

        def read(cell: Cell, dated: Callable[[], Time]) -> Time | None:
            try:
                return None if cell == "" else dated()
            except InputError as error:
                faults.append(str(error))
                return None

        start = alone = read(
            start_cell, lambda: dating.alone(start_cell, task, task.start, known_start, end_cell)
        )
        last = dating.with_date(end_cell, task)
        if start is not None and known_start is None and last is not None:
            by_the_end = dating.start_before(start_cell, task, last)
            start = start if by_the_end is None else by_the_end
        began = next(
            (t for t in (start, other and other.start, known_start) if t is not None), None
        )
        if began is None:
            end = read(end_cell, lambda: dating.alone(end_cell, task, task.end, known_end))
        else:
            end = read(end_cell, lambda: dating.end_after(end_cell, task, began, known_end, until))
        if start is not None and end is not None and end < start:
            faults.append(f"it ends, {self._shop.when(end)}, before it starts.")
            is_start_far = (
                abs(start - task.start) > 10 * abs(end - task.end) + task.end - task.start
            )
            start, end, alone = (None, end, None) if is_start_far else (start, None, alone)
        if faults:
            self.lists.unmatched.append(f"{blank.place}: {' '.join(faults)}")
        return blank._replace(start=start, end=end, has_fault=bool(faults), start_alone=alone)

    def _add(self, entry: Entry) -> None:
        """Two days' lists may each have one of an operation's times."""
        key = entry.planned.key
        other = self.lists.entries.setdefault(key, entry)
        if not other.is_filled:
            self.lists.entries[key] = entry._replace(has_fault=entry.has_fault or other.has_fault)
        elif entry.is_filled and other is not entry:
            starts = {time for time in (entry.start, other.start) if time is not None}
            ends = {time for time in (entry.end, other.end) if time is not None}
            start, end = min(starts, default=None), min(ends, default=None)
            if len(starts) <= 1 >= len(ends) and (start is None or end is None or start <= end):
                merged = entry if entry.end is not None else other
                self.lists.entries[key] = merged._replace(start=start, end=end, start_alone=start)
                return
            # An attempt that has no end gives way to a later one.
            is_redone = other.end is None and (other.start or 0) < (entry.start or 0)
            kept, dropped = (entry, other) if is_redone else (other, entry)
            self.lists.entries[key] = kept
            self.lists.unmatched.append(
                f"{dropped.place}: the same operation has other times in {kept.place}."
            )

    def _note(self, text: str) -> None:
        if text not in self.lists.notes:
            self.lists.notes.append(text)
