"""Split text into a table: CSV, TSV, or columns between bars or spaces."""

import csv
import io
import re
from collections.abc import Iterator
from itertools import islice

from ihs.formats.tables.grid import Cell, Grid, Row, trimmed
from ihs.formats.tables.header import HEADER_DEPTH, Header, find_header
from ihs.model.errors import InputError
from ihs.model.limits import MAX_OPERATIONS, MAX_OPTIONS, LimitError, check_size

_DELIMITERS = ("\t", ";", ",", "|", "，", " ")
_RULE = re.compile(r":?-{3,}:?")


def split_table(text: str) -> Grid | None:
    """The table, split at whichever delimiter gives a known header. None if none does."""
    for delimiter in _DELIMITERS:
        if delimiter not in text:
            continue
        top = list(islice(_rows(text[:200_000], delimiter, strict=False), HEADER_DEPTH + 1))
        header = find_header(Grid(top, delimiter=delimiter))
        if header and not _is_prose(top[header.index :], header, delimiter):
            rows = _within_limits(_rows(text, delimiter, strict=True), header)
            _check_widths(rows[header.index :], delimiter, ends_line=text.endswith("\n"))
            return Grid(rows, delimiter=delimiter)
    return None


def _within_limits(source: Iterator[Row], header: Header) -> list[Row]:
    """Take the rows in batches, so that a table far past a limit is refused before its end."""
    job, operation = header.column("job"), header.column("operation")
    rows: list[Row] = []
    labels: set[tuple[Cell, Cell]] = set()
    while batch := list(islice(source, MAX_OPERATIONS)):
        rows += batch
        labels.update((row.at(job), row.at(operation)) for row in batch)
        # With blank cells, one operation may have up to three labels.
        check_size(operations=len(labels) // 4)
        if len(rows) >= 2 * MAX_OPTIONS:
            raise LimitError(f"The table has more than {MAX_OPTIONS:,} rows, the limit.")
    return rows


def _is_prose(rows: list[Row], header: Header, delimiter: str) -> bool:
    """A title may speak of jobs too, but no columns follow it."""
    widths = [len(row.cells) for row in rows]
    if delimiter == " ":
        return "operation" not in header.roles or widths[0] not in widths[1:]
    return max(widths[1:], default=2) < 2


def _rows(text: str, delimiter: str, strict: bool) -> Iterator[Row]:
    if delimiter == " ":
        text = "\n".join(" ".join(line.split()) for line in text.split("\n"))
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
        if any(row.cells[width:]) or (delimiter == " " and len(row.cells) != width):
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
