"""Read a table with a row an option (long) or a row an operation (wide, or with lists)."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import chain

from ihs.formats.numerals import is_number
from ihs.formats.reading import Context
from ihs.formats.richer import refusal, richer_kind
from ihs.formats.tables.collector import Collector, Step, numerals_of
from ihs.formats.tables.grid import Cell, Grid, Row, letters, text_of
from ihs.formats.tables.header import OPERATION_CODE, UNIT_SUFFIX, Header
from ihs.formats.tables.lists import paired, pairs_in
from ihs.formats.tables.marks import may_be_mark, means_nothing
from ihs.formats.tables.names import ALL_ELIGIBLE, LIST_MARKS, TOTAL, is_escaped
from ihs.model.errors import InputError, at, listed, quoted
from ihs.model.instance import Instance
from ihs.model.limits import check_size

_WITH_UNIT_OR_RANGE = re.compile(r"[0-9.]+\s*([-–~]\s*[0-9.]+\s*[^\W\d]*|[^\W\d]+)")
_NUMBERED_MACHINE = re.compile(r"(m|mc|machine|机器|设备|机床)?[ _-]?[0-9]+", re.IGNORECASE)
_LIST_TITLE = re.compile(
    r"machines|eligible|available|alternative|set|list|可选|可用|候选|集", re.I
)


def read_rows(context: Context, grid: Grid, header: Header) -> tuple[Instance, str]:
    table = _Table(context, grid, header)
    return table.read_wide() if header.layout == "wide" else table.read_long()


def holds_anything(cells: Iterator[Cell]) -> bool:
    """Whether any cell is more than a blank, a dash or 0."""
    return any(not means_nothing(c) and text_of(c).strip("0.,") for c in set(cells))


class _Table:
    def __init__(self, context: Context, grid: Grid, header: Header) -> None:
        self._context, self._grid, self._header = context, grid, header
        self._collector = Collector(context, grid)
        self._job = header.column("job")
        self._body = self._data_rows(grid.rows[header.index + 1 :])
        # Of "Operation no." and "Operation name", the numbers give the order.
        self._operation = min(
            header.roles.get("operation", []),
            key=lambda column: not self._is_numeric(column),
            default=None,
        )
        self._dates = {k: header.roles[k][0] for k in ("release", "due") if k in header.roles}
        if "due" in self._dates and not self._is_numeric(self._dates["due"]):
            context.note("Due dates must be times on the schedule's axis, not calendar dates.")
            del self._dates["due"]
        for column in header.roles.get("richer", []):
            if holds_anything(self._cells(column)):
                title = header.titles[column]
                place = grid.place(grid.rows[header.index], column)
                raise InputError(f"{place}: {quoted(title)} {refusal(str(richer_kind(title)))}")

    def read_wide(self) -> tuple[Instance, str]:
        self._refuse_too_many_times()
        machines = self._machine_columns()
        self._note_unused(list(machines))
        collector = self._collector
        collector.machines = dict.fromkeys(machines.values())
        for row, step in self._steps():
            for column, cell in enumerate(row.cells):
                if cell != "" and column in machines:
                    time = collector.value(cell, row, column)
                    if time is not None:
                        collector.add(step, machines[column], time, row)
        return collector.finish(lists_all_machines=True, marks="always"), "wide table"

    def read_long(self) -> tuple[Instance, str]:
        machine, time = self._header.roles["machine"][0], self._header.column("time")
        self._note_unused([machine, time])
        if time is not None:
            self._refuse_units(time)
        names = {cell for cell in self._cells(machine) if isinstance(cell, str)}
        lists = [LIST_MARKS.split(n) for n in names if LIST_MARKS.search(n) and not is_escaped(n)]
        expect_lists = bool(lists) and (
            bool(_LIST_TITLE.search(self._header.titles[machine]))
            or any(part.strip() in names for parts in lists for part in parts)
            or all(_NUMBERED_MACHINE.fullmatch(part.strip()) for part in lists[0])
        )
        collector, first, has_lists = self._collector, None, False
        known: dict[tuple[Cell, Cell], list[tuple[str, Cell]]] = {}
        for count, (row, step) in enumerate(self._steps(), 1):
            first = first or step
            cells = row.at(machine), row.at(time)
            if cells not in known:
                with at(
                    self._grid.place(row, time if cells[0] != "" and time is not None else machine)
                ):
                    known[cells] = _options(
                        cells[0], None if time is None else cells[1], expect_lists
                    )
            has_lists |= len(known[cells]) > 1
            for name, cell in known[cells]:
                value = collector.value(cell, row, machine if time is None else time)
                collector.add(step, name, value, row)
            check_size(options=count // 2)
        lists_all = first is not None and len(first.times) == len(collector.machines)
        lists_all = lists_all and not self._only_numbers(machine)
        is_literal = ALL_ELIGIBLE in self._header.titles
        instance = collector.finish(lists_all, "never" if is_literal else "if full")
        return instance, "table with lists" if has_lists else "long table"

    def _data_rows(self, rows: Sequence[Row]) -> list[Row]:
        """Leave out repeats of the header, rows of totals, and remarks below the table."""
        header = self._grid.rows[self._header.index]
        key = self._job if self._job is not None else self._header.roles["operation"][0]
        body = [row for row in rows if row.cells != header.cells]
        while body:
            filled = {cell for cell in body[-1].cells if cell != ""}
            is_remark = (
                len(filled) == 1 and isinstance(text := filled.pop(), str) and len(text) > 12
            )
            if not is_remark and not TOTAL.fullmatch(text_of(body[-1].at(key))):
                break
            self._context.note(
                f"{self._grid.place(body.pop())} is a total or remark, and was not used."
            )
        return body

    def _cells(self, column: int) -> Iterator[Cell]:
        return (row.at(column) for row in self._body)

    def _is_numeric(self, column: int) -> bool:
        cells = set(self._cells(column))
        return all(not isinstance(c, str) or is_number(c) or means_nothing(c) for c in cells)

    def _only_numbers(self, column: int) -> bool:
        return all(text_of(cell).isdecimal() for cell in set(self._cells(column)))

    def _refuse_too_many_times(self) -> None:
        """Count the cells that are surely times, which is far quicker than reading them."""
        cells = Counter(chain.from_iterable(row.cells for row in self._body))
        numerals = numerals_of(self._context.fork(), self._grid)
        counts = [
            count
            for cell, count in cells.items()
            if is_number(text := text_of(cell)) and not may_be_mark(numerals.read(text))
        ]
        labels = len(self._body) * (len(self._header.titles) - len(self._header.others))
        chosen = max(counts, default=0) if self._context.choices.not_eligible else 0
        check_size(options=sum(counts) - labels - chosen)

    def _machine_columns(self) -> dict[int, str]:
        """The columns of a wide table that hold times. Columns of words are remarks."""
        titles, place = self._header.titles, self._grid.place(self._grid.rows[self._header.index])
        check_size(machines=len(self._header.others) - 20)
        machines = {}
        for column in self._header.others:
            name = UNIT_SUFFIX.sub("", titles[column])
            cells = [text_of(c) for c in set(self._cells(column)) if not means_nothing(c)]
            if (
                _NUMBERED_MACHINE.fullmatch(name)
                or not cells
                or any(c[0] in "0123456789-.," for c in cells)
            ):
                machines[column] = name
        check_size(machines=len(machines))
        for name, count in Counter(machines.values()).items():
            if count > 1:
                raise InputError(f"{place}: two columns are called {quoted(name)}.")
        units = {unit[1][0].lower() for c in machines if (unit := UNIT_SUFFIX.search(titles[c]))}
        if len(units) > 1:
            raise InputError(f"{place}: the machines' times are in different units. Use one.")
        odd = [name for name in machines.values() if not _NUMBERED_MACHINE.fullmatch(name)]
        if 0 < len(odd) < len(machines) / 2:
            self._context.note(f"These columns were read as machines too: {listed(odd)}.")
        return machines

    def _note_unused(self, used: Sequence[int | None]) -> None:
        titles = self._header.titles
        taken = {*used, self._job, self._operation, *self._dates.values()}
        unused = [
            (titles[column] if column < len(titles) else "") or f"column {letters(column)}"
            for column in range(max((len(row.cells) for row in self._body), default=0))
            if column not in taken and any(cell != "" for cell in self._cells(column))
        ]
        if unused:
            self._context.note(f"These columns were not used: {listed(unused, 20)}.")

    def _refuse_units(self, column: int) -> None:
        odd = {c for c in set(self._cells(column)) if isinstance(c, str) and not is_number(c)}
        odd = {cell for cell in odd if _WITH_UNIT_OR_RANGE.fullmatch(cell)}
        if rows := [row for row in self._body if row.at(column) in odd][:2]:
            examples = (f"{self._grid.row_word} {r.number} {quoted(r.at(column))}" for r in rows)
            raise InputError(
                f"{self._grid.place(rows[0], column)}: {quoted(self._header.titles[column])} "
                f"holds units or ranges ({', '.join(examples)}). Times must be plain numbers."
            )

    def _steps(self) -> Iterator[tuple[Row, Step]]:
        for row, (job, label) in zip(self._body, self._labels(), strict=True):
            step = self._collector.step(job, label, row)
            for kind, column in self._dates.items():
                self._collector.date(job, kind, row, column)
            yield row, step

    def _labels(self) -> Iterator[tuple[str, str]]:
        """Each row's job and operation. A blank repeats the cell above it."""
        if self._job is None:
            yield from self._split_codes()
            return
        if self._operation is None:
            self._context.note("No column numbers the operations: each row is its job's next one.")
        job = label = ""
        for row in self._body:
            own_job = text_of(row.at(self._job)) or job
            if not own_job:
                raise InputError(f"{self._grid.place(row, self._job)}: the job is missing.")
            if self._operation is None:
                label = f"{row.number}0"  # spaced out, so that no number seems skipped
            elif (own := row.at(self._operation)) != "":
                label = text_of(own)
            elif own_job != job or self._header.layout == "wide":
                place = self._grid.place(row, self._operation)
                raise InputError(f"{place}: the operation is missing. Is the file cut short?")
            job = own_job
            yield job, label

    def _split_codes(self) -> Iterator[tuple[str, str]]:
        """Take the job and the operation from codes such as O12, O1,2 or j0102."""
        codes = [OPERATION_CODE.fullmatch(text_of(row.at(self._operation))) for row in self._body]
        lengths = {len(code[1]) for code in codes if code}
        even = lengths.pop() if len(lengths) == 1 and min(lengths) % 2 == 0 else 0
        job, step = "", 0
        for row, code in zip(self._body, codes, strict=True):
            if code is None or len(code[1] + (code[2] or "")) < 2:
                raise InputError(
                    f"{self._grid.place(row, self._operation)}: there is no column of jobs, and "
                    f"{quoted(row.at(self._operation))} is no code like O12 (job 1, step 2)."
                )
            digits = code[1]
            if code[2]:
                job, step = digits, int(code[2])
            elif even:
                job, step = digits[: even // 2], int(digits[even // 2 :])
            elif job and digits.startswith(job) and digits[len(job) :].lstrip("0") == str(step + 1):
                step += 1
            elif digits != f"{job}{step}":
                cut = -2 if digits.startswith("0") else -1
                job, step = digits[:cut] or "0", int(digits[cut:])
            yield str(int(job)), str(step)


def _options(machine: Cell, time: Cell | None, expect_lists: bool) -> list[tuple[str, Cell]]:
    if machine == "" or text_of(machine) in ("-", "–", "—"):
        raise InputError("the operation has no machine.")
    if time == "":
        raise InputError("the time is missing.")
    return pairs_in(machine) if time is None else paired(machine, time, expect_lists)
