"""Begin the drafts with all that is not open to guessing: a recipe, our own titles, and flags."""

from collections.abc import Sequence
from difflib import get_close_matches
from pathlib import PurePath

from ihs.formats.choices import Choices
from ihs.formats.tables import own_workbook
from ihs.formats.tables.cells.units import column_unit
from ihs.formats.tables.grid import Grid, letters
from ihs.formats.tables.guessing.draft import Candidate, Draft
from ihs.formats.tables.guessing.header import Header, find_header, header_at, header_with
from ihs.formats.tables.guessing.titles import spaced
from ihs.formats.tables.recipe import IGNORE, KINDS, ROLES, SheetRecipe
from ihs.model.errors import InputError, at, listed, quoted

#: As a title, it stands for all the columns of times.
ALL_TIMES = "*"


def is_called(grid: Grid, name: str) -> bool:
    names = grid.name, grid.sheet, grid.file, grid.file and PurePath(grid.file).stem
    return name.casefold() in (each.casefold() for each in names if each)


def drafts_of(grids: Sequence[Grid], choices: Choices) -> list[Draft]:
    drafts, rows = [], _header_rows(grids, choices.header_row)
    our_files = {grid.file for grid in grids if own_workbook.is_plan(grid)}
    for grid in grids:
        known, header = _recalled(grid, choices.recipe.sheets if choices.recipe else ())
        kind = (grid.sheet or PurePath(grid.file or "").stem).casefold()
        kind = "plan" if own_workbook.is_plan(grid) else kind
        titles = own_workbook.TITLES.get(kind) if our_files & {grid.file} else None
        if titles and not header and titles.keys() & set(grid.rows[0].cells):
            header = header_at(grid, 0)._replace(units=(), score=0)
        draft = Draft(grid, rows.get(grid.name) or header or find_header(grid))
        if titles and titles.keys() & set(draft.header.titles):
            _tell_ours(draft, kind, titles)
        if known:
            _tell_recalled(draft, known)
        drafts.append(draft)
    for text in choices.columns:
        with at(f"--column {quoted(text)}"):
            _tell(drafts, text)
    return drafts


def _header_rows(grids: Sequence[Grid], texts: Sequence[str]) -> dict[str, Header]:
    headers = {}
    for text in texts:
        name, _, number = text.rpartition("=")
        meant = [grid for grid in grids if not name or is_called(grid, name)]
        if not meant or not (number.isascii() and number.isdecimal() and len(number) < 9):
            raise InputError(f"--header-row {quoted(text)} is no NUMBER or SHEET=NUMBER here.")
        for grid in meant:
            places = (n for n, row in enumerate(grid.rows) if row.number >= int(number))
            index = next(places, len(grid.rows) - 1)
            headers[grid.name] = header_at(grid, index) if int(number) else Header(None, [])
    return headers


def _titles(sheet: SheetRecipe) -> list[str]:
    return [c.title for n, c in enumerate(sheet.columns) if c.title != f"column {letters(n)}"]


def _recalled(
    grid: Grid, sheets: Sequence[SheetRecipe]
) -> tuple[SheetRecipe | None, Header | None]:
    """The part of a recipe that is for this table. Titles decide, and then names."""
    matches: list[tuple[tuple[float, bool], SheetRecipe, Header]] = []
    width = max(len(row.cells) for row in grid.rows)
    for sheet in sheets:
        titles, is_namesake = set(map(spaced, _titles(sheet))), sheet.name == grid.name
        if titles and (header := header_with(grid, titles)):
            own = set(map(spaced, filter(None, header.titles)))
            matches.append(((len(own & titles) / len(own | titles), is_namesake), sheet, header))
        elif not titles and (is_namesake or len(sheets) == 1) and len(sheet.columns) in (0, width):
            header = Header(None, []) if sheet.columns else find_header(grid)
            matches.append(((0, is_namesake), sheet, header))
    if not matches:
        return None, None
    _, sheet, header = max(matches, key=lambda match: match[0])
    return sheet, header


