"""A table under its recipe. What cannot be read in a cell is kept as a fault, and gives None."""

import re
from collections.abc import Callable
from datetime import datetime, timedelta
from typing import TypeAlias, TypeVar

from ihs.formats.numerals import Numerals, is_number
from ihs.formats.reading import Choices, Context
from ihs.formats.tables.body import Body
from ihs.formats.tables.cells.dates import date_from_number, is_date, read_date
from ihs.formats.tables.cells.durations import Span, read_span, units_in
from ihs.formats.tables.cells.numbers import without_pieces
from ihs.formats.tables.cells.units import WHOLE_DAYS, unit_named
from ihs.formats.tables.faults import Faults
from ihs.formats.tables.grid import Cell, Grid, Row, text_of
from ihs.formats.tables.marks import NO_VALUE, is_error, is_unset, means_nothing
from ihs.formats.tables.own_workbook import unprotected
from ihs.formats.tables.recipe import SheetRecipe
from ihs.model.errors import InputError, quoted
from ihs.model.limits import MAX_TIME
from ihs.model.names import check_name
from ihs.model.times import check_range

#: A date, or a time on the plan's axis.
Moment: TypeAlias = datetime | Span
_Value = TypeVar("_Value")
_UNREAD = object()
#: A cell with several numbers can be judged only together with its row's machines.
_MAY_BE_SEVERAL = re.compile(r"[0-9][^0-9]+[0-9]|[(\[{]")


class Shared:
    """What all the sheets of a shop share while they are read."""

    def __init__(self, context: Context, faults: Faults) -> None:
        self.context, self.faults = context, faults
        #: Whether names are kept just as they are written.
        self.is_exact = False
        #: Of the times that name none.
        self.unit: str | None = None
        #: The number that means "not eligible".
        self.mark: float | None = None
        #: Those that times were found in.
        self.units: set[str] = set()
        self.has_dates = False


