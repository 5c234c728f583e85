"""Lengths of time as people write them: 90, 1.5 h, 1 h 30 min, 2:30."""

import re
import unicodedata
from collections.abc import Callable
from typing import NamedTuple

from ihs.formats.numerals import is_number
from ihs.formats.tables.cells.units import (
    MINUTES_AND_SECONDS,
    PIECE_WORD,
    UNIT_WORD,
    time_unit_of,
    unit_named,
)
from ihs.formats.tables.grid import Cell
from ihs.model.clock import UNIT_SECONDS
from ihs.model.errors import InputError, quoted

_NUMBER = r"-?[0-9][0-9.,]{0,20}"
_COLON = re.compile(
    r"(?:([0-9]{1,5}) days?,? )?([0-9]{1,7}):([0-5][0-9])(?::([0-5][0-9](?:\.[0-9]{1,9})?))? ?h?"
)
_PART = re.compile(rf"({_NUMBER}) ?({UNIT_WORD})(?![^\W\d])\.?,? ?")
_PER_PIECE = re.compile(rf" ?(/|per ) ?({PIECE_WORD})\.?$")
_HOURS_AND_MINUTES = re.compile(r"([0-9]{1,7}) ?h ?([0-5][0-9])")
_RANGE = re.compile(r"[0-9.,]+ ?[^\W\d]* ?([-–~]|to) ?[0-9.,]+ ?[^\W\d]*")
_LONGEST = 60


class Span(NamedTuple):
    value: float
    #: None where nothing names one.
    unit: str | None

    def in_unit(self, unit: str | None) -> float:
        if self.unit is None or unit is None or self.unit == unit:
            return self.value
        return self.value * UNIT_SECONDS[self.unit] / UNIT_SECONDS[unit]


def read_span(cell: Cell, unit: str | None, number: Callable[[str], float]) -> Span:
    """`unit` is the column's. It counts where the cell names none."""
    if not isinstance(cell, str) or is_number(cell):
        value = number(cell) if isinstance(cell, str) else cell
        return _for_one_piece(Span(value, time_unit_of(unit)), unit)
    text = _plain(cell)
    if colon := _COLON.fullmatch(text):
        days, hours, minutes, seconds = (float(part or 0) for part in colon.groups())
        if unit == MINUTES_AND_SECONDS and not colon[4]:
            hours, minutes, seconds = 0, hours, minutes
        return Span(1440 * days + 60 * hours + minutes + seconds / 60, "minute")
    if short := _HOURS_AND_MINUTES.fullmatch(text):
        return Span(60 * int(short[1]) + int(short[2]), "minute")
    if spans := [Span(number(count), unit_named(word)) for count, word in _parts(text)]:
        total = Span(sum(span.in_unit("minute") for span in spans), "minute")
        return spans[0] if len(spans) == 1 else total
    if _RANGE.fullmatch(text):
        raise InputError(f"{quoted(cell)} is a range, and a plan needs one time.")
    raise InputError(f"{quoted(cell)} is not a number, or a time such as 1.5 h or 2:30.")


def units_in(text: str) -> set[str]:
    """The units that a cell names, if it is a length of time."""
    plain = _plain(text)
    if _COLON.fullmatch(plain) or _HOURS_AND_MINUTES.fullmatch(plain):
        return {"minute"}
    return {unit for _, word in _parts(plain) if (unit := unit_named(word))}


def is_range(text: str) -> bool:
    return bool(_RANGE.fullmatch(_plain(text)))


def _plain(text: str) -> str:
    words = unicodedata.normalize("NFKC", text[: _LONGEST + 1]).casefold().split()
    return _PER_PIECE.sub("", " ".join(words)).removeprefix("pt")  # as in ISO 8601's PT1H30M


def _parts(text: str) -> list[tuple[str, str]]:
    parts, position = [], 0
    while len(text) <= _LONGEST and (part := _PART.match(text, position)):
        parts.append((part[1], part[2]))
        position = part.end()
    return parts if position == len(text) else []


def _for_one_piece(span: Span, unit: str | None) -> Span:
    if unit is None or "/" not in unit:
        return span
    if not unit.startswith("/"):
        return Span(span.value / int(unit.partition("/")[2]), span.unit)
    if span.value <= 0:
        raise InputError(f"at a rate of {span.value:g} the work would never end.")
    return Span(1 / span.value, span.unit)
