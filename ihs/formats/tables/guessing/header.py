"""Find the row with a table's titles."""

import re
from collections import Counter
from collections.abc import Collection, Sequence
from typing import NamedTuple

from ihs.formats.numerals import is_number
from ihs.formats.tables.cells.dates import is_date
from ihs.formats.tables.cells.durations import units_in
from ihs.formats.tables.cells.units import PIECE_WORD, unit_named
from ihs.formats.tables.codes import OPERATION_CODE
from ihs.formats.tables.grid import Cell, Grid, Row, text_of
from ihs.formats.tables.guessing.titles import meaning_of, spaced, unit_in, without_numbers

#: How many rows of titles and remarks may stand above the header.
HEADER_DEPTH = 30

_NO_ROW = Row(0, [])
_KEYS = ("job", "part", "step")
_UNDER_A_TITLE = re.compile(
    r"[(\[].{0,30}[)\]]|-|#|no\.?|id|text|units?|date|[dmy./-]{5,10}|h+:mm"
    rf"|(per )?({PIECE_WORD})",
    re.IGNORECASE,
)


class Header(NamedTuple):
    #: The row's number, or None if the table has no titles.
    number: int | None
    titles: list[str]
    #: What stands below them, if that is a row of units.
    units: Sequence[str] = ()
    #: How many different things its titles are known to mean.
    score: int = 0


def is_value(cell: Cell) -> bool:
    return not isinstance(cell, str) or is_number(cell) or is_date(cell) or bool(units_in(cell))


def find_header(grid: Grid) -> Header:
    """The row with the most known titles, or else the first full one that holds no data."""
    widths = Counter(map(_filled, grid.rows[: 2 * HEADER_DEPTH]))
    usual = max(widths, key=lambda width: (widths[width] * min(width, 4), width))
    best, best_merit, rows_of_data = Header(None, []), (0, 0), 0
    for index, row in enumerate(grid.rows[:HEADER_DEPTH]):
        header = header_at(grid, index)
        width = min(_filled(row) + (row.at(0) == ""), usual)  # a matrix has a blank corner
        is_wide = width >= max(0.7 * usual, min(usual, 2))
        if _is_upper(header, grid.rows[index + 1 : index + 3]):
            continue
        if _holds_data(row, header):
            rows_of_data += is_wide
            if is_wide and best.score > 1 and width > 2:
                break
        elif header.score > 1 or (is_wide and rows_of_data < 2):
            merit = header.score * (header.score > 1), width
            if merit > best_merit:
                best, best_merit = header, merit
    return best


def _holds_data(row: Row, header: Header) -> bool:
    """Machines and operations may be titled with just their numbers."""
    if not any(map(is_value, row.cells)):
        return False
    words = {meaning.word for meaning in map(meaning_of, header.titles[:10]) if meaning}
    is_counted = [text_of(cell) for cell in row.cells[1:3]] in (["0", "1"], ["1", "2"])
    is_known = header.score and words & {*_KEYS, "machine", "from", "time"}
    return not (_counts(row) and (is_known or (row.at(0) == "" and is_counted)))


def header_with(grid: Grid, titles: Collection[str]) -> Header | None:
    """The row that has most of these titles, if it has over half of them."""
    wanted = set(map(spaced, titles))
    headers = (header_at(grid, index) for index in range(min(len(grid.rows), HEADER_DEPTH)))
    shared = ((len(wanted.intersection(map(spaced, h.titles))), h) for h in headers)
    count, header = max(shared, key=lambda pair: pair[0])
    return header if 2 * count > len(wanted) else None


def header_at(grid: Grid, index: int) -> Header:
    rows = grid.rows
    above, row = rows[index - 1] if index else _NO_ROW, rows[index]
    below = rows[index + 1] if index + 1 < len(rows) else _NO_ROW
    titles = [text_of(row.at(column)) for column in range(max(len(row.cells), len(above.cells)))]
    # In a header of two rows, a blank continues the title above it.
    for column, upper in enumerate(map(text_of, above.cells)):
        meaning = meaning_of(upper) if upper and not titles[column] else None
        if meaning and meaning.is_exact and meaning.word != "time":
            titles[column] = upper
    known = (meaning_of(title) or meaning_of(without_numbers(title)) for title in titles[:200])
    words = {m.word for m, t in zip(known, titles, strict=False) if m and _is_title(t, titles)}
    units = [text_of(cell) for cell in below.cells] if _is_units_row(below, titles) else []
    return Header(row.number, titles, units, len(words - {"other", "richer"}))


def _is_title(text: str, row: list[str]) -> bool:
    """ "Job 1" and "Machine 2" are names, unless others of their kind stand beside them."""
    if not re.search("[0-9]", text) or unit_in(text):
        return True
    return sum(without_numbers(other) == without_numbers(text) for other in row[:20]) > 1


def _filled(row: Row) -> int:
    """Merged cells repeat their text, so a title across the table counts once."""
    is_title = len({*row.cells, ""}) == 2 and not is_value(row.at(0))
    return 1 if is_title else len(row.cells) - row.cells.count("")


def _counts(row: Row) -> bool:
    """Whether its numbers are different whole ones, as those of machines are."""
    numbers = [text_of(cell) for cell in row.cells if is_value(cell)]
    return len(set(numbers)) == len(numbers) > 1 and all(map(str.isdecimal, numbers))


def _is_units_row(row: Row, titles: list[str]) -> bool:
    texts = [
        text_of(cell) for cell, t in zip(row.cells, titles, strict=False) if cell not in ("", t)
    ]
    timed = [bool(unit_named(text) or unit_in(text)) and not units_in(text) for text in texts]
    others = [text for text, is_timed in zip(texts, timed, strict=True) if not is_timed]
    is_bracketed = bool(texts) and all(text[0] in "([" for text in texts) and len(texts) > 1
    return (any(timed) or is_bracketed) and all(map(_UNDER_A_TITLE.fullmatch, others))


def _is_upper(header: Header, below: Sequence[Row]) -> bool:
    """Whether the titles go on in the next row, as those of a table's machines do."""
    meanings = [meaning_of(title) for title in header.titles[:200]]
    words = [meaning.word if meaning and meaning.is_exact else "" for meaning in meanings]
    keys = [column for column, word in enumerate(words) if word in _KEYS]
    if header.units or not keys or len(below) < 2:
        return False
    is_open = all(text_of(below[0].at(key)) in ("", header.titles[key]) for key in keys)
    has_values, is_long = any(map(is_value, below[0].cells)), {"machine", "time"} <= set(words)
    return is_open and (not has_values or (_counts(below[0]) and not is_long))


def has_codes(grid: Grid, header: Header) -> bool:
    """Whether the rows below begin with something like O12 or J1."""
    below = next((row for row in grid.rows if row.number > (header.number or 0)), _NO_ROW)
    first = next((text_of(cell) for cell in below.cells if cell != ""), "")
    return header.number is not None and bool(OPERATION_CODE.fullmatch(first))
