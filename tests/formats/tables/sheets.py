"""Tables to test with. In a text, " / " parts the rows."""

import io
import warnings
from datetime import date, datetime, time, timedelta

import xlsxwriter
from python_calamine import CalamineWorkbook

import ihs


def csv(text):
    return (text.replace(" / ", "\n") + "\n").encode()


def rows(text):
    lines = text.replace(" / ", "\n").splitlines()
    return [[int(c) if c.isdecimal() else c for c in line.split(",")] for line in lines]


def workbook(merged=None, finish=None, **sheets):
    file = io.BytesIO()
    with xlsxwriter.Workbook(file) as book:
        forms = {date: "dd.mm.yyyy", datetime: "d/m/yy hh:mm", time: "h:mm", timedelta: "[h]:mm"}
        styles = {kind: book.add_format({"num_format": form}) for kind, form in forms.items()}
        for name, table in sheets.items():
            sheet = book.add_worksheet(name)
            for cells, value in (merged or {}).items():
                sheet.merge_range(cells, value)
            for number, row in enumerate(rows(table) if isinstance(table, str) else table):
                for column, cell in enumerate(row):
                    sheet.write(number, column, cell, styles.get(type(cell)))
        if finish:
            finish(book)
    return file.getvalue()


def filled_in(work_lists, actual):
    """A schedule's workbook with actual starts and ends, which are given by order and step."""
    book = CalamineWorkbook.from_filelike(io.BytesIO(work_lists))
    sheets = {name: book.get_sheet_by_name(name).to_python() for name in book.sheet_names}
    for titles, *lines in sheets.values():
        for line in lines if titles[-1] == "Actual end" else ():
            line[-2:] = actual.get(
                (line[titles.index("Order")], line[titles.index("Step")]), ("", "")
            )
    return workbook(**sheets)


def read(first, *others, **keywords):
    """The shop, and all its warnings as one text."""
    first, *others = (csv(each) if isinstance(each, str) else each for each in (first, *others))
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        shop = ihs.read(first, with_files=others, **keywords)
    return shop, "\n".join(str(each.message) for each in caught)


def times(shop):
    return {job.name: [dict(operation) for operation in job.operations] for job in shop.jobs}
