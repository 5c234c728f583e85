"""What a user may say about how a file is to be read."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple, TypeAlias

from ihs.formats.tables.cells.dates import DATE_ORDERS, orders_that_fit, read_date
from ihs.formats.tables.cells.hours import read_shift
from ihs.formats.tables.cells.units import unit_named
from ihs.formats.tables.recipe import LAYOUTS, Recipe
from ihs.model.clock import UNIT_SECONDS, Clock, iso
from ihs.model.errors import InputError, at, listed, quoted

if TYPE_CHECKING:
    import pandas as pd

TEXT_LAYOUTS = ("fjs", "pairs", "taillard")
#: The choices that a recipe holds for all its sheets.
_IN_RECIPE = ("unit", "plan_start", "shift", "not_eligible", "encoding", "layout")
HOURS_ARE_ADDED = (
    "The file has working hours of its own. The chosen hours were added to them, for all machines."
)
#: A field of Choices, and a value to set or add.
Setting: TypeAlias = tuple[str, str]


class File(NamedTuple):
    name: str
    data: "bytes | pd.DataFrame"
    path: Path | None = None


@dataclass(frozen=True)
class Choices:
    """The user's answers where a reading would be a guess. None leaves it to the reader."""

    #: The sheet of a workbook, or the entry of a collection.
    sheet: str | None = None
    #: The number that means "not eligible" in a table, or "none" if every number is a time.
    not_eligible: str | None = None
    encoding: str | None = None
    #: "point" or "comma".
    decimal: str | None = None
    layout: str | None = None
    #: Further tables of the same shop.
    with_files: tuple[File, ...] = ()
    #: Each "TITLE=ROLE". Of two for one column, the later counts.
    columns: tuple[str, ...] = ()
    #: Each "NUMBER" or "SHEET=NUMBER". 0 is for no header.
    header_row: tuple[str, ...] = ()
    unit: str | None = None
    dates: str | None = None
    plan_start: str | None = None
    shift: tuple[str, ...] = ()
    #: It fills in whatever the other choices leave open.
    recipe: Recipe | None = None
    recipe_path: Path | None = None
    #: The start that the recipe filled in, as opposed to one that was chosen for this file.
    recipe_start: str | None = None

    def __post_init__(self) -> None:
        is_start_open = not self.plan_start
        for name in _IN_RECIPE if self.recipe else ():
            object.__setattr__(self, name, getattr(self, name) or getattr(self.recipe, name))
        if isinstance(self.unit, str):
            object.__setattr__(self, "unit", unit_named(self.unit) or self.unit)
        allowed = {
            "decimal": ("point", "comma"),
            "layout": (*TEXT_LAYOUTS, *LAYOUTS),
            "unit": tuple(UNIT_SECONDS),
            "dates": tuple(DATE_ORDERS),
        }
        for name, options in allowed.items():
            if (value := getattr(self, name)) not in (None, *options):
                raise InputError(
                    f"{name} must be one of {listed(options, 12)}, not {quoted(value)}."
                )
        if self.plan_start is not None:
            with at("The plan's start"):
                object.__setattr__(self, "plan_start", _start(self.plan_start, self.dates))
            if is_start_open:
                object.__setattr__(self, "recipe_start", self.plan_start)
        with at("The working hours"):
            for text in self.shift:
                read_shift(text)

    @property
    def has_recipes_start(self) -> bool:
        return self.plan_start is not None and self.plan_start == self.recipe_start

    @property
    def paths(self) -> list[Path]:
        """The files that these choices were read from."""
        return [path for path in (*(f.path for f in self.with_files), self.recipe_path) if path]

    def with_settings(self, settings: Sequence[Setting]) -> "Choices":
        choices = self
        for name, value in settings:
            old = getattr(choices, name)
            new = (*(item for item in old if item != value), value) if type(old) is tuple else value
            choices = replace(choices, **{name: new})  # type: ignore[arg-type]
        return choices


def flags(settings: Sequence[Setting]) -> str:
    """Settings as they are typed on a command line."""
    words = []
    for name, value in settings:
        flag = "column" if name == "columns" else name.replace("_", "-")
        mark = "" if value.isalnum() else "'" if set(value) & set('"$`!\\') else '"'
        words.append(f"--{flag} {mark}{value}{mark}")
    return " ".join(words)


def _start(text: str, order: str | None) -> str:
    with suppress(InputError):
        return iso(Clock(text).date_of(0))
    if order is None and "." not in text:
        if len(set((fitting := orders_that_fit(text)).values())) > 1:
            raise InputError(f"{quoted(text)} could be several days. Write it like 2027-01-04.")
        order = next(iter(fitting), None)
    return iso(Clock(read_date(text, order).moment).date_of(0))
