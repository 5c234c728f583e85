"""Split text into a table: CSV, TSV, or columns between bars or spaces."""

import csv
import io
import re
from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from ihs.formats.tables.grid import Cell, Grid, Row, trimmed
from ihs.formats.tables.guessing.header import HEADER_DEPTH, Header, find_header, has_codes
from ihs.formats.tables.guessing.titles import meaning_of
from ihs.model.errors import InputError
from ihs.model.limits import MAX_OPERATIONS, MAX_OPTIONS, LimitError, check_size

_BLANKS = "  "  # or more, between columns that are lined up
_DELIMITERS = ("\t", ";", ",", "|", "，", " ", _BLANKS)
_RULE = re.compile(r":?-{3,}:?")


class Split(NamedTuple):
    """A way to split a text, and what its first rows are then like."""

    delimiter: str
    header: Header
    #: Whether its titles are known, or its rows at least all have as many cells.
    is_sure: bool
    merit: tuple[float, ...]


def likely_split(text: str) -> Split | None:
    splits = (_trial(text[:200_000], d) for d in _DELIMITERS if d in text[:200_000])
    return max(filter(None, splits), key=lambda split: split.merit, default=None)


def _trial(text: str, delimiter: str) -> Split | None:
    top = list(islice(_rows(text, delimiter, strict=False), 2 * HEADER_DEPTH))
    if not top:
        return None
    header = find_header(grid := Grid(top, delimiter=delimiter))
    first, *below = (len(row.cells) for row in top if row.number >= (header.number or 0))
    width = max(below, default=first)
    share = below.count(first) / len(below) if below else 1.0
    is_known = header.score > 1 or (header.score and first > 2) or has_codes(grid, header)
    # A title may speak of jobs too, but no columns follow it.
    if min(first, width) < 2 or (
        delimiter.isspace() and delimiter != "\t" and not (is_known and share > 0.5)
    ):
        return None
    is_sure = header.number is not None and bool(is_known or (share == 1 and first > 2))
    is_marked = delimiter not in (" ", _BLANKS)
    merit = is_sure, is_marked and share > 0.5, header.score, is_marked, share > 0.8, first
    return Split(delimiter, header, is_sure, merit)


def split_table(text: str, split: Split | None) -> Grid:
    """Without a way to split it, each line is one cell."""
    if split is None:
        lines = enumerate(map(trimmed, text.split("\n", MAX_OPTIONS)), 1)
        return Grid(
            [Row(n, [line.strip('"')]) for n, line in lines if line.strip('"')], delimiter=","
        )
    delimiter, start = split.delimiter, split.header.number
    rows = _within_limits(_rows(text, delimiter, strict=True), split.header)
    if start is not None:
        _check_widths([row for row in rows if row.number >= start], delimiter, text.endswith("\n"))
    return Grid(rows, delimiter=delimiter)


def _within_limits(source: Iterator[Row], header: Header) -> list[Row]:
    """Take the rows in batches, so that a table far past a limit is refused before its end."""
    words = [meaning and meaning.word for meaning in map(meaning_of, header.titles)]
    job, step = (words.index(word) if word in words else None for word in ("job", "step"))
    rows: list[Row] = []
    labels: set[tuple[Cell, Cell]] = set()
    while batch := list(islice(source, MAX_OPERATIONS)):
        rows += batch
        labels.update((row.at(job), row.at(step)) for row in batch)
        # With blank cells, one operation may have up to three labels.
        check_size(operations=len(labels) // 4)
        if len(rows) >= 2 * MAX_OPTIONS:
            raise LimitError(f"The table has more than {MAX_OPTIONS:,} rows, the limit.")
    return rows


def _rows(text: str, delimiter: str, strict: bool) -> Iterator[Row]:
    if delimiter == " ":
        text = "\n".join(" ".join(line.split()) for line in text.split("\n"))
    elif delimiter == _BLANKS:
        lines = (re.sub(r"\s{2,}", "\t", line.strip()) for line in text.split("\n"))
        text, delimiter = "\n".join(lines), "\t"
    reader = csv.reader(
        io.StringIO(text), delimiter=delimiter, skipinitialspace=True, strict=strict
    )
    try:
        for raw in reader:
            cells = list(map(trimmed, raw))
            if any(cells) and not (
                delimiter == "|" and all(map(_RULE.fullmatch, filter(None, cells)))
            ):
                yield Row(reader.line_num, cells)
    except csv.Error as error:
        if strict:
            raise InputError(
                f"Line {reader.line_num}: a cell is cut short or its quotes do not match ({error})."
            ) from None


def _check_widths(rows: list[Row], delimiter: str, ends_line: bool) -> None:
    """A row of the wrong width would put times under the wrong machines."""
    header, *body = rows
    width = len(header.cells)
    for row in body:
        if any(row.cells[width:]) or (delimiter in (" ", _BLANKS) and len(row.cells) != width):
            hint = " Put decimal commas and lists in quotes." if delimiter == "," else ""
            raise InputError(
                f"Line {row.number} has {len(row.cells)} cells, but the header has {width}.{hint}"
            )
    short = [row for row in body if len(row.cells) < width and any(row.cells[1:])]
    if short and short[0] is body[-1] and (len(body) > 1 or not ends_line):
        raise InputError(
            f"Line {body[-1].number} has {len(body[-1].cells)} of {width} cells: "
            "the file is cut short."
        )