class Sheet:
    def __init__(self, grid: Grid, recipe: SheetRecipe, shared: Shared) -> None:
        self.grid, self.recipe, self.shared = grid, recipe, shared
        has_remarks = recipe.kind not in ("machines", "orders", "plan")
        self.body = Body(grid, recipe.header, recipe.has_units_row, has_remarks)
        self.rows = self.body.rows
        self.titles = [column.title for column in recipe.columns]
        self._roles: dict[str, list[int]] = {}
        for index, column in enumerate(recipe.columns):
            self._roles.setdefault(column.role, []).append(index)
        self._numerals = Numerals(Context(choices=Choices(decimal=recipe.decimal or "point")), list)
        self._known: dict[tuple[str, Cell, object], object] = {}
        for row in self.body.left_out[:5]:
            shared.context.note(f"{grid.place(row)} is a total or remark, and was not used.")
        if (rest := len(self.body.left_out) - 5) > 0:
            shared.context.note(f"So are {rest:,} more rows of {quoted(grid.name)}.")

    def columns(self, role: str) -> list[int]:
        return self._roles.get(role, [])

    def column(self, role: str) -> int | None:
        return self._roles[role][0] if role in self._roles else None

    def fault(self, row: Row | None, column: int | None, cause: str, advice: str = "") -> None:
        header = next((r for r in self.grid.rows if r.number == self.recipe.header), None)
        self.shared.faults.add(self.grid, row or header, column, cause, advice)

    def attempt(self, row: Row, column: int | None, read: Callable[[], _Value]) -> _Value | None:
        with self.shared.faults.at(self.grid, row, column):
            return read()
        return None

    def _read(
        self,
        row: Row,
        column: int,
        key: tuple[str, Cell, object],
        read: Callable[[Cell], _Value | None],
    ) -> _Value | None:
        """Most cells repeat, so each is converted once."""
        value = self._known.get(key, _UNREAD)
        if value is _UNREAD:
            with self.shared.faults.at(self.grid, row, column):
                value = self._known[key] = read(key[1])
        return None if value is _UNREAD else value  # type: ignore[return-value]

    def name(self, row: Row, column: int | None, kind: str = "name") -> str:
        """Blank for an empty cell. Quotes and apostrophes that protect it are still on."""
        if column is None or (cell := row.at(column)) == "":
            return ""
        return self._read(row, column, ("name", cell, kind), lambda c: self.as_name(c, kind)) or ""

    def as_name(self, cell: Cell, kind: str) -> str:
        refuse_error(cell)
        text = text_of(cell)
        if not (self.shared.is_exact and unprotected(text)):
            check_name(text.removeprefix("'") or text, kind)
        return text

    def word(self, row: Row, column: int | None, kind: str) -> str:
        """A name that may be left out with a dash."""
        return "" if is_unset(row.at(column)) else self.name(row, column, kind)

    def number(self, row: Row, column: int | None, what: str, most: int = MAX_TIME) -> float | None:
        def read(cell: Cell) -> float | None:
            if _is_blank(cell):
                return None
            value = self._numerals.read(without_pieces(cell)) if isinstance(cell, str) else cell
            return check_range(_short(value), what, most)

        return None if column is None else self._read(row, column, (what, row.at(column), 0), read)

    def span(
        self, row: Row, column: int | None, cell: Cell | None = None, may_be_mark: bool = False
    ) -> Span | None:
        """A length of time. `cell` is for a part of a cell that holds several."""
        cell = row.at(column) if cell is None else cell
        if column is None or cell == "":
            return None
        unit = self.recipe.columns[column].unit or self._row_unit(row, column) or self.shared.unit
        if (known := self._known.get(("span", cell, (unit, may_be_mark)))) is not None:
            return known  # type: ignore[return-value]

        def read(cell: Cell) -> Span | None:
            if means_nothing(cell) if may_be_mark and cell != NO_VALUE else _is_blank(cell):
                return None
            refuse_error(cell)
            span = read_span(cell, unit, self._numerals.read)
            if may_be_mark and span.value == self.shared.mark:
                return None
            return self._counted(span, "the time")

        return self._read(row, column, ("span", cell, (unit, may_be_mark)), read)

    def _counted(self, span: Span, what: str) -> Span:
        check_range(_short(span.value), what)
        if span.unit:
            self.shared.units.add(span.unit)
        return span

    def _row_unit(self, row: Row, column: int) -> str | None:
        """Of several columns of units, each speaks for the times on its left."""
        if not (columns := self._roles.get("unit")):
            return None
        own = next((other for other in columns if other > column), columns[-1])

        def read(cell: Cell) -> str | None:
            if (unit := unit_named(text_of(cell))) is None and not is_unset(cell):
                raise InputError(f"{quoted(text_of(cell))} is no unit of time like min or h.")
            return unit

        return self._read(row, own, ("unit", row.at(own), None), read)

    def moment(self, row: Row, column: int | None, is_end: bool = False) -> Moment | None:
        """As an end, a date with no time of day is the end of that day."""
        if column is None or row.at(column) == "":
            return None
        unit = self.recipe.columns[column].unit

        def read(cell: Cell) -> Moment | None:
            if _is_blank(cell):
                return None
            is_numeric = not isinstance(cell, str) or is_number(cell)
            if is_numeric and unit == WHOLE_DAYS:
                written = date_from_number(self._numerals.read(text_of(cell)))
            elif is_numeric or (not is_date(cell) and units_in(text_of(cell))):
                span = read_span(cell, unit or self.shared.unit, self._numerals.read)
                return self._counted(span, "the time")
            else:
                written = read_date(text_of(cell), self.recipe.dates)
            if written.has_zone:
                self.shared.context.note("Time zones were dropped: times count as written.")
            self.shared.has_dates = True
            at_midnight = written.moment.time() == datetime.min.time()
            is_day = not written.has_time or (unit == WHOLE_DAYS and at_midnight)
            return written.moment + timedelta(days=is_end and is_day)

        return self._read(row, column, ("moment", row.at(column), (unit, is_end)), read)

    def check_faulty_rows(self) -> None:
        """A row is given up at a fault such as a missing job. This marks its other bad cells."""
        faults = self.shared.faults
        lengths = [c for r in ("time", "piece-time", "setup", "wait") for c in self.columns(r)]
        for row in (row for row in self.rows if faults.is_in(self.grid, row)) if faults else ():
            for column in lengths:
                if not _MAY_BE_SEVERAL.search(text_of(row.at(column))):
                    self.span(row, column, may_be_mark=True)
            self.number(row, self.column("quantity"), "the quantity")
            self.moment(row, self.column("release"))
            self.moment(row, self.column("due"), is_end=True)

    def in_title_order(self, role: str) -> list[int]:
        """A role's columns by the numbers in their titles, if each has one of its own."""
        columns = self.columns(role)
        numbers = [re.findall("[0-9]{1,9}", self.titles[column])[:1] for column in columns]
        if not all(numbers) or len({int(number) for (number,) in numbers}) < len(columns):
            return columns
        return [c for _, c in sorted(zip((int(n) for (n,) in numbers), columns, strict=True))]


def refuse_error(cell: Cell) -> None:
    if cell == NO_VALUE:
        raise InputError(
            "this formula has no stored value. Open the file in a spreadsheet, and save it again."
        )
    if is_error(cell):
        raise InputError(f"the cell shows the error {quoted(cell)}, not a value.")


def _is_blank(cell: Cell) -> bool:
    refuse_error(cell)
    return means_nothing(cell)


def _short(number: float) -> float:
    """So that a message says -5, as the cell does."""
    return int(number) if abs(number) < 1e15 and number % 1 == 0 else number
