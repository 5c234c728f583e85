"""Choose the table to read, and refuse tables of no known layout."""

from collections.abc import Sequence

from ihs.formats.numerals import is_number
from ihs.formats.reading import Context
from ihs.formats.richer import refusal, richer_kind
from ihs.formats.tables.grid import Grid, text_of
from ihs.formats.tables.header import find_header
from ihs.formats.tables.rows import holds_anything, read_rows
from ihs.formats.tables.sheet_pair import TIME_SHEET, find_pair, read_pair
from ihs.model.errors import InputError, listed, quoted
from ihs.model.instance import Instance

NO_LAYOUT = (
    "the table has no known layout. These are read: long (columns Job, Operation, Machine, Time), "
    "wide (Job, Operation, then a column a machine), lists of machines and times in one cell, and "
    "a sheet of machines beside a sheet of times. The dashboard's Instance page has a template."
)


def read_table(context: Context, grid: Grid) -> tuple[Instance, str]:
    header = find_header(grid)
    if header is None:
        raise InputError(f"{grid.place(grid.rows[0])}: {NO_LAYOUT}")
    return read_rows(context, grid, header)


def read_sheets(context: Context, grids: Sequence[Grid]) -> tuple[Instance, str]:
    for grid in grids:
        values = (cell for row in grid.rows[1:] for cell in row.cells[1:])
        numbers = (cell for cell in values if is_number(text_of(cell)))
        if (kind := richer_kind(str(grid.sheet))) and holds_anything(numbers):
            raise InputError(f"The sheet {quoted(grid.sheet)} {refusal(kind)}")

    pair = find_pair(grids)
    if pair and context.choices.sheet in (None, pair[0].sheet, pair[1].sheet):
        if others := [grid.sheet for grid in grids if grid not in pair]:
            context.note(f"These sheets were not used: {listed(others)}.")
        return read_pair(context, *pair), "sheets of machines and times"

    by_name = {str(grid.sheet): grid for grid in grids}
    likely = min(
        by_name, key=lambda name: (find_header(by_name[name]) is None, not TIME_SHEET.search(name))
    )
    return read_table(context, by_name[context.pick("sheet", list(by_name), likely)])
