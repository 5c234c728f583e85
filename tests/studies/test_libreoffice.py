"""A work list is filled in, in LibreOffice, and comes back in each of its formats."""

import os
import shutil
import subprocess

import pytest

from tests.studies.test_floor_reports import Planner

#: A macro that types into the Saw's list as a person does, and saves the workbook three times.
MACRO = """<?xml version="1.0" encoding="UTF-8"?>
<script:module xmlns:script="http://openoffice.org/2000/script" script:name="Module1"
 script:language="StarBasic">
Sub Main
  Dim options(0) As New com.sun.star.beans.PropertyValue
  options(0).Name = "Hidden" : options(0).Value = True
  folder = ConvertToURL(Environ("LISTS")) + "/"
  book = StarDesktop.loadComponentFromURL(folder + "blank.xlsx", "_blank", 0, options())
  sheet = book.Sheets.getByName("Saw")
  first = 0
  While sheet.getCellByPosition(first, 0).String &lt;&gt; "Actual start" : first = first + 1 : Wend
  typed = Split(Environ("TYPED"), "|")
  For n = 0 To UBound(typed)
    sheet.getCellByPosition(first + n Mod 2, 1 + Int(n / 2)).FormulaLocal = typed(n)
  Next
  book.Sheets.moveByName("Saw", 0)
  options(0).Name = "FilterName"
  filters = Array("Calc MS Excel 2007 XML", "calc8", "Text - txt - csv (StarCalc)")
  endings = Array("xlsx", "ods", "csv")
  For n = 0 To 2
    options(0).Value = filters(n)
    book.storeToURL(folder + "filled." + endings(n), options())
  Next
  book.close(True)
End Sub
</script:module>"""
TYPED = ["7:10", "0950", "9.50", "3 May 11:30", "2:10 PM", ""]

pytestmark = [
    pytest.mark.slow,
    pytest.mark.skipif(not shutil.which("soffice"), reason="LibreOffice is not installed."),
]


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("lists")
    (folder / "blank.xlsx").write_bytes(Planner().file("xlsx"))
    office = ["soffice", "--headless", f"-env:UserInstallation={(folder / 'profile').as_uri()}"]
    environment = os.environ | {"LISTS": str(folder), "TYPED": "|".join(TYPED), "LC_ALL": "C.UTF-8"}
    subprocess.run([*office, "--terminate_after_init"], env=environment, check=True, timeout=300)
    (folder / "profile" / "user" / "basic" / "Standard" / "Module1.xba").write_text(MACRO)
    macro = "macro:///Standard.Module1.Main"
    subprocess.run([*office, macro], env=environment, check=True, timeout=300)
    return folder


@pytest.mark.parametrize("ending", ["xlsx", "ods", "csv"])
def test_a_list_that_was_filled_in_there_is_read(folder, ending):
    planner = Planner().told((folder / f"filled.{ending}").read_bytes())
    assert (planner.news.unmatched, planner.news.warnings) == ([], [])
    assert [planner.span(job) for job in "ABC"] == [
        "07:10 to 09:50",
        "09:50 to 11:30",
        "14:10 to 15:10",
    ]


def test_its_cells_show_what_was_typed(folder):
    rows = (folder / "filled.csv").read_text().splitlines()[1:]
    assert [cell.strip('"') for row in rows for cell in row.split(",")[-2:]] == TYPED