def _tell_ours(draft: Draft, kind: str, titles: dict[str, str]) -> None:
    draft.kind, draft.is_told, draft.is_ours = kind, True, True
    if kind == "orders" and "Order" in draft.header.titles:
        titles = titles | own_workbook.BARE_LABELS
    for column in draft.columns:
        if role := titles.get(column.title):
            column.role, column.unit, column.is_told = role, None, True
            column.has_told_unit = True
    if kind == "operations" and draft.first("machine"):
        draft.layout = "long"


def _tell_recalled(draft: Draft, sheet: SheetRecipe) -> None:
    draft.kind, draft.layout, draft.is_told = sheet.kind, sheet.layout, True
    draft.decimal, draft.dates = sheet.decimal, sheet.dates
    left = list(sheet.columns) if sheet.kind != IGNORE else []
    for column in draft.columns:
        if known := next((c for c in left if spaced(c.title) == spaced(column.title)), None):
            left.remove(known)
            column.role, column.is_told = known.role, True
            if known.unit:
                column.unit, column.has_told_unit = known.unit, True


def _tell(drafts: Sequence[Draft], text: str) -> None:
    title, _, given = text.rpartition("=")
    role, _, unit = given.strip().partition(":")
    role = role.casefold().replace("_", "-")
    if not title or role not in (*ROLES, *KINDS):
        raise InputError(
            f"write TITLE=ROLE, with one of {listed(ROLES, 40)}, "
            f"or SHEET=KIND, with one of {listed(KINDS, 20)}."
        )
    if unit and column_unit(unit) is None:
        raise InputError(f"there is no unit {quoted(unit)}.")
    if title == ALL_TIMES and role in ("time", "piece-time"):
        return  # it is heeded once those columns are known
    columns = _columns_called(drafts, title) if role in ROLES else []
    sheets = [draft for draft in drafts if is_called(draft.grid, title.removesuffix("!"))]
    for column in columns:
        column.role, column.is_told = role, True
        if unit:
            column.unit, column.has_told_unit = column_unit(unit), True
    if not columns and sheets and role in KINDS:
        for draft in sheets:
            _tell_kind(draft, role)
    elif not columns:
        titles = [c.title for draft in drafts for c in draft.columns if c.is_titled]
        titles = titles if role in ROLES else [draft.grid.name for draft in drafts]
        close = get_close_matches(title, titles, 1)
        hint = f"Did you mean {quoted(close[0])}?" if close else f"There are {listed(titles, 20)}."
        raise InputError(f"no {'column' if role in ROLES else 'sheet'} is called so. {hint}")


def _tell_kind(draft: Draft, kind: str) -> None:
    if draft.kind not in (None, kind):
        draft.layout = None
        for column in draft.columns:
            column.role, column.is_told = None, False
    draft.kind, draft.is_told = kind, True


def _columns_called(drafts: Sequence[Draft], text: str) -> list[Candidate]:
    """By "TITLE", "SHEET!TITLE" or "column C"."""
    ways = [(drafts, text)]
    for place in (n for n, c in enumerate(text) if c == "!"):
        ways.append(([d for d in drafts if is_called(d.grid, text[:place])], text[place + 1 :]))
    for same in (str, spaced):
        for meant, title in ways:
            found = [
                column
                for draft in meant
                for column in draft.columns
                if same(title) in (same(column.title), same(f"column {letters(column.index)}"))
            ]
            if found:
                return found
    return []


def column_address(sheets: Sequence[tuple[str, Sequence[str]]], sheet: int, column: int) -> str:
    """The shortest way to name just this column. `sheets` has each one's name and titles."""
    name, titles = sheets[sheet]
    title = titles[column]
    if titles.count(title) > 1 or title == ALL_TIMES:
        title = f"column {letters(column)}"
    others = (other for number, (_, other) in enumerate(sheets) if number != sheet)
    is_shared = any(title in other or title.startswith("column ") for other in others)
    return f"{name}!{title}" if is_shared else title
