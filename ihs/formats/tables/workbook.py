"""Open .xlsx, .xls and .ods files, within the limits."""

import io
import json
import re
import sys
import zipfile
import zlib
from typing import Any

from ihs.formats.capped import run_capped
from ihs.formats.reading import Context
from ihs.formats.tables import workbook_process
from ihs.formats.tables.grid import Cell, Grid, Row, trimmed
from ihs.model.errors import InputError
from ihs.model.limits import MAX_CELLS, MAX_UNPACKED_BYTES, LimitError

ZIP_MARK = b"PK\x03\x04"
_XLS_MARK = b"\xd0\xcf\x11\xe0"
_PATIENCE_SECONDS = 20
_DAMAGED = "The file is damaged, cut short, locked with a password, or no spreadsheet."
_TOO_LARGE = f"The workbook's sheets span more than {MAX_CELLS:,} cells, the limit."
_OUT_OF_ROOM = re.compile(rb"memory|cell limit", re.IGNORECASE)
# The parser shows these as blanks, which in a wide table mean "not eligible".
_NO_VALUE = re.compile(rb' t="e"|</f>(<v ?/>|<v></v>)?</c>|value-type="error"')


def is_workbook(data: bytes) -> bool:
    return data.startswith((ZIP_MARK, _XLS_MARK))


def open_workbook(data: bytes, context: Context) -> list[Grid]:
    """The sheets that hold anything, visible ones first. Merged cells all get their value."""
    if data.startswith(ZIP_MARK):
        _inspect_archive(data, context)
    command = [sys.executable, "-P", workbook_process.__file__, str(MAX_CELLS)]
    try:
        done = run_capped(command, data, workbook_process.MEMORY_BYTES, _PATIENCE_SECONDS)
    except MemoryError:
        raise LimitError(_TOO_LARGE) from None
    except TimeoutError:
        raise InputError(_DAMAGED) from None
    if done.returncode == workbook_process.TOO_LARGE or _OUT_OF_ROOM.search(done.stderr):
        raise LimitError(_TOO_LARGE)
    if done.returncode:
        raise InputError(_DAMAGED)
    grids = []
    for name, raw_rows in json.loads(done.stdout):
        rows = [Row(number, [_cell(value) for value in row]) for number, row in raw_rows]
        if rows := [row for row in rows if row.cells.count("") < len(row.cells)]:
            grids.append(Grid(rows, sheet=name))
    if not grids:
        raise InputError("The workbook is empty.")
    return grids


def _cell(value: Any) -> Cell:
    return value if type(value) in (int, float) else trimmed(str(value))


def _inspect_archive(data: bytes, context: Context) -> None:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            if sum(entry.file_size for entry in archive.infolist()) > MAX_UNPACKED_BYTES:
                raise LimitError(
                    f"The file unpacks to more than {MAX_UNPACKED_BYTES >> 20} MB, the limit."
                )
            for entry in archive.infolist():
                with archive.open(entry) as member:
                    _note_missing_values(member.read(entry.file_size), context)
    except LimitError:
        raise
    except (zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError, ValueError):
        raise InputError(_DAMAGED) from None


def _note_missing_values(xml: bytes, context: Context) -> None:
    is_suspect = any(mark in xml for mark in (b'"e"', b"</f>", b'"error"'))
    if is_suspect and (found := _NO_VALUE.search(xml)):
        cells = re.findall(rb'<c r="(\w+)"', xml[max(0, found.start() - 2000) : found.start()])
        example = f", such as {cells[-1].decode()}," if cells else ""
        context.note(f"Formulas with an error or no stored value{example} were read as blank.")
