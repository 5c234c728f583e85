"""Names in cells: when a number stands for a name, and how a name is kept from being misread."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable

from ihs.formats.tables.marks import is_error

#: What spreadsheets would run as a formula.
FORMULA_START = ("=", "+", "-", "@", "\t", "\r")
LIST_MARKS = re.compile(r"[,;/|、，；\n]")
TOTAL = re.compile(
    r"((grand |sub-?)?totals?|sum|summe|gesamt|合计|总计|小计|합계|итого|всего):?", re.IGNORECASE
)
SUBTOTAL = re.compile(r"((sub-?)?total|summe|итого) .{1,200}|.{1,200} (sub-?)?total:?", re.I)
#: A title for the times which says that none of them, not even 0, means "not eligible".
ALL_ELIGIBLE = "Time (all eligible)"

_COUNT = re.compile(r"0|[1-9][0-9]{0,8}")


def escaped(name: str) -> str:
    """Mark a name as plain text with a leading apostrophe, as spreadsheets do, if it needs it."""
    return f"'{name}" if _is_delicate(name) else name


def unescaped(text: str) -> str:
    return text[1:] if is_escaped(text) else text


def is_escaped(text: str) -> bool:
    return text.startswith("'") and _is_delicate(text[1:])


def _is_delicate(name: str) -> bool:
    name = name.lstrip("'")
    return name.startswith(FORMULA_START) or bool(
        _COUNT.fullmatch(name)
        or LIST_MARKS.search(name)
        or TOTAL.fullmatch(name)
        or is_error(name)
        or name != unicodedata.normalize("NFKC", name)
    )


def proper_names(labels: Iterable[str], prefix: str) -> dict[str, str]:
    """Map labels to names. Labels that only count, from 0 or 1, become J1, J2 or M1, M2."""
    labels = list(labels)
    if labels and all(map(_COUNT.fullmatch, labels)):
        numbers = [int(label) for label in labels]
        if min(numbers) <= 1 or max(numbers) < 100:  # others are order or inventory numbers
            return {label: f"{prefix}{int(label) + (min(numbers) == 0)}" for label in labels}
    return {label: unescaped(label) for label in labels}


def lookalikes(names: Iterable[str]) -> list[str]:
    """The names that differ from another only in letter case, width, blanks or a full stop."""
    spellings = defaultdict(list)
    for name in names:
        spellings[_bare(name)].append(name)
    return [name for group in spellings.values() if len(group) > 1 for name in group]


def _bare(name: str) -> str:
    return "".join(unicodedata.normalize("NFKC", name).casefold().rstrip(".").split())


def loose_key(name: str) -> str:
    """What is left of a name however it is typed. Spreadsheets make 7 or 7.0 of 007."""
    bare = _bare(unescaped(name))
    return number[1] if (number := re.fullmatch(r"0{0,20}([0-9]+)([.,]0+)?", bare)) else bare


def natural_key(name: str) -> tuple[str | int, ...]:
    """Sorts M2 before M10."""
    parts = re.split(r"([0-9]{1,15})", name)
    return tuple(int(part) if index % 2 else part for index, part in enumerate(parts))
