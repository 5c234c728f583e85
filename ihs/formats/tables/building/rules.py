"""Sheets of rules: shifts, holidays, downtime, overtime, changeovers and the plan's own."""

from collections.abc import Iterator
from datetime import date, datetime, timedelta
from functools import partial
from typing import NamedTuple

from ihs.formats.tables.building.machines import Machines
from ihs.formats.tables.building.sheet import Moment, Sheet
from ihs.formats.tables.cells.dates import is_date
from ihs.formats.tables.cells.durations import Span
from ihs.formats.tables.cells.hours import (
    is_shift,
    read_days,
    read_shift,
    seconds_of_day,
    time_of_day,
    weekday,
)
from ihs.formats.tables.cells.numbers import yes_or_no
from ihs.formats.tables.cells.units import without_unit
from ihs.formats.tables.grid import Cell, Row, text_of
from ihs.formats.tables.marks import is_unset
from ihs.formats.tables.names import LIST_MARKS
from ihs.formats.tables.own_workbook import ANY
from ihs.model import limits
from ihs.model.clock import DAYS
from ihs.model.errors import quoted
from ihs.model.rules import Shift


class Stretch(NamedTuple):
    """Downtime or overtime as its row has it."""

    sheet: Sheet
    row: Row
    machines: list[str]
    start: Moment
    end: Moment | None
    length: Span | None


class Switch(NamedTuple):
    """A changeover as its row has it. A blank family is any."""

    sheet: Sheet
    row: Row
    machines: list[str] | None
    before: str
    after: str
    time: Span


def shifts_in(sheet: Sheet, machines: Machines) -> Iterator[Shift]:
    limits.check_count(len(sheet.rows), limits.MAX_SHIFTS, "shifts")
    for row in sheet.rows:
        if (named := machines.in_cell(sheet, row)) != []:
            for shift in _row_shifts(sheet, row):
                sheet.shared.has_dates = True
                yield Shift(shift.start, shift.end, shift.days, named)


def _row_shifts(sheet: Sheet, row: Row) -> Iterator[Shift]:
    """A column that is titled with a weekday has a tick, or that day's hours."""
    days: list[str] = []
    has_own_hours = is_limited = False
    for column in sheet.columns("days"):
        cell, day = row.at(column), weekday(sheet.titles[column])
        is_limited |= day is not None
        if day is None:
            days += sheet.attempt(row, column, partial(read_days, text_of(cell))) or []
        elif (is_worked := yes_or_no(cell)) is not None:
            days += [DAYS[day]] * is_worked
        else:
            has_own_hours = True
            for shift in sheet.attempt(row, column, partial(_hours_in, cell)) or []:
                yield Shift(shift.start, shift.end, [DAYS[day]])
    start, end = sheet.column("from"), sheet.column("to")
    if is_unset(row.at(start)) and is_unset(row.at(end)):
        if sheet.recipe.kind == "shifts" and not has_own_hours:
            sheet.shared.context.note(f"{sheet.grid.place(row)} has no hours, so it is no shift.")
    elif is_limited and not days:
        return
    elif is_shift(text_of(row.at(start))):
        for shift in sheet.attempt(row, start, partial(_hours_in, row.at(start))) or []:
            yield Shift(shift.start, shift.end, shift.days or days or None)
    else:
        first, last = (sheet.attempt(row, c, partial(time_of_day, row.at(c))) for c in (start, end))
        if first and last:
            yield Shift(first, last, days or None)


def _hours_in(cell: Cell) -> list[Shift]:
    """ "Mon-Fri 08:00-12:00, 13:00-17:00" is two shifts."""
    parts = LIST_MARKS.split(text := text_of(cell))
    if len(parts) == 1 or not all(map(is_shift, parts)):
        return [read_shift(text)]
    first, *others = map(read_shift, parts)
    return [first, *(Shift(s.start, s.end, s.days or first.days) for s in others)]


