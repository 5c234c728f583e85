"""Days of the week, times of day, and shifts such as "Mon-Fri 08:00-16:00"."""

import re
import unicodedata

from ihs.formats.tables.grid import Cell, text_of
from ihs.model.clock import DAY, DAYS
from ihs.model.errors import InputError, quoted
from ihs.model.rules import Shift

_WEEKDAYS = (
    "mo|mon|monday|montag|lundi|lunes|周一|星期一|월|пн",
    "tu|tues?|tuesday|di|dienstag|mardi|martes|周二|星期二|화|вт",
    "we|wed|wednesday|mi|mittwoch|mercredi|miércoles|周三|星期三|수|ср",
    "th|thu|thurs?|thursday|do|donnerstag|jeudi|jueves|周四|星期四|목|чт",
    "fr|fri|friday|freitag|vendredi|viernes|周五|星期五|금|пт",
    "sa|sat|saturday|samstag|samedi|sábado|周六|星期六|토|сб",
    "su|sun|sunday|so|sonntag|dimanche|domingo|周日|星期日|일|вс",
)
WEEKDAY = "|".join(_WEEKDAYS)
_SETS = {
    r"daily|all|all days|every ?day|täglich|每天|\*": DAYS,
    "weekdays?|work(ing )?days?|工作日": DAYS[:5],
    "weekends?|周末": DAYS[5:],
}
_UNTIL = r" ?(?:[-–—~至]| to | bis | through ) ?"
_TIME = re.compile(
    r"([0-9]{1,2})(?:[:h.]([0-5][0-9])(?::([0-5][0-9](?:[.,][0-9]+)?))?|([0-5][0-9]))?"
    r" ?(?:([ap])\.?m\.?|h|uhr)?"
)
_SHIFT = re.compile(rf"([^0-9]*?)[ :,]*([0-9][^-–—~至]{{0,12}}?){_UNTIL}([0-9].{{0,12}})")


def _plain(text: str) -> str:
    return " ".join(unicodedata.normalize("NFKC", text[:200]).casefold().split())


def weekday(text: str) -> int | None:
    word = _plain(text).rstrip(".")
    return next((n for n, words in enumerate(_WEEKDAYS) if re.fullmatch(words, word)), None)


def read_days(text: str) -> list[str]:
    """ "Mon-Fri", "Sat, Sun" or "daily"."""
    plain, days = _plain(text), []
    for words, meant in _SETS.items():
        if re.fullmatch(words, plain):
            return list(meant)
    for part in filter(None, re.split(r" and |[,;/|+&、 ]", re.sub(_UNTIL, "-", plain))):
        ends = [weekday(word) for word in part.split("-")]
        first, last = ends[0], ends[-1]
        if first is None or last is None or len(ends) > 2:
            raise InputError(f"{quoted(text)} names no days like Mon-Fri or Sat, Sun.")
        days += [DAYS[(first + step) % 7] for step in range((last - first) % 7 + 1)]
    return days


def seconds_of_day(cell: Cell) -> int:
    """8:30, 0830, 8 pm, 8.5, or the share of a day that a spreadsheet keeps."""
    if re.fullmatch(r"0[.,][0-9]{1,20}|[0-9]{1,2}[.,][0-9]", text := _plain(text_of(cell))):
        number = float(text.replace(",", "."))
        seconds = 60 * round(number * (1440 if number < 1 else 60))
    elif not isinstance(cell, str) and cell % 1:
        seconds = 60 * round(cell * 60) if 0 < cell < 24 else -1
    elif (time := _TIME.fullmatch(text)) and not (time[5] and int(time[1]) > 12):
        hour = int(time[1]) % 12 + 12 * (time[5] == "p") if time[5] else int(time[1])
        second = round(float((time[3] or "0").replace(",", ".")))
        seconds = 3600 * hour + 60 * int(time[2] or time[4] or 0) + second
    else:
        seconds = -1
    if not 0 <= seconds <= DAY:
        raise InputError(f"{quoted(text_of(cell))} is no time of day like 08:00.")
    return seconds


def time_of_day(cell: Cell) -> str:
    minutes, second = divmod(seconds_of_day(cell) % DAY, 60)
    return f"{minutes // 60:02}:{minutes % 60:02}:{second:02}"


def is_shift(text: str) -> bool:
    return bool(_SHIFT.fullmatch(_plain(text)))


def read_shift(text: str) -> Shift:
    if (parts := _SHIFT.fullmatch(_plain(text))) is None:
        raise InputError(f"{quoted(text)} is no shift like 'Mon-Fri 08:00-16:00'.")
    return Shift(time_of_day(parts[2]), time_of_day(parts[3]), read_days(parts[1]) or None)
