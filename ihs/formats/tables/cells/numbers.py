"""Quantities, priorities and yes or no, where a cell has more than a number."""

import re

from ihs.formats.tables.cells.units import PIECE_WORD
from ihs.formats.tables.grid import Cell, text_of

_PIECES = re.compile(rf"(?<=[0-9]) ?({PIECE_WORD}|x)\.?$", re.IGNORECASE)
#: From the least urgent to the most.
_URGENCIES = (
    "low|niedrig|低",
    "normal|medium|med|standard|mittel|中|普通",
    "high|hoch|高",
    "urgent|rush|critical|hot|very high|eilig|dringend|紧急|加急",
)
_YES = re.compile(r"1|x|y|yes|true|ja|✓|✔|是", re.IGNORECASE)
_NO = re.compile(r"0|n|no|false|nein|off|closed|否|[-–—]*", re.IGNORECASE)


def without_pieces(text: str) -> str:
    return _PIECES.sub("", text)


def urgency(cell: Cell) -> int | None:
    """From 1 for "low" to 4 for "urgent"."""
    word = text_of(cell).casefold()
    return next((n for n, words in enumerate(_URGENCIES, 1) if re.fullmatch(words, word)), None)


def lettered_rank(cell: Cell) -> int | None:
    """1 for "A" or "P1"."""
    if match := re.fullmatch(r"([a-f])|(?:p|prio) ?([0-9])", text_of(cell).casefold()):
        return ord(match[1]) - ord("a") + 1 if match[1] else int(match[2])
    return None


def yes_or_no(cell: Cell) -> bool | None:
    text = text_of(cell)
    return True if _YES.fullmatch(text) else False if _NO.fullmatch(text) else None
