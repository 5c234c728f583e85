"""A script: a workbook on standard input, its sheets as JSON on standard output.

The parser is native code, which sets memory aside by the sizes that a file claims and ends the
process if it cannot. So it runs apart, with its memory capped, and does not import our package.
"""

import io
import json
import runpy
import sys
from contextlib import suppress
from datetime import datetime, time, timedelta
from pathlib import Path
from typing import Any

from python_calamine import CalamineSheet, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

MEMORY_BYTES = 600 * 2**20
TOO_LARGE = 3


def _text(value: Any) -> str:
    """Dates and times, to the second. A length of time keeps its fraction."""
    if isinstance(value, datetime):
        return str((value + timedelta(milliseconds=500)).replace(microsecond=0))
    if isinstance(value, time):
        value = datetime.combine(datetime.min, value) - datetime.min
    if isinstance(value, timedelta) and value >= timedelta(0):
        minutes, seconds = divmod(round(value.total_seconds(), 3), 60)
        fraction = f"{seconds % 1:.3f}".strip("0").rstrip(".")
        return f"{int(minutes // 60)}:{int(minutes % 60):02}:{int(seconds):02}{fraction}"
    return str(value)


def _cells(sheet: CalamineSheet) -> list[tuple[int, list[Any]]]:
    rows: list[list[Any]] = sheet.to_python(skip_empty_area=False)
    for (top, left), (bottom, right) in sheet.merged_cell_ranges or []:
        if top < len(rows) and left < len(rows[top]):
            for row in rows[top : bottom + 1]:
                row[left : right + 1] = [rows[top][left]] * len(row[left : right + 1])
    return [(number, row) for number, row in enumerate(rows, 1) if row.count("") < len(row)]


def main(most_cells: int) -> None:
    with suppress(ImportError, ValueError, OSError):  # elsewhere than on Linux, the parent watches
        import resource

        resource.setrlimit(resource.RLIMIT_AS, (MEMORY_BYTES, MEMORY_BYTES))
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    data = sys.stdin.buffer.read()
    book = CalamineWorkbook.from_filelike(io.BytesIO(data))
    sheets = []
    for entry in book.sheets_metadata:
        if entry.typ == SheetTypeEnum.WorkSheet:
            sheet = book.get_sheet_by_name(entry.name)
            if sheet.end:
                most_cells -= (sheet.end[0] + 1) * (sheet.end[1] + 1)
                if most_cells < 0:
                    sys.exit(TOO_LARGE)
                is_hidden = entry.visible != SheetVisibleEnum.Visible
                sheets.append((entry.name, is_hidden, _cells(sheet)))
    marks_in = runpy.run_path(str(Path(__file__).with_name("sheet_marks.py")))["marks_in"]
    sys.stdout.write(json.dumps([sheets, marks_in(data)], default=_text))


if __name__ == "__main__":
    main(int(sys.argv[1]))
