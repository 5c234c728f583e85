"""The moments that a cell of a work list may mean. The floor often leaves out the day."""

import re
import unicodedata
from collections.abc import Iterable
from contextlib import suppress
from datetime import date, datetime, time, timedelta
from typing import NamedTuple

from ihs.formats.tables.cells.dates import SERIALS, date_from_number, orders_that_fit, read_date
from ihs.formats.tables.cells.hours import seconds_of_day, weekday
from ihs.formats.tables.grid import Cell, text_of
from ihs.model.errors import InputError, quoted

_TIME = r"[0-9]{1,2}(?:[:.,h]?[0-9]{2}(?::[0-9]{2}(?:[.,][0-9]+)?)?)? ?(?:[ap]\.?m\.?|h|uhr)?"
_DAY_AND_TIME = re.compile(rf"(?:(.*?),? (?:at )?)??({_TIME})")
_NUMBER = re.compile(r"[0-9]+(?:[.,][0-9]+)?")
_COUNT_OF_DAYS = re.compile(r"[0-9]{5}([.,][0-9]+)?|[0-9]{8}")
#: How spreadsheets and their libraries show a time with no day, in a cell that is meant for dates.
_NO_DAY = re.compile(
    r".*\b1899\b.*?[ t]|.*(?:1900-01-0[01]|\b0[- ./](?:jan|0?1)[- ./]1900|1/0/1900)[ t]"
)
#: Spreadsheets count days from here. Excel has a 29 February 1900, so before March it is a day off.
_DAY_ZERO, _EXCEL_AGREES = datetime(1899, 12, 30), 61
_DAYS_AROUND = 7


class Meanings(NamedTuple):
    moments: list[datetime]
    lacks_day: bool = False
    #: A time such as 2:10, which may be of the afternoon.
    may_be_pm: bool = False


def meanings_of(cell: Cell, near: Iterable[date], program: str | None = None) -> Meanings:
    """Without a day, it means one of those around `near`. `program` is "excel", "ods" or None."""
    text = " ".join(unicodedata.normalize("NFKC", text_of(cell)[:80]).casefold().split())
    if _COUNT_OF_DAYS.fullmatch(text) and float(text.replace(",", ".")) >= SERIALS.start:
        written = date_from_number(float(text.replace(",", ".")))
        return Meanings([_timed(written.moment, written.has_time, cell)])
    if (no_day := _NO_DAY.match(text)) and _DAY_AND_TIME.fullmatch(text[no_day.end() :]):
        text = text[no_day.end() :]
    elif (typed := _typed_number(text, program)) is not None:
        text = typed
    if _NUMBER.fullmatch(text):
        return _on_any_day(_seconds_in_number(text, cell), text, near, None)
    parts = _DAY_AND_TIME.fullmatch(text)
    day_of_week = weekday(parts[1]) if parts and parts[1] else None
    if parts and (not parts[1] or day_of_week is not None):
        return _on_any_day(seconds_of_day(parts[2]), parts[2], near, day_of_week)
    try:
        return Meanings(_dated(text, cell))
    except InputError:
        moments = []
        for year in {day.year + step for day in near for step in (-1, 0, 1)} if parts else ():
            assert parts is not None
            with suppress(InputError):
                dates = _dated(f"{parts[1].rstrip('.')}/{year} {parts[2]}", cell)
                moments += [moment for moment in dates if moment.year == year]
        if not moments:
            raise
        assert parts is not None
        return Meanings(moments, may_be_pm=_may_be_pm(seconds_of_day(parts[2]), parts[2]))


def _dated(text: str, cell: Cell) -> list[datetime]:
    orders = list(orders_that_fit(text)) or ["dmy"]
    try:
        dates = [read_date(text, order) for order in orders]
    except InputError as error:
        if "exists" in str(error):
            raise
        raise InputError(f"{quoted(text_of(cell))} is no time like 14:30 or 5 Jan 14:30.") from None
    return [_timed(written.moment, written.has_time, cell) for written in dates]


def _timed(moment: datetime, has_time: bool, cell: Cell) -> datetime:
    if not has_time:
        raise NoTimeOfDay(cell, moment)
    return moment


class NoTimeOfDay(InputError):
    """A spreadsheet keeps midnight in the same way as a day alone."""

    def __init__(self, cell: Cell, midnight: datetime) -> None:
        super().__init__(f"{quoted(text_of(cell))} has no time of day. For midnight, write 00:01.")
        self.midnight = midnight


def _typed_number(text: str, program: str | None) -> str | None:
    """In a cell that is meant for dates, 0950 and 7.30 become days early in the last century."""
    try:
        moment = read_date(text, None).moment
    except InputError:
        return None
    days = (moment - _DAY_ZERO) / timedelta(days=1)
    if days > 2400 or (days < _EXCEL_AGREES and program is None):
        return None
    if days < _EXCEL_AGREES and program == "excel":
        days -= 1
    return text_of(round(days, 2))


def _seconds_in_number(text: str, cell: Cell) -> int:
    """7.30 is half past seven, also where a spreadsheet made 7.3 of it. 0.3 is a day's share."""
    whole, _, part = text.replace(",", ".").partition(".")
    with suppress(InputError):
        if not part:
            return seconds_of_day(whole)
        if whole == "0" and (len(part) != 2 or not isinstance(cell, str)):
            return seconds_of_day(f"0.{part}")
        if len(part) <= 2:
            return seconds_of_day(f"{whole}:{part:0<2}")
    raise InputError(f"{quoted(text_of(cell))} is no time like 14:30 or 5 Jan 14:30.")


def _on_any_day(seconds: int, text: str, near: Iterable[date], day_of_week: int | None) -> Meanings:
    steps = range(-_DAYS_AROUND, _DAYS_AROUND + 1)
    days = {day + timedelta(days=step) for day in near for step in steps}
    moments = [
        datetime.combine(day, time.min) + timedelta(seconds=seconds)
        for day in sorted(days)
        if day_of_week in (None, day.weekday())
    ]
    return Meanings(moments, lacks_day=True, may_be_pm=_may_be_pm(seconds, text))


def _may_be_pm(seconds: int, text: str) -> bool:
    return 3600 <= seconds < 8 * 3600 and not text.startswith("0") and "m" not in text
