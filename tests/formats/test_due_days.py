"""What is due at a day's end reads as that day in every file."""

import io
from dataclasses import replace
from datetime import date, datetime

from python_calamine import CalamineWorkbook

import ihs
from ihs.formats.csv_files import history_rows_in, write_history_csv
from ihs.formats.excel import write_schedule_workbook
from ihs.model.history import FinishedWork, History
from ihs.plots.report import write_report

SHOP = ihs.Instance(
    machines=["Mill"],
    clock=ihs.Clock("2026-12-21", "hour"),
    jobs=[
        ihs.Job(name, [{"Mill": 1}], due=due) for name, due in (("A", 48), ("B", 36), ("C", None))
    ],
)


def with_history(shop):
    work = FinishedWork("Old", None, None, 24, 1, None, "Mill", 0, 1, False, False)
    return replace(shop, history=History(jobs=["Old"], work=[work]))


def test_the_workbook_has_the_day_or_the_moment_as_a_date():
    shop = with_history(SHOP)
    content = write_schedule_workbook(shop, ihs.solve(shop, "spt"))
    book = CalamineWorkbook.from_filelike(io.BytesIO(content))

    def dues(sheet):
        titles, *rows = book.get_sheet_by_name(sheet).to_python()
        return [row[titles.index("Due")] for row in rows]

    assert dues("Orders") == [date(2026, 12, 22), datetime(2026, 12, 22, 12), ""]
    assert dues("Finished orders") == [date(2026, 12, 21)]


def test_the_history_file_has_the_day():
    titles, row = history_rows_in(write_history_csv(with_history(SHOP)))
    assert row[titles.index("Due")] == "2026-12-21"


def test_the_report_has_the_day_or_the_moment():
    report = write_report(SHOP, ihs.solve(SHOP, "spt")).decode()
    assert "<td>A</td><td>Tue 22 Dec 2026</td>" in report
    assert "<td>B</td><td>Tue 22 Dec 2026 12:00</td>" in report
