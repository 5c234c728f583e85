"""The words for units of time."""

import re
import unicodedata

from ihs.model.clock import UNIT_SECONDS

_WORDS = {
    "second": "s|secs?|seconds?|sek|sekunden?|segundos?|secondes?|秒钟?|초|с|сек",
    "minute": "m|mn|mins?|minutes?|minuten|minutos?|minuti|分钟?|분|мин",
    "hour": "h|hrs?|hours?|std|stunden?|horas?|heures?|ore|小?时|시간|ч|час|часов|часа|часы",
    "day": "d|days?|tage?|d[ií]as?|jours?|天|일|дн|дней|дня|день",
}
_PATTERNS = {unit: re.compile(words) for unit, words in _WORDS.items()}
UNIT_WORD = "|".join(_WORDS.values())
PIECE_WORD = (
    r"p|pcs?|pce|pieces?|parts?|units?|items?|each|ea|st|stk|st[uü]ck|pieza|pi[eè]ce|件|个|개|шт"
)
_PER_PIECE = re.compile(rf"\s*(/|per |pro |je )\s*({PIECE_WORD})\.?$")
_UNIT_SUFFIX = re.compile(
    rf"\s{{0,5}}(?:[(\[（【]\s?|/\s?|[ _]in[ _])({UNIT_WORD}|units?|单位时间)\.?"
    rf"( ?(/|per ) ?({PIECE_WORD}))?\s?[)\]）】]?$",
    re.IGNORECASE,
)

#: What a column's unit may be besides a unit of time, and the like of "minute/100", which is a
#: time for 100 pieces, and "/hour", which is a count of pieces in that time.
MINUTES_AND_SECONDS, WHOLE_DAYS, AS_WRITTEN = "m:ss", "date", "exact"
_COLUMN_UNIT = re.compile(r"([^/]*)/([1-9][0-9]{0,6}|[^/0-9]+)")


def unit_named(text: str) -> str | None:
    """The unit of "min", "(Hours)" or "s per piece"."""
    word = unicodedata.normalize("NFKC", text[:40]).casefold().strip("()[] .")
    word = _PER_PIECE.sub("", word).removeprefix("in ").rstrip(".")
    return next((unit for unit, words in _PATTERNS.items() if words.fullmatch(word)), None)


def column_unit(text: str) -> str | None:
    """A column's unit as a recipe spells it, or None if it is none."""
    if text in (MINUTES_AND_SECONDS, WHOLE_DAYS, AS_WRITTEN, *UNIT_SECONDS):
        return text
    if (parts := _COLUMN_UNIT.fullmatch(text)) is None:
        return unit_named(text)
    if parts[2].isascii() and parts[2].isdecimal():
        return f"{unit}/{parts[2]}" if (unit := unit_named(parts[1])) else None
    return f"/{unit}" if not parts[1] and (unit := unit_named(parts[2])) else None


def time_unit_of(unit: str | None) -> str | None:
    """The unit of time within a column's unit."""
    if unit == MINUTES_AND_SECONDS:
        return "minute"
    return next((part for part in (unit or "").split("/") if part in UNIT_SECONDS), None)


def without_unit(title: str) -> str:
    """A machine's or family's name, from a title such as "Lathe (min)"."""
    return _UNIT_SUFFIX.sub("", title) or title