def holidays_in(sheet: Sheet) -> Iterator[date]:
    limits.check_count(len(sheet.rows), limits.MAX_HOLIDAYS, "holidays")
    count, columns = 0, sheet.columns("date") + sheet.columns("from")
    for row in sheet.rows:
        column = next((c for c in columns if row.at(c) != ""), columns[0])
        known = len(sheet.shared.faults)
        first = sheet.moment(row, column)
        last = sheet.moment(row, sheet.column("to")) or first
        if isinstance(first, datetime) and isinstance(last, datetime) and first <= last:
            days = (last.date() - first.date()).days + 1
            limits.check_count(count := count + days, limits.MAX_HOLIDAYS, "holidays")
            yield from (first.date() + timedelta(days=n) for n in range(days))
        elif len(sheet.shared.faults) == known:
            sheet.fault(row, column, "a holiday needs a date, or a first day and a later last one.")


def stretches_in(sheet: Sheet, machines: Machines) -> Iterator[Stretch]:
    count = 0
    for row in sheet.rows:
        named, known = machines.in_cell(sheet, row), len(sheet.shared.faults)
        named = machines.all if named is None else named
        count += len(named)
        limits.check_count(count, limits.MAX_OPTIONS, f"periods of {sheet.recipe.kind}")
        start, end = _ends(sheet, row)
        length = None if end else sheet.span(row, sheet.column("time"))
        if start and (end or length):
            yield Stretch(sheet, row, named, start, end, length)
        elif len(sheet.shared.faults) == known:
            sheet.fault(row, None, "the period needs a start, and an end or a length.")


def _ends(sheet: Sheet, row: Row) -> tuple[Moment | None, Moment | None]:
    """Beside a column of dates, `from` and `to` may be times of day, or blank for the whole day."""
    first, last = sheet.column("from"), sheet.column("to")
    day = sheet.moment(row, sheet.column("date"))
    if not isinstance(day, datetime) or is_date(row.at(first)):
        return sheet.moment(row, first), sheet.moment(row, last, is_end=True)
    start, end = (
        None if row.at(c) == "" else sheet.attempt(row, c, partial(seconds_of_day, row.at(c)))
        for c in (first, last)
    )
    begins = day + timedelta(seconds=start or 0)
    if end is None:
        return begins, None if row.at(sheet.column("time")) != "" else day + timedelta(days=1)
    return begins, day + timedelta(days=end <= (start or 0), seconds=end)


def late_arrivals(sheet: Sheet, machines: Machines) -> Iterator[Stretch]:
    """A machine with a release time is down until then."""
    for row in sheet.rows if sheet.columns("release") else ():
        if (end := sheet.moment(row, sheet.column("release"))) is not None:
            named = machines.in_cell(sheet, row) or []
            yield Stretch(sheet, row, named, Span(0, None), end, None)


def switches_in(sheet: Sheet, machines: Machines) -> Iterator[Switch]:
    """A row a rule, or without a column `to` a matrix with the family after in each title."""

    def family(row: Row, column: int | None) -> str:
        return "" if ANY.fullmatch(text_of(row.at(column))) else sheet.word(row, column, "family")

    before, after, times = sheet.column("from"), sheet.column("to"), sheet.columns("time")
    is_matrix = sheet.recipe.layout == "matrix"
    count = len(sheet.rows) * (len(times) if is_matrix else 1)
    limits.check_count(count, limits.MAX_CHANGEOVERS, "changeover rules")
    for row in sheet.rows:
        if (named := machines.in_cell(sheet, row)) == []:
            continue
        if not is_matrix and row.at(times[0]) == "":
            sheet.fault(row, times[0], "the time is missing.")
        for column in times if is_matrix else times[:1]:
            if time := sheet.span(row, column):
                then = without_unit(sheet.titles[column]) if is_matrix else family(row, after)
                yield Switch(sheet, row, named, family(row, before), then, time)


def settings_in(sheet: Sheet, known: tuple[str, ...]) -> dict[str, list[Row]]:
    rows: dict[str, list[Row]] = {}
    for row in sheet.rows:
        text = text_of(row.at(sheet.column("setting")))
        if not (setting := next((s for s in known if s.casefold() == text.casefold()), None)):
            sheet.shared.context.note(f"The setting {quoted(text)} is unknown, and was not used.")
        elif row.at(sheet.column("value")) != "":
            rows.setdefault(setting, []).append(row)
    return rows
