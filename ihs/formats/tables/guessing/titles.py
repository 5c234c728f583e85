"""What a column's title says: its meaning, its unit, and whether its times are for one piece."""

import re
import unicodedata
from functools import lru_cache
from typing import NamedTuple

from ihs.formats.richer import richer_kind
from ihs.formats.tables.cells.units import (
    MINUTES_AND_SECONDS,
    PIECE_WORD,
    UNIT_WORD,
    unit_named,
    without_unit,
)
from ihs.formats.tables.guessing import vocabulary
from ihs.formats.tables.own_workbook import LABEL


class Meaning(NamedTuple):
    word: str
    #: The lower, the better the match.
    rank: int
    is_exact: bool


def _without_accents(text: str) -> str:
    letters = (c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c))
    return unicodedata.normalize("NFC", "".join(letters))


def _compiled(pattern: str) -> re.Pattern[str]:
    return re.compile(_without_accents(pattern))


_WHOLE = [
    (word, _compiled(rf"({titles})(?P<suffix>{vocabulary.SUFFIX})?({UNIT_WORD})??"))
    if word in ("time", "setup", "wait", "release", "due", "from", "to")
    else (word, _compiled(rf"({titles})(?P<suffix>{vocabulary.SUFFIX})?"))
    for word, choices in vocabulary.WHOLE_TITLES.items()
    for titles in choices
]
_PARTS = [(word, _compiled(words)) for word, words in vocabulary.PARTS_OF_TITLES.items()]
_SHEETS = [(kind, _compiled(words)) for kind, words in vocabulary.SHEET_NAMES.items()]
_PER_PIECE = _compiled(rf"(/|\bper|\bpro|\bje) ?({PIECE_WORD})\b|{vocabulary.PER_PIECE}")
_PER_MANY = re.compile(r"(?:/|\bper) ?(10{1,6})\b")
_RATE = _compiled(rf"\b(?:{PIECE_WORD}|output|rate)s? ?(?:/|per) ?({UNIT_WORD})\b")
_LOOSE = 1_000


@lru_cache(maxsize=4096)
def spaced(title: str) -> str:
    """In small letters, with blanks between its words."""
    words = re.sub(r"(?<=[a-z])(?=[A-Z])|_", " ", unicodedata.normalize("NFKC", title[:100]))
    return " ".join(_without_accents(words.casefold()).split())


@lru_cache(maxsize=4096)
def meaning_of(title: str) -> Meaning | None:
    if title.startswith(LABEL):
        return Meaning("remark", 0, True)
    text = spaced(title)
    if re.search(r"\b(kg|lbs?|tons?)\b", text):
        return Meaning("other", 0, True)
    if _RATE.search(text):
        return Meaning("time", _LOOSE, False)
    word = re.sub(r"\(.*?\)|\[.*?\]|【.*?】|[\W_]", "", spaced(without_unit(title[:100])))
    for rank, (meant, pattern) in enumerate(_WHOLE):
        if match := pattern.fullmatch(word):
            return Meaning(meant, rank + 100 * (match["suffix"] in ("type", "类型")), True)
    # A bilingual title, such as "工件 Job".
    halves = [meaning_of(half) for half in re.findall(r"[a-z]+|[^a-z]+", word) if half != word]
    if len(halves) == 2 and halves[0] and halves[1] and halves[0].word == halves[1].word:
        return halves[0]
    if richer_kind(title) in ("workers", "assembly precedences") and not unit_in(title):
        return Meaning("richer", 0, not re.search("time", text))
    loose = (meant for meant, pattern in _PARTS if pattern.search(text))
    meant = next(loose, "time" if is_per_piece(title) and unit_in(title) else "")
    return Meaning(meant, _LOOSE, False) if meant else None


@lru_cache(maxsize=4096)
def unit_in(title: str) -> str | None:
    """A column's unit, as a recipe spells it."""
    text = spaced(title)
    if rate := _RATE.search(text):
        return f"/{unit_named(rate[1])}"
    if re.search(r"(?<!:)mm?:ss", text):
        return MINUTES_AND_SECONDS
    words = re.findall(r"[^\W\d]+", re.sub(r"\bh+:mm(:ss)?|'s\b|^min\b(?= \w+ time)", "", text))
    # Alone, such letters are more often part of a name. "Std" is hours only as an afterthought.
    is_set_off = without_unit(title) != title or "(" in text or "[" in text
    vague = ("m", "d", "s", "с", "std", "day", "시간", "日", "时", "分")
    units = [unit_named(word) for word in words[1:] if is_set_off or word not in vague]
    units += [unit_named(word) for word in words[:1] if word not in (*vague, "h")]
    if (unit := next(filter(None, units), None)) and (many := _PER_MANY.search(text)):
        return f"{unit}/{many[1]}"
    return unit


def is_per_piece(title: str) -> bool:
    text = spaced(title)
    return bool(_PER_PIECE.search(text) or _RATE.search(text) or _PER_MANY.search(text))


def is_whole_job(title: str) -> bool:
    return bool(re.search(vocabulary.WHOLE_JOB, spaced(title)))


def kind_named(name: str) -> str | None:
    return next((kind for kind, words in _SHEETS if words.search(spaced(name))), None)


def without_numbers(title: str) -> str:
    """ "Machine" for "Machine 2" or "Op 2 machine"."""
    return re.sub(
        r"^(op|operation|step|task|alt\w*)\W*(?=[0-9]* ?[^\W\d])|[0-9]+", "", spaced(title)
    )
