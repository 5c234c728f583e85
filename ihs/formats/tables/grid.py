"""A table as rows of cells, whatever it came from, and how to point a user at one of them."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime
from numbers import Real
from typing import TYPE_CHECKING, NamedTuple, TypeAlias

from ihs.model.errors import quoted

if TYPE_CHECKING:
    import pandas as pd

#: Text without blanks around it, or a number that the file itself marks as one.
Cell: TypeAlias = str | float

_INVISIBLE = "\u200b\ufeff"


class Row(NamedTuple):
    number: int  # as the user sees it
    cells: Sequence[Cell]

    def at(self, column: int | None) -> Cell:
        return self.cells[column] if column is not None and column < len(self.cells) else ""


@dataclass(frozen=True)
class Grid:
    rows: Sequence[Row]  # without the empty ones
    sheet: str | None = None
    #: What separates the cells, if the table is text.
    delimiter: str | None = None
    #: Only where a shop has several.
    file: str | None = None
    is_hidden: bool = False
    hidden_rows: Sequence[int] = ()

    @property
    def name(self) -> str:
        return ": ".join(filter(None, (self.file, self.sheet))) or "Table"

    @property
    def row_word(self) -> str:
        return "line" if self.delimiter else "row"

    def place(self, row: Row, column: int | None = None) -> str:
        file = f"{quoted(self.file)}, " if self.file else ""
        if self.sheet is not None:
            where = f"row {row.number}" if column is None else f"cell {letters(column)}{row.number}"
            return f"{file}{'sheet' if file else 'Sheet'} {quoted(self.sheet)}, {where}"
        where = f"{file}{self.row_word if file else self.row_word.capitalize()} {row.number}"
        return where if column is None else f"{where}, column {letters(column)}"

    def texts(self) -> Iterator[str]:
        return (cell for row in self.rows for cell in row.cells if isinstance(cell, str))


def letters(column: int) -> str:
    """A column's name in a spreadsheet: A, B, ..., AA."""
    return ("" if column < 26 else letters(column // 26 - 1)) + chr(ord("A") + column % 26)


def trimmed(text: str) -> str:
    return text.strip() if text.isascii() else text.strip().strip(_INVISIBLE).strip()


def text_of(cell: Cell) -> str:
    """A cell as a name or label, on one line."""
    if isinstance(cell, str):
        return cell if cell.isprintable() else " ".join(cell.split())
    return f"{cell:.15g}"


def frame_grid(frame: "pd.DataFrame", first_number: int = 1) -> Grid:
    """A data frame's table. An index that is more than row numbers becomes its first columns."""
    if frame.index.nlevels == 2 and not any(frame.index.names):
        frame = frame.rename_axis(["Job", "Operation"])
    if any(frame.index.names) or frame.index.dtype.kind not in "iu":
        frame = frame.rename_axis([name or "" for name in frame.index.names])
        frame = frame.reset_index(allow_duplicates=True)
    labels = [
        label[-1] or label[0] if isinstance(label, tuple) else label for label in frame.columns
    ]
    header = ["" if str(label).startswith("Unnamed: ") else _cell(label) for label in labels]
    values = frame.astype(object).where(frame.notna(), "").to_numpy().tolist()
    rows = [Row(number, [_cell(v) for v in row]) for number, row in enumerate(values, first_number)]
    return Grid([Row(0, header), *(row for row in rows if any(cell != "" for cell in row.cells))])


def _cell(value: object) -> Cell:
    if isinstance(value, str):
        return trimmed(value)
    if isinstance(value, Real) and not isinstance(value, bool):
        return float(value)
    if isinstance(value, list | tuple):
        return "; ".join(text_of(_cell(item)) for item in value)
    # A data frame keeps a date as its midnight.
    return str(value).removesuffix(" 00:00:00") if isinstance(value, datetime) else str(value)
