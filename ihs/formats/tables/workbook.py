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
from ihs.formats.tables.marks import NO_VALUE
from ihs.model.errors import InputError
from ihs.model.limits import MAX_CELLS, MAX_MACHINES, MAX_UNPACKED_BYTES, LimitError

ZIP_MARK = b"PK\x03\x04"
_XLS_MARK = b"\xd0\xcf\x11\xe0"
_PATIENCE_SECONDS = 20
_DAMAGED = "The file is damaged, cut short, locked with a password, or no spreadsheet."
_TOO_LARGE = f"The workbook's sheets span more than {MAX_CELLS:,} cells, the limit."
_OUT_OF_ROOM = re.compile(rb"memory|cell limit", re.IGNORECASE)
#: What an .ods file may hold that its parser does not tell of.
_ERRORS = re.compile(rb'value-type="error"')
_HIDDEN_ROWS = re.compile(rb'<table:table-row[^>]{0,200}visibility="(collapse|filter)"')


def is_workbook(data: bytes) -> bool:
    return data.startswith((ZIP_MARK, _XLS_MARK))


def open_workbook(data: bytes, context: Context) -> list[Grid]:
    """The sheets that hold anything. Merged cells all get their value."""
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
    sheets, marks = json.loads(done.stdout)
    for name, is_hidden, raw_rows in sheets:
        cells = {number: [_cell(value) for value in row] for number, row in raw_rows}
        broken, hidden = marks.get(name, ((), ()))
        for number, column, error in broken:
            if (row := cells.get(number)) is not None and column < MAX_MACHINES * 2:
                row += [""] * (column + 1 - len(row))
                row[column] = error or NO_VALUE
        if rows := [Row(n, row) for n, row in cells.items() if row.count("") < len(row)]:
            hidden_rows = [number for number in hidden if number in cells]
            grids.append(Grid(rows, name, is_hidden=is_hidden, hidden_rows=hidden_rows))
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
                    xml = member.read(entry.file_size)
                if entry.filename == "content.xml" and _ERRORS.search(xml):
                    context.leave_out("Formulas with an error were read as blank.")
                if entry.filename == "content.xml" and _HIDDEN_ROWS.search(xml):
                    context.note("Hidden rows were read too.")
    except LimitError:
        raise
    except (zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError, ValueError):
        raise InputError(_DAMAGED) from None
