"""A sheet of pins, which also holds the work that was reported."""

from collections.abc import Collection, Iterable, Iterator
from typing import Any, NamedTuple

from ihs.formats.tables import own_workbook
from ihs.formats.tables.building.axis import Axis
from ihs.formats.tables.building.machines import Machines
from ihs.formats.tables.building.sheet import Moment, Sheet
from ihs.formats.tables.building.spellings import plain
from ihs.formats.tables.cells.numbers import yes_or_no
from ihs.formats.tables.grid import Row, text_of
from ihs.model.errors import InputError, quoted
from ihs.model.rules import Pin


class PinRow(NamedTuple):
    """A pin as its row has it. Both dictionaries go by the fields of Pin."""

    sheet: Sheet
    row: Row
    times: dict[str, Moment | None]
    flags: dict[str, bool]


def pin_row(sheet: Sheet, row: Row) -> PinRow:
    def titled(title: str) -> int | None:
        return next((c for c in sheet.columns("label") if sheet.titles[c] == title), None)

    def flag(title: str) -> bool:
        cell = row.at(titled(title))
        if (answer := yes_or_no(cell)) is None:
            sheet.fault(row, titled(title), f"{quoted(text_of(cell))} is neither yes nor no.")
        return bool(answer)

    times = {
        "start": sheet.moment(row, sheet.column("from")),
        "redo_time": sheet.span(row, sheet.column("time")),
        "end": sheet.moment(row, sheet.column("to"), is_end=True),
        "untrimmed_start": sheet.moment(row, titled(own_workbook.UNTRIMMED_START)),
        "untrimmed_end": sheet.moment(row, titled(own_workbook.UNTRIMMED_END), is_end=True),
    }
    flags = {
        "start_is_estimated": flag(own_workbook.START_ESTIMATED),
        "end_is_estimated": flag(own_workbook.END_ESTIMATED),
    }
    return PinRow(sheet, row, times, flags)


def pins_from(
    rows: Iterable[PinRow], jobs: Collection[str], machines: Machines, axis: Axis
) -> Iterator[Pin]:
    for sheet, row, moments, flags in rows:
        job = plain(sheet.shared, sheet.name(row, sheet.column("job"), "job"))
        number = sheet.number(row, sheet.column("step"), "the step")
        if job not in jobs:
            sheet.fault(row, sheet.column("job"), f"the shop has no job {quoted(job)}.")
        with sheet.shared.faults.at(sheet.grid, row):
            if len(named := machines.in_cell(sheet, row) or []) != 1:
                raise InputError("a pin needs just one machine of the shop.")
            if number is None or number % 1:
                raise InputError("the step must be a whole number.")
            times: dict[str, Any] = {name: axis.time(m) for name, m in moments.items() if m}
            yield Pin(job, int(number), named[0], **(times | flags))
