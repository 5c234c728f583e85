"""What the parser of workbooks does not tell: errors, formulas without a value, and hidden rows."""

import io
import posixpath
import re
import zipfile
from typing import NamedTuple
from xml.etree import ElementTree

_PLACE = re.compile(r"([A-Z]{1,3})([0-9]{1,7})")
_SIGNS = (b'"e"', b"<f", b":f>", b"hidden=")


class Marks(NamedTuple):
    #: A row's number, a column's index, and an error's text or None for a formula with no value.
    cells: list[tuple[int, int, str | None]]
    hidden_rows: list[int]


def marks_in(data: bytes) -> dict[str, Marks]:
    """By sheet, for .xlsx files."""
    if not zipfile.is_zipfile(io.BytesIO(data)):
        return {}
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if not {"xl/workbook.xml", "xl/_rels/workbook.xml.rels"} <= set(archive.namelist()):
            return {}
        book = ElementTree.fromstring(archive.read("xl/workbook.xml"))
        links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
        paths = {link.get("Id"): posixpath.join("xl", link.get("Target", "")) for link in links}
        # Programs that cannot work formulas out store 0, and ask the spreadsheet to do it.
        is_stale = any(c.get("fullCalcOnLoad") in ("1", "true") for c in book.iterfind("{*}calcPr"))
        marks = {}
        for sheet in book.iterfind("{*}sheets/{*}sheet"):
            link = next((value for key, value in sheet.items() if key.endswith("}id")), None)
            if (path := posixpath.normpath(paths.get(link, "")).lstrip("/")) in archive.namelist():
                xml = archive.read(path)
                if any(sign in xml for sign in _SIGNS):
                    marks[sheet.get("name", "")] = _marks(xml, is_stale)
        return marks


def _marks(xml: bytes, is_stale: bool) -> Marks:
    marks, zeros = Marks([], []), []
    for _, row in ElementTree.iterparse(io.BytesIO(xml)):
        if not row.tag.endswith("}row"):
            continue
        if row.get("hidden") in ("1", "true") and row.get("r", "").isdecimal():
            marks.hidden_rows.append(int(row.get("r", "")))
        for cell in row:
            is_formula, kind = cell.find("{*}f") is not None, cell.get("t")
            if (is_formula or kind == "e") and (place := _PLACE.fullmatch(cell.get("r", ""))):
                column = sum((ord(c) - 64) * 26**n for n, c in enumerate(reversed(place[1]))) - 1
                value = cell.findtext("{*}v")
                if kind == "e":
                    marks.cells.append((int(place[2]), column, value or "#VALUE!"))
                elif value is None or (value == "" and kind != "str"):
                    marks.cells.append((int(place[2]), column, None))
                elif value == "0":
                    zeros.append((int(place[2]), column, None))
                else:
                    is_stale = False
        row.clear()
    return marks._replace(cells=marks.cells + zeros * is_stale)
