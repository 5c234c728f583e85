"""What stands in a table for no value: a dash, a word, an error, or a number that is no time."""

import re

from ihs.formats.tables.grid import Cell, text_of

_NOTHING = re.compile(
    r"[-–—―‒−－_*/\\.·…]*|x|×|✗|✕|n/?a|n\.a\.|#n/a|nan|null|none|no|inf(inity)?|∞|无|不可用?", re.I
)
_UNSET = re.compile(r"[-–—―−－]*|n/a|#n/a|nan|null", re.IGNORECASE)
#: Stands for a formula that was never worked out.
NO_VALUE = "#NO VALUE"
_ERROR = re.compile(rf"#(REF!|DIV/0!|VALUE!|NAME\?|NUM!|NULL!|N/A|SPILL!|CALC!|#{{2,}})|{NO_VALUE}")
_NUMBER_AS_MARK = re.compile(r"0|-1|9{2,}|10{2,}|1e\+\d+")


def means_nothing(cell: Cell) -> bool:
    """Whether a cell is blank, a dash or the like."""
    return cell == float("inf") or (isinstance(cell, str) and bool(_NOTHING.fullmatch(cell)))


def may_be_mark(number: float) -> bool:
    """Whether people write this number for "not eligible"."""
    return bool(_NUMBER_AS_MARK.fullmatch(text_of(number + 0.0)))  # the sum turns -0 into 0


def is_unset(cell: Cell) -> bool:
    """Like `means_nothing`, but for a column of names, in which "X" and "No" are names."""
    return isinstance(cell, str) and bool(_UNSET.fullmatch(cell))


def is_error(cell: Cell) -> bool:
    return isinstance(cell, str) and bool(_ERROR.fullmatch(cell))
