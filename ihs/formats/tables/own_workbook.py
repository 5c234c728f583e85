"""The sheets and titles of the workbook that a shop is saved as, and how it keeps any name."""

import json
import re
import unicodedata
from contextlib import suppress

from ihs.formats.tables.grid import Cell, Grid, text_of, trimmed
from ihs.formats.tables.marks import is_error, is_unset
from ihs.formats.tables.names import LIST_MARKS, SUBTOTAL, TOTAL

_PERIOD = {"Machine": "machine", "From": "from", "To": "to"}
#: What reported work has beyond a pin. A recipe knows them as labels, and they go by their titles.
START_ESTIMATED, END_ESTIMATED, UNTRIMMED_START, UNTRIMMED_END = _OF_REPORTS = (
    "Start is estimated",
    "End is estimated",
    "Start as reported",
    "End as reported",
)
#: By kind of sheet, each title's role.
TITLES = {
    "orders": {
        "Order": "job",
        "Quantity": "quantity",
        "Release": "release",
        "Due": "due",
        "Weight": "weight",
    },
    "operations": {
        "Order": "job",
        "Step": "step",
        "Name": "name",
        "Machine": "machine",
        "Setup": "setup",
        "Time per piece": "piece-time",
        "Time for the order": "time",
        "Family": "family",
        "Wait": "wait",
    },
    "machines": {"Machine": "machine", "Group": "group", "Count": "count", "Removed": "removed"},
    "shifts": {"Machines": "machine", "Days": "days", "From": "from", "To": "to"},
    "holidays": {"Date": "date"},
    "downtime": _PERIOD,
    "overtime": _PERIOD,
    "changeovers": {"Machines": "machine", "From": "from", "To": "to", "Time": "time"},
    "pins": {
        "Order": "job",
        "Step": "step",
        **_PERIOD,
        "Time to redo": "time",
        **dict.fromkeys(_OF_REPORTS, "label"),
    },
    "plan": {"Setting": "setting", "Value": "value"},
}
NAME, START, UNIT, NOW = SETTINGS = ("Name", "Plan start", "Unit of times", "Time now")
#: A setting with a row for each thing that the shop leaves out.
LEFT_OUT = "Left out"
#: The labels that are so common that they are titled with just their names, and their roles.
BARE_LABELS = {"Part": "part", "Customer": "label", "Material": "label", "Drawing": "label"}
#: In front of a title, it makes the column a label whatever follows.
LABEL = "Label: "
ANY = re.compile(r"\*|any|any other|all|all machines|others?|alle|任意|全部", re.IGNORECASE)


def is_plan(grid: Grid) -> bool:
    """Whether this is our sheet of settings. Beside it, names are taken as they are written."""
    settings = {text_of(row.at(0)).casefold() for row in grid.rows[1:10]}
    is_ours = bool(settings & {setting.casefold() for setting in SETTINGS[1:]})
    return is_ours and text_of(grid.rows[0].at(0)).casefold() == "setting"


def protected(text: str) -> str:
    """Text that a reader would change or take for something else goes in JSON's quotes."""
    is_plain = (
        text.isprintable()
        and text == trimmed(text) == unicodedata.normalize("NFKC", text)
        and not re.search(r"""^["'\[]|^[-=_*–—#+ ]*$|_x[0-9A-Fa-f]{4}_""", text)
        and not (is_unset(text) or is_error(text) or ANY.fullmatch(text))
        and not (TOTAL.fullmatch(text) or SUBTOTAL.fullmatch(text))
    )
    return text if is_plain else json.dumps(text).replace("_x", "_\\u0078")


def protected_list(names: tuple[str, ...]) -> str:
    if all(protected(name) == name and not LIST_MARKS.search(name) for name in names):
        return ", ".join(names)
    return json.dumps(names).replace("_x", "_\\u0078")


def unprotected(cell: Cell) -> list[str] | None:
    """The text or texts within quotes, if the cell is so written."""
    if isinstance(cell, str) and cell.startswith(('"', '["')) and "[[" not in cell[:4]:
        with suppress(ValueError, RecursionError):
            value = json.loads(cell)
            texts = value if isinstance(value, list) else [value]
            if all(isinstance(text, str) for text in texts):
                return texts
    return None
