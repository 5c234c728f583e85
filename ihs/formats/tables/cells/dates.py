"""Dates in the spellings that people and spreadsheets use."""

import re
import unicodedata
from contextlib import suppress
from datetime import datetime, timedelta
from functools import lru_cache
from typing import NamedTuple

from ihs.formats.tables.cells.hours import WEEKDAY, seconds_of_day
from ihs.formats.tables.grid import Cell, text_of
from ihs.model.errors import InputError, quoted

DATE_ORDERS = {"dmy": "day, month, year", "mdy": "month, day, year", "ymd": "year, month, day"}

_MONTHS = (
    "jan|january|januar|jän|janv|janvier|ene|enero|янв|января",
    "feb|february|februar|févr?|février|febrero|фев|февраля",
    "mar|march|mär|mrz|märz|mars|marzo|мар|марта",
    "apr|april|avr|avril|abr|abril|апр|апреля",
    "may|mai|mayo|мая",
    "jun|june|juni|juin|junio|июн|июня",
    "jul|july|juli|juil|juillet|julio|июл|июля",
    "aug|august|août|ago|agosto|авг|августа",
    "sept?|september|septembre|septiembre|сен|сентября",
    "oct|october|okt|oktober|octobre|octubre|окт|октября",
    "nov|november|novembre|noviembre|ноя|ноября",
    "dec|december|dez|dezember|déc|décembre|dic|diciembre|дек|декабря",
)
_MONTH = "|".join(_MONTHS)
_GAP, _DAY = r"(?:[-./, ]{0,3}| de | of )", r"(?P<d>[0-9]{1,2})(?:st|nd|rd|th)?"
_YEAR = r"(?P<y>[0-9]{4}|[0-9]{2})"
_TIME = r"(?:(?:t|,? (?:at |- )?)(?P<time>[0-9].{0,30}))?"
_FORMS = [
    re.compile(rf"(?:(?:{WEEKDAY})\.?,? )?{form}{_TIME}")
    for form in (
        r"(?P<a>[0-9]{1,4}) ?[-./年년] ?(?P<b>[0-9]{1,2}) ?[-./月월] ?(?P<c>[0-9]{1,4})[.日일]?",
        rf"{_DAY}{_GAP}(?P<m>{_MONTH}){_GAP}{_YEAR}",
        rf"(?P<m>{_MONTH}){_GAP}{_DAY}[-./, ]{{1,3}}{_YEAR}",
        rf"(?P<y>[0-9]{{4}}){_GAP}(?P<m>{_MONTH}){_GAP}{_DAY}",
    )
]
_NO_YEAR = re.compile(rf"[0-9]{{1,2}}{_GAP}({_MONTH})\.?|({_MONTH}){_GAP}[0-9]{{1,2}}")
_ZONE = re.compile(r" ?(z|utc|gmt|(utc|gmt)?[+-][0-9]{2}(:?[0-9]{2})?)$")
_COMPACT = re.compile(r"((?:19|20)[0-9]{2})(0[1-9]|1[0-2])([0-3][0-9])")
#: The day that spreadsheets count from, and their numbers for the years 2000 to 2099.
_SERIAL_ZERO, SERIALS = datetime(1899, 12, 30), range(36_526, 73_051)


class Written(NamedTuple):
    moment: datetime
    has_time: bool
    has_zone: bool = False


@lru_cache(maxsize=4096)
def _match(text: str) -> re.Match[str] | None:
    plain = " ".join(unicodedata.normalize("NFKC", text[:80]).casefold().split())
    return next(filter(None, (form.fullmatch(plain) for form in _FORMS)), None)


def is_date(cell: Cell) -> bool:
    """Whether it is written like a date. The day need not exist."""
    return isinstance(cell, str) and bool(_match(cell) or _NO_YEAR.fullmatch(cell.casefold()))


def is_compact_date(cell: Cell) -> bool:
    return bool(_COMPACT.fullmatch(text_of(cell)))


def orders_that_fit(text: str) -> dict[str, datetime]:
    """What a date of numbers would be in each order. Empty where the order does not matter."""
    match, dates = _match(text), {}
    if match and len(match.groupdict().get("a", "year")) < 3:
        for order in DATE_ORDERS:
            with suppress(InputError):
                dates[order] = read_date(text, order).moment
    return dates


def read_date(text: str, order: str | None) -> Written:
    """Unlike general parsers, this never swaps day and month or fills in a missing part."""
    if (match := _match(text)) is None:
        cause = "has no year" if is_date(text) else "is no date like 2027-01-05 or 5 Jan 2027"
        raise InputError(f"{quoted(text)} {cause}.")
    parts, hint = match.groupdict(), ""
    if "a" in parts:
        order = "ymd" if len(parts["a"]) > 2 else order or "dmy"
        parts |= dict(zip(order, (parts["a"], parts["b"], parts["c"]), strict=True))
        hint = "" if len(parts["a"]) > 2 else f" in the order {DATE_ORDERS[order]}"
    else:
        parts["m"] = next(str(n) for n, m in enumerate(_MONTHS, 1) if re.fullmatch(m, parts["m"]))
    year = int(parts["y"]) + 2000 * (len(parts["y"]) == 2)
    try:
        day = datetime(year if 1900 <= year < 4000 else 0, int(parts["m"]), int(parts["d"]))
    except ValueError:
        raise InputError(f"{quoted(text)} is no date that exists{hint}.") from None
    if parts["time"] is None:
        return Written(day, False)
    time = _ZONE.sub("", parts["time"])
    return Written(day + timedelta(seconds=seconds_of_day(time)), True, time != parts["time"])


def date_from_number(number: float) -> Written:
    """20270105, or the number that a spreadsheet keeps for a date."""
    if compact := _COMPACT.fullmatch(text_of(number)):
        return read_date("-".join(compact.groups()), "ymd")
    if not SERIALS.start <= number < SERIALS.stop:
        raise InputError(f"{quoted(text_of(number))} is no date.")
    return Written(_SERIAL_ZERO + timedelta(seconds=round(number * 86_400)), number % 1 > 0)
