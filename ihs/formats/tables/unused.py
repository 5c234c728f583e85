"""Name the sheets and columns that would change the plan, and that their recipe does not use.

It goes by the recipe, so a shop says the same whether its roles were guessed, chosen or recalled.
"""

import re
from collections.abc import Iterable, Iterator, Sequence

from ihs.formats.numerals import is_number
from ihs.formats.reading import Context, Tables
from ihs.formats.richer import richer_kind
from ihs.formats.tables.cells.dates import is_date
from ihs.formats.tables.cells.durations import units_in
from ihs.formats.tables.grid import Cell, Grid, text_of
from ihs.formats.tables.guessing.titles import is_per_piece, kind_named, meaning_of, spaced, unit_in
from ihs.formats.tables.marks import means_nothing
from ihs.formats.tables.own_workbook import LABEL
from ihs.formats.tables.recipe import IGNORE, Column, SheetRecipe
from ihs.model.errors import listed, quoted

_RULES = {
    "shifts": "working hours",
    "holidays": "holidays",
    "downtime": "stoppages",
    "overtime": "periods of overtime",
    "changeovers": "changeovers",
}
#: By the meaning of a title: what the column holds, and the roles that would stand in for it.
_OF_ORDERS = {
    "due": ("due dates", {"due"}),
    "release": ("release dates", {"release"}),
    "priority": ("priorities", {"weight", "rank"}),
    "rank": ("priorities", {"weight", "rank"}),
}
#: Titles of times that report on the work or add it up, and so are no further work.
_NO_WORK = re.compile(
    r"\b(actual|total|sum|gesamt\w*|average|mean|slack|lead|idle|capacity|mtbf|mttr|cost|price)\b"
    r"|合计|实际"
)
#: "column H" names no hours.
_UNTITLED = re.compile("column [A-Z]+")
_SAMPLE = 60


def name_unused(tables: Tables, context: Context) -> None:
    """Guessing has warned of what it set aside, and what the user set aside needs no warning."""
    sheets = list(zip(tables.grids, tables.recipe.sheets, strict=True))
    used = [(grid, sheet) for grid, sheet in sheets if sheet.kind != IGNORE]
    roles = {c.role for _, s in used if s.kind in ("operations", "orders") for c in s.columns}
    for grid, sheet in sheets:
        if sheet.kind == IGNORE and (holds := _sheet_holds(grid, sheet)):
            sentence = f"{quoted(grid.name)} holds {holds}, which were left out of the plan."
            context.leave_out(sentence, warns=False)
    for grid, sheet in used:
        titles: dict[str, list[str]] = {}
        for column, values in _unused_columns(grid, sheet):
            if holds := _column_holds(column.title, values, sheet.kind, roles):
                titles.setdefault(holds, []).append(column.title)
            elif sheet.kind == "operations" and _may_be_times(column, values):
                context.needs_review = True
        place = f" in {quoted(grid.name)}" if len(sheets) > 1 else ""
        for holds, own in titles.items():
            verb = "holds" if len(own) == 1 else "hold"
            sentence = f"{listed(own, 3)}{place} {verb} {holds}, which were left out of the plan."
            context.leave_out(sentence, warns=False)
    if "quantity" not in roles and any(_has_piece_times(sheet) for _, sheet in used):
        context.leave_out("The times are for one piece, but no column gives a quantity.")


def _values(cells: Iterable[Cell]) -> list[str]:
    """The first few that are more than blanks, dashes and 0."""
    texts = (text_of(cell) for cell in dict.fromkeys(cells) if not means_nothing(cell))
    return [text for text in texts if text.strip("0.,:")][:_SAMPLE]


def _body(grid: Grid, sheet: SheetRecipe) -> list[Sequence[Cell]]:
    rows = [row.cells for row in grid.rows if row.number > (sheet.header or 0)]
    return rows[sheet.has_units_row :]


def _sheet_holds(grid: Grid, sheet: SheetRecipe) -> str | None:
    name = grid.sheet or grid.file or ""
    values = _values(cell for row in _body(grid, sheet) for cell in row)
    kind = richer_kind(name)
    if kind in ("workers", "assembly precedences"):
        return kind if values else None
    has_figures = any(character.isdecimal() for text in values for character in text)
    return (_RULES.get(kind_named(name) or "") or kind) if has_figures else None


def _unused_columns(grid: Grid, sheet: SheetRecipe) -> Iterator[tuple[Column, list[str]]]:
    unused = [
        (index, column)
        for index, column in enumerate(sheet.columns)
        if column.role in (IGNORE, "label") and not column.title.startswith(LABEL)
    ]
    rows = _body(grid, sheet) if unused else []
    for index, column in unused:
        if values := _values(row[index] for row in rows if index < len(row)):
            yield column, values


def _column_holds(title: str, values: Sequence[str], kind: str, roles: set[str]) -> str | None:
    """What a column holds, if the plan would be another with it."""
    richer = richer_kind(title)
    if richer == "assembly precedences":
        return None  # they are refused, unless they repeat the rows' order or were set aside
    if richer:
        has_figures = any(is_number(text) or units_in(text) or is_date(text) for text in values)
        return richer if has_figures or richer == "workers" else None
    if kind not in ("operations", "orders"):
        return None
    meaning = meaning_of(title)
    word = meaning.word if meaning else None
    if meaning and meaning.is_exact and meaning.word in _OF_ORDERS:
        holds, stand_ins = _OF_ORDERS[meaning.word]
        return None if roles & stand_ins else holds
    if word in ("from", "to", "date", "due", "release") or _NO_WORK.search(spaced(title)):
        return None
    with_unit = [text for text in values if units_in(text) and not is_date(text)]
    is_titled = word in ("time", "setup", "wait") or (
        unit_in(title) is not None and not _UNTITLED.fullmatch(title)
    )
    count = len(with_unit) + (sum(map(is_number, values)) if is_titled else 0)
    return "times" if 2 * count >= len(values) else None


def _may_be_times(column: Column, values: Sequence[str]) -> bool:
    """Numbers that differ within a job, under a title that says nothing to us."""
    is_unknown = column.role == IGNORE and meaning_of(column.title) is None
    return is_unknown and all(map(is_number, values))


def _has_piece_times(sheet: SheetRecipe) -> bool:
    """A cycle time is often that of a whole batch."""
    return sheet.kind == "operations" and any(
        column.role == "piece-time"
        or (
            column.role == "time"
            and is_per_piece(column.title)
            and "cycle" not in spaced(column.title)
        )
        for column in sheet.columns
    )
