"""What stands in a table for "not eligible": a dash or a word, or a number that is no time."""

import re

from ihs.formats.tables.grid import Cell, text_of

_NOTHING = re.compile(
    r"[-–—―‒−－_*/\\.·…]*|x|×|✗|✕|n/?a|n\.a\.|#n/a|nan|null|none|no|inf(inity)?|∞|无|不可用?", re.I
)
_NUMBER_AS_MARK = re.compile(r"0|-1|9{2,}|10{2,}|1e\+\d+")


def means_nothing(cell: Cell) -> bool:
    """Whether a cell is blank, a dash or the like."""
    return cell == float("inf") or (isinstance(cell, str) and bool(_NOTHING.fullmatch(cell)))


def may_be_mark(number: float) -> bool:
    """Whether people write this number for "not eligible"."""
    return bool(_NUMBER_AS_MARK.fullmatch(text_of(number + 0.0)))  # the sum turns -0 into 0
