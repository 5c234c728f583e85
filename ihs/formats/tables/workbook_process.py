"""A script: a workbook on standard input, its sheets as JSON on standard output.

The parser is native code, which sets memory aside by the sizes that a file claims and ends the
process if it cannot. So it runs apart, with its memory capped, and imports nothing of ours.
"""

import io
import json
import sys
from contextlib import suppress
from typing import Any

from python_calamine import CalamineSheet, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

MEMORY_BYTES = 600 * 2**20
TOO_LARGE = 3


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
    book = CalamineWorkbook.from_filelike(io.BytesIO(sys.stdin.buffer.read()))
    sheets = []
    for entry in sorted(book.sheets_metadata, key=lambda e: e.visible != SheetVisibleEnum.Visible):
        if entry.typ == SheetTypeEnum.WorkSheet:
            sheet = book.get_sheet_by_name(entry.name)
            if sheet.end:
                most_cells -= (sheet.end[0] + 1) * (sheet.end[1] + 1)
                if most_cells < 0:
                    sys.exit(TOO_LARGE)
                sheets.append((entry.name, _cells(sheet)))
    sys.stdout.write(json.dumps(sheets, default=str))


if __name__ == "__main__":
    main(int(sys.argv[1]))
