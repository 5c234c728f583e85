"""The rows of a table below its header, without its totals and remarks."""

import math
import re
from collections.abc import Sequence
from functools import cached_property
from itertools import zip_longest

from ihs.formats.numerals import is_number
from ihs.formats.tables.cells.durations import units_in
from ihs.formats.tables.grid import Cell, Grid, Row, text_of
from ihs.formats.tables.names import SUBTOTAL, TOTAL
from ihs.model.limits import MAX_CELLS, LimitError

_RULE = re.compile(r"[-=_*–—#+ ]{3,}")
_REMARK_LENGTH = 13


class Body:
    def __init__(self, grid: Grid, header: int | None, has_units_row: bool, has_remarks: bool):
        """In a list of machines or orders a lone cell is a name, so those have no remarks."""
        numbers = (row.number for row in grid.rows)
        start = 0 if header is None else sum(number <= header for number in numbers)
        titles = grid.rows[start - 1].cells if start else None
        rows = [row for row in grid.rows[start + has_units_row :] if row.cells != titles]
        self.width = max(len(row.cells) for row in grid.rows[max(0, start - 1) :])
        if self.width * len(rows) > 2 * MAX_CELLS:
            raise LimitError(f"The table spans more than {2 * MAX_CELLS:,} cells, the limit.")
        self._has_remarks = has_remarks
        last: list[Row] = []
        while rows and self._is_ending(rows):
            last.append(rows.pop())
        self.rows: list[Row] = []
        self.left_out: list[Row] = []
        for row, below in zip_longest(rows, rows[1:]):
            is_sparse = len(row.cells) < self.width or "" in row.cells
            if _is_rule(row):
                continue
            (self.left_out if is_sparse and self._is_aside(row, below) else self.rows).append(row)
        self.left_out += reversed(last)

    @cached_property
    def columns(self) -> list[Sequence[Cell]]:
        columns: list[Sequence[Cell]] = [*zip_longest(*(r.cells for r in self.rows), fillvalue="")]
        return columns + [("",) * len(self.rows)] * (self.width - len(columns))

    def _is_ending(self, rows: list[Row]) -> bool:
        last = rows[-1]
        first = next(cell for cell in last.cells if cell != "")
        return bool(TOTAL.fullmatch(text_of(first))) or self._is_aside(last, None) or _sums(rows)

    def _is_aside(self, row: Row, below: Row | None) -> bool:
        column, first = next((n, cell) for n, cell in enumerate(row.cells) if cell != "")
        if not isinstance(first, str):
            return False
        if len(first) >= _REMARK_LENGTH and self._has_remarks and len({*row.cells, ""}) == 2:
            return below is None or below.at(column) != ""  # or else it heads the rows below
        for place, cell in enumerate(row.cells[: column + 2]):
            if isinstance(cell, str) and (TOTAL.fullmatch(cell) or SUBTOTAL.fullmatch(cell)):
                rest = (text_of(other) for other in row.cells[place + 1 :] if other != "")
                is_set_off = row.at(place + 1) == "" or place > column
                return is_set_off and all(is_number(text) or units_in(text) for text in rest)
        return False


def _is_rule(row: Row) -> bool:
    first = row.cells[0]
    if not (isinstance(first, str) and first and _RULE.fullmatch(first)):
        return False
    return all(cell == "" or _RULE.fullmatch(text_of(cell)) for cell in row.cells)


def _sums(rows: list[Row]) -> bool:
    """Whether the last row holds nothing but the sums of its columns."""
    *above, last = rows
    if len(above) < 2 or last.at(0) != "" or last.at(1) != "":
        return False
    return all(
        math.isclose(_amount(cell), sum(_amount(row.at(column)) for row in above))
        and _amount(cell) > 0
        for column, cell in enumerate(last.cells)
        if cell != ""
    )


def _amount(cell: Cell) -> float:
    try:
        return float(cell.replace(",", ".") if isinstance(cell, str) else cell)
    except ValueError:
        return 0.0
