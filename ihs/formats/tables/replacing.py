"""Put new tables among a shop's earlier ones. Each takes the place of the one with its titles."""

import io
from collections.abc import Sequence
from difflib import SequenceMatcher
from typing import NamedTuple

import xlsxwriter

from ihs.formats.choices import File, Setting
from ihs.formats.reading import Tables
from ihs.formats.tables.grid import Grid, letters
from ihs.formats.tables.guessing.titles import kind_named, spaced
from ihs.formats.tables.guessing.told import ALL_TIMES, column_address
from ihs.formats.tables.recipe import SheetRecipe

#: The share of all their titles that two tables must have in common. A mended table may have a
#: column more, or one that is called otherwise.
_ALIKE = 0.6
#: These have the same titles, and differ only in their names.
_PERIODS = {"downtime", "overtime"}


class Table(NamedTuple):
    file: File
    grid: Grid
    sheet: SheetRecipe

    @property
    def name(self) -> str:
        return self.grid.sheet or self.file.name

    @property
    def titles(self) -> set[str]:
        columns = enumerate(self.sheet.columns)
        return {spaced(c.title) for n, c in columns if c.title != f"column {letters(n)}"}


def tables_of(files: Sequence[File], tables: Tables | None) -> list[Table]:
    """The tables of a reading, each with its file. The files' names must differ."""
    if tables is None or not tables.recipe.sheets:
        return []
    by_name = {file.name: file for file in files}
    pairs = zip(tables.grids, tables.recipe.sheets, strict=True)
    return [Table(by_name[grid.file or files[0].name], grid, sheet) for grid, sheet in pairs]


def successors(old: Sequence[Table], new: Sequence[Table]) -> dict[int, int]:
    """For each old table that is replaced, the place of the new one. The best pairs go first."""
    pairs = [
        (merit, earlier, later)
        for earlier, before in enumerate(old)
        for later, after in enumerate(new)
        if (merit := _merit(before, after))
    ]
    found: dict[int, int] = {}
    for _, earlier, later in sorted(pairs, key=lambda pair: pair[0], reverse=True):
        if earlier not in found and later not in found.values():
            found[earlier] = later
    return found


def _merit(old: Table, new: Table) -> tuple[float, float] | None:
    """Titles decide, and then names. Orders replace orders even under other titles."""
    share = len(old.titles & new.titles) / max(1, len(old.titles | new.titles))
    if old.name == new.name and not (old.titles and new.titles):
        share = _ALIKE
    if share < _ALIKE and not old.sheet.kind == new.sheet.kind == "orders":
        return None
    if {old.sheet.kind, kind_named(new.name)} == _PERIODS:
        return None
    return share, SequenceMatcher(None, old.name[:200], new.name[:200]).ratio()


def merged(old: Sequence[Table], new: Sequence[Table]) -> list[File]:
    """The files of both readings without what is replaced, a new one in the old one's place."""
    taking_over = successors(old, new)
    files: list[File] = []
    for file in dict.fromkeys(table.file for table in old):
        own = [place for place, table in enumerate(old) if table.file == file]
        heirs = {place: new[taking_over[place]].file for place in own if place in taking_over}
        # A whole workbook replaces a whole workbook, also the sheets that it no longer has.
        is_whole = any(
            old[place].sheet.kind == "operations" and sum(t.file == heir for t in new) > 1
            for place, heir in heirs.items()
        )
        if not heirs:
            files.append(file)
        elif not is_whole and (rest := [old[place].grid for place in own if place not in heirs]):
            files.append(File(file.name, _workbook_of(rest)))
        files += heirs.values()
    return list(dict.fromkeys([*files, *(table.file for table in new)]))


class Readdressing:
    """Carries settings over to other files, in which tables and columns go by other addresses."""

    def __init__(self, old: Sequence[Table], new: Sequence[Table]) -> None:
        same = {(table.file, table.grid.sheet): place for place, table in enumerate(new)}
        places = successors(old, new) | {
            place: same[table.file, table.grid.sheet]
            for place, table in enumerate(old)
            if (table.file, table.grid.sheet) in same
        }
        #: The new name of each table that is still there.
        self.names = {old[was].grid.name: new[now].grid.name for was, now in places.items()}
        self._old, self._new, self._places = old, new, places

    def setting(self, setting: Setting) -> Setting | None:
        """None if what it spoke of is gone."""
        choice, text = setting
        if choice == "sheet":
            return setting if any(table.grid.sheet == text for table in self._new) else None
        address, _, value = text.rpartition("=")
        if choice not in ("columns", "header_row") or address in ("", ALL_TIMES):
            return setting
        found = self._column(address) if choice == "columns" else None
        if found is None and (name := self.names.get(address.removesuffix("!"))):
            found = f"{name}!" if choice == "columns" else name
        return None if found is None else (choice, f"{found}={value}")

    def _column(self, address: str) -> str | None:
        old, new = (
            [(table.grid.name, [c.title for c in table.sheet.columns]) for table in tables]
            for tables in (self._old, self._new)
        )
        for was, now in self._places.items():
            later = [spaced(title) for title in new[now][1]]
            for number, title in enumerate(old[was][1]):
                if spaced(title) in later and column_address(old, was, number) == address:
                    is_in_place = later[number : number + 1] == [spaced(title)]
                    column = number if is_in_place else later.index(spaced(title))
                    return column_address(new, now, column)
        return None


def _workbook_of(grids: Sequence[Grid]) -> bytes:
    """A workbook that gives these grids again, with each cell in its place."""
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        book.add_worksheet(" ")  # the first sheet cannot be hidden, and an empty one is not read
        for grid in grids:
            try:
                sheet = book.add_worksheet(grid.sheet)
            except xlsxwriter.exceptions.XlsxInputError:  # an .ods file allows more names
                sheet = book.add_worksheet()
            for number, cells in grid.rows:
                for column, cell in enumerate(cells):
                    if not isinstance(cell, str):
                        sheet.write_number(number - 1, column, cell)
                    elif cell.startswith("<r>"):  # the writer would take this for XML of its own
                        sheet.write_rich_string(number - 1, column, cell[0], cell[1], cell[2:])
                    elif cell:
                        sheet.write_string(number - 1, column, cell)
            for number in grid.hidden_rows:
                sheet.set_row(number - 1, options={"hidden": True})
            if grid.is_hidden:
                sheet.hide()
    return content.getvalue()
