"""Read a sheet of operations in each of its layouts."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from functools import lru_cache, partial
from itertools import chain, zip_longest
from typing import NamedTuple

from ihs.formats.numerals import is_number
from ihs.formats.tables.building.orders import OrderColumns
from ihs.formats.tables.building.routes import Route, Routes, Step, Work
from ihs.formats.tables.building.sheet import Sheet
from ihs.formats.tables.cells.durations import Span
from ihs.formats.tables.cells.units import without_unit
from ihs.formats.tables.codes import OPERATION_CODE, OPERATION_LABEL, split_codes
from ihs.formats.tables.grid import Cell, Row, text_of
from ihs.formats.tables.lists import expects_lists, paired, pairs_in, route_in
from ihs.formats.tables.marks import is_unset, may_be_mark, means_nothing
from ihs.formats.tables.names import loose_key
from ihs.formats.tables.own_workbook import unprotected
from ihs.model.errors import quoted
from ihs.model.limits import MAX_MACHINES, check_size

_NO_MACHINE = ("", "-", "–", "—")
_Pairs = list[tuple[str, Cell]]


class Slot(NamedTuple):
    """The columns of one machine, or of one step."""

    machine: int | None
    time: int | None
    piece: int | None
    setup: int | None
    name: int | None
    family: int | None
    wait: int | None


class Operations:
    def __init__(self, sheet: Sheet, routes: Routes, known_machines: set[str]) -> None:
        self._sheet, self._routes, self._known = sheet, routes, known_machines
        self._orders = OrderColumns(sheet)
        self._step, self._group = sheet.column("step"), sheet.column("group")
        self._quantity, self._count = sheet.column("quantity"), sheet.column("count")
        self._pairs: dict[tuple[Cell, Cell | None], _Pairs] = {}
        self._expects_lists = any(
            expects_lists(sheet.titles[column], set(sheet.body.columns[column]))
            for column in sheet.columns("machine")
        )

    def read(self) -> None:
        by_layout = {"wide": self._wide, "flow": self._flow, "steps": self._steps}
        by_layout.get(self._sheet.recipe.layout or "", self._long)()

    def _slots(self, count: int) -> list[Slot]:
        """A role with a column for each slot gives each its own. Else all share the first."""
        roles = ("machine", "time", "piece-time", "setup", "name", "family", "wait")
        columns = [self._sheet.in_title_order(role) for role in roles]
        columns[0] = columns[0] or self._sheet.columns("group")
        return [
            Slot(*(own[k] if len(own) == count else own[0] if own else None for own in columns))
            for k in range(count)
        ]

    def _long(self) -> None:
        sheet, routes = self._sheet, self._routes
        slots, first = self._slots(len(sheet.columns("machine")) or 1), None
        for row, step in self._labelled_steps(slots[0]):
            first = first or step
            used = [slot for slot in slots if text_of(row.at(slot.machine)) not in _NO_MACHINE]
            if not used and row.at(self._group) != "":
                used = [slots[0]._replace(machine=self._group)]
            for slot in used or slots[:1]:
                self._add_listed(step, row, slot)
        is_numbered = all(map(str.isdecimal, routes.met))
        routes.lists_machines = bool(first and len(first.options) == len(routes.met))
        routes.lists_machines &= not is_numbered

    def _wide(self) -> None:
        self._refuse_too_many_times()
        sheet, add, (slot,) = self._sheet, self._routes.add, self._slots(1)
        machines = self._titled_machines()
        for row, step in self._labelled_steps(slot):
            setup = sheet.span(row, slot.setup)
            for column, cell in enumerate(row.cells):
                if cell != "" and column in machines and (work := self._work(row, column, setup)):
                    add(step, row, machines[column], work)

    def _flow(self) -> None:
        sheet, routes, (slot,) = self._sheet, self._routes, self._slots(1)
        machines = self._titled_machines()
        for row, route in self._single_rows():
            for column, machine in machines.items():
                if work := self._work(row, column, sheet.span(row, slot.setup)):
                    routes.add(self._next_step(route, row, slot), row, machine, work)

    def _steps(self) -> None:
        sheet = self._sheet
        slots = self._slots(len(sheet.columns("machine")))
        for row, route in self._single_rows():
            if len(slots) == 1:
                self._add_route(route, row, slots[0])
                continue
            for slot in slots:
                timed = slot.time if slot.piece is None else slot.piece
                time = text_of(row.at(timed))
                if not (is_unset(row.at(slot.machine)) and (means_nothing(time) or time == "0")):
                    self._add_listed(self._next_step(route, row, slot), row, slot)

    def _add_route(self, route: Route, row: Row, slot: Slot) -> None:
        timed = slot.time if slot.piece is None else slot.piece
        cells = row.at(slot.machine), None if timed is None else row.at(timed)
        for pairs in self._sheet.attempt(row, slot.machine, lambda: route_in(*cells)) or ():
            self._add_pairs(self._next_step(route, row, slot), row, slot, pairs)

    def _add_listed(self, step: Step, row: Row, slot: Slot) -> None:
        """Add the machines that a cell names."""
        sheet, timed = self._sheet, _timed(row, slot)
        cells = row.at(slot.machine), None if timed is None else row.at(timed)
        if text_of(cells[0]) in _NO_MACHINE:
            sheet.fault(row, slot.machine, "the operation has no machine.")
        elif cells[1] == "" and row.at(slot.setup) == "":
            sheet.fault(row, timed, "the time is missing.")
        elif cells in self._pairs:
            self._add_pairs(step, row, slot, self._pairs[cells])
        elif pairs := sheet.attempt(row, timed or slot.machine, lambda: self._split(*cells)):
            self._add_pairs(step, row, slot, self._pairs.setdefault(cells, pairs))

    def _split(self, machine: Cell, time: Cell | None) -> _Pairs:
        if time is None:
            return pairs_in(machine)
        name, is_exact = text_of(machine), self._sheet.shared.is_exact
        if name in self._known or (is_exact and unprotected(name)):
            return [(name, time)]
        return paired(machine, time, self._expects_lists or bool(self._known))

    def _add_pairs(self, step: Step, row: Row, slot: Slot, pairs: _Pairs) -> None:
        sheet, routes = self._sheet, self._routes
        timed, setup = _timed(row, slot), sheet.span(row, slot.setup)
        for text, cell in pairs:
            if (machine := routes.machines.known(text)) is None:
                name = sheet.attempt(row, slot.machine, partial(sheet.as_name, text, "machine"))
                machine = routes.meet(name or "?")
            work = self._work(row, slot.machine if timed is None else timed, setup, cell)
            if work and work.piece and slot.time is not None:
                work = work._replace(time=sheet.span(row, slot.time))
            if cell == "" and setup:
                work = Work(setup=setup)
                step.blank_time = step.blank_time or sheet.grid.place(row, timed)
            routes.add(step, row, machine, work)
            if count := sheet.number(row, self._count, "the count", MAX_MACHINES):
                routes.counts[machine] = max(count, routes.counts.get(machine, 0))

    def _work(
        self, row: Row, column: int | None, setup: Span | None, cell: Cell | None = None
    ) -> Work | None:
        span = self._sheet.span(row, column, cell, may_be_mark=True)
        if span is None or column is None:
            return None
        is_per_piece = self._sheet.recipe.columns[column].role == "piece-time"
        return Work(None, span, setup) if is_per_piece else Work(span, None, setup)

    def _titled_machines(self) -> dict[int, str]:
        sheet, routes = self._sheet, self._routes
        machines: dict[int, str] = {}
        routes.lists_machines = True
        for column in sorted(sheet.columns("time") + sheet.columns("piece-time")):
            name = without_unit(sheet.titles[column])
            if routes.machines.known(name) in machines.values() and sheet.recipe.layout == "wide":
                sheet.fault(None, column, f"two columns are called {quoted(name)}.")
            machines[column] = routes.meet(name)
        return machines

    def _refuse_too_many_times(self) -> None:
        """Count the cells that are surely times, which is far quicker than reading them."""
        sheet = self._sheet
        columns = (sheet.body.columns[column] for column in sheet.columns("time"))
        counts = [
            count
            for cell, count in Counter(chain.from_iterable(columns)).items()
            if is_number(text := text_of(cell))
            and not (text.isdecimal() and may_be_mark(int(text[:20])))
        ]
        check_size(options=sum(counts) - max(counts, default=0) * (sheet.shared.mark is not None))

    def _next_step(self, route: Route, row: Row, slot: Slot) -> Step:
        step = self._routes.new_step(route, self._sheet, row, "")
        step.name = self._sheet.word(row, slot.name, "operation")
        return self._with_details(step, row, slot)

    def _with_details(self, step: Step, row: Row, slot: Slot) -> Step:
        sheet = self._sheet
        details = {
            "family": sheet.word(row, slot.family, "family") or None,
            "wait": sheet.span(row, slot.wait),
            "quantity": sheet.number(row, self._quantity, "the quantity"),
        }
        for key, value in details.items():
            if value is not None and (old := getattr(step, key)) != value:
                if old:
                    column = getattr(slot, key, self._quantity)
                    sheet.fault(row, column, f"the operation's rows differ in their {key}.")
                setattr(step, key, value)
        return step

    def _single_rows(self) -> Iterator[tuple[Row, Route]]:
        for row, route, _ in self._rows():
            if route.steps:
                job = quoted(self._routes.jobs.shown(route.key))
                self._sheet.fault(row, None, f"job {job} has a second row, but a row is a job.")
                continue
            yield row, route

    def _labelled_steps(self, slot: Slot) -> Iterator[tuple[Row, Step]]:
        """A blank step repeats the one above it."""
        sheet, routes = self._sheet, self._routes
        if self._step is None:
            sheet.shared.context.note(
                "No column numbers the operations: each row is its job's next one."
            )
        above: tuple[Route | None, str] = None, ""
        for row, route, label in self._rows():
            if self._step is None:
                yield row, self._next_step(route, row, slot)
                continue
            if not label and (above[0] is not route or sheet.recipe.layout == "wide"):
                sheet.fault(row, self._step, "the operation is missing. Is the file cut short?")
                continue
            above = route, label = route, label or above[1]
            name = sheet.word(row, slot.name, "operation")
            if self._is_repeated(route, row, slot, label):
                step = routes.new_step(route, sheet, row, label)
            else:
                step = routes.step(route, sheet, row, label, name)
            if not step.name and _is_name(label):
                step.name = label
            yield row, self._with_details(step, row, slot)

    def _is_repeated(self, route: Route, row: Row, slot: Slot, label: str) -> bool:
        """Whether a job returns to a named operation, such as a second inspection."""
        if (earlier := self._routes.comes_back(route, label)) is None or re.search("[0-9]", label):
            return False
        if self._routes.machines.known(text_of(row.at(slot.machine))) not in earlier.options:
            self._sheet.fault(
                row,
                None,
                f"job {quoted(self._routes.jobs.shown(route.key))} comes back to {quoted(label)}. "
                "Number the operations, so that their order is clear.",
            )
        return True

    def _rows(self) -> Iterator[tuple[Row, Route, str]]:
        """Each row with work, its route and its step's label. A blank job is the one above it."""
        sheet, routes = self._sheet, self._routes
        keys: Sequence[int | None] = [*sheet.columns("job")[:1], *sheet.columns("part")[:1], None]
        if keys[0] is None:
            yield from self._coded_rows()
            return
        work = [c for r in ("step", "machine", "time", "piece-time") for c in sheet.columns(r)]
        job = part = ""
        for row, below in zip_longest(sheet.rows, sheet.rows[1:]):
            if row.at(keys[0]) != "" and (own := sheet.name(row, keys[0], "job") or "?") != job:
                job, part = own, ""
            if not job:
                sheet.fault(row, keys[0], "the job is missing.")
                continue
            part = (
                loose_key(sheet.word(row, keys[1], "part")) or part if keys[1] is not None else ""
            )
            route = routes.route(sheet, row, job, part)
            self._orders.read(route.order, row, job)
            heads_rows = below is not None and below.at(keys[0]) == "" != row.at(keys[0])
            if not (heads_rows and all(row.at(column) == "" for column in work)):
                yield row, route, _whole(sheet.name(row, self._step, "operation"))

    def _coded_rows(self) -> Iterator[tuple[Row, Route, str]]:
        sheet = self._sheet
        texts = [text_of(row.at(self._step)) for row in sheet.rows]
        for row, text, code in zip(sheet.rows, texts, split_codes(texts), strict=True):
            if code is None:
                cause = f"{quoted(text)} is no code like O12 (job 1, step 2)"
                sheet.fault(row, self._step, f"there is no column of jobs, and {cause}.")
                continue
            route = self._routes.route(sheet, row, code[0])
            self._orders.read(route.order, row, code[0])
            yield row, route, code[1]


def _timed(row: Row, slot: Slot) -> int | None:
    """The column that has this row's time."""
    has_piece = slot.piece is not None and (slot.time is None or row.at(slot.piece) != "")
    return slot.piece if has_piece else slot.time


def _whole(label: str) -> str:
    return label[:-2] if label.endswith((".0", ",0")) and label[:-2].isdecimal() else label


@lru_cache(maxsize=4096)
def _is_name(label: str) -> bool:
    is_code = OPERATION_LABEL.fullmatch(label) or OPERATION_CODE.fullmatch(label)
    return not is_code and bool(re.search(r"[^\W\d_]{2}|[^\x00-\x7f\d]", label))
