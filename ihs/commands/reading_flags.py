"""The flags that say how a shop's file is to be read, for every command that takes one."""

import inspect
from collections.abc import Callable
from functools import wraps
from pathlib import Path
from typing import Annotated, Any

import typer

from ihs.formats.detect import file_bytes
from ihs.formats.reading import Choices
from ihs.formats.recipe_file import read_recipe
from ihs.formats.sources import file_at

_PANEL = "How the shop is read (see `ihs inspect`)"
#: By field of Choices: the flag, what follows it, and its help. Those that repeat come first.
_FLAGS = {
    "with_files": ("--with", "FILE", "A further table of the same shop."),
    "columns": ("--column", "TITLE=ROLE", "A column's role, or what a sheet lists."),
    "shift": ("--shift", "HOURS", "A shift for all machines, such as 'Mon-Fri 08:00-16:00'."),
    "header_row": ("--header-row", "[SHEET=]N", "The row with the titles, or 0 for none."),
    "plan_start": ("--plan-start", "DATE", "Time 0, such as 2027-01-04 or 2027-01-04T06:00."),
    "unit": ("--unit", "UNIT", "Of times that name none: second, minute, hour or day."),
    "dates": ("--dates", "ORDER", "The order within dates: dmy, mdy or ymd."),
    "layout": ("--layout", "NAME", "long, wide, flow, steps or stages; fjs, pairs or taillard."),
    "recipe": ("--recipe", "FILE", "All of these, as `ihs inspect --json` or the app wrote them."),
    "sheet": ("--sheet", "NAME", "The sheet of operations, or the instance of a collection."),
    "not_eligible": ("--not-eligible", "NUMBER", "The number that means not eligible, or 'none'."),
    "encoding": ("--encoding", "NAME", "The text encoding, such as gbk."),
    "decimal": ("--decimal", "MARK", "The decimal mark: point or comma."),
}
_REPEATED = list(_FLAGS)[:4]


def _choices(given: dict[str, Any]) -> Choices:
    given |= {name: tuple(given[name] or ()) for name in _REPEATED}
    given["with_files"] = tuple(file_at(Path(name)) for name in given["with_files"])
    if given["recipe"] is not None:
        path = given["recipe_path"] = Path(given["recipe"])
        given["recipe"] = read_recipe(file_bytes(path))
    return Choices(**given)


def _parameter(name: str) -> inspect.Parameter:
    flag, value, text = _FLAGS[name]
    kind: Any = list[str] | None if name in _REPEATED else str | None
    text += " Repeatable." * (name in _REPEATED)
    option = typer.Option(flag, metavar=value, help=text, rich_help_panel=_PANEL)
    return inspect.Parameter(
        name, inspect.Parameter.KEYWORD_ONLY, default=None, annotation=Annotated[kind, option]
    )


def with_reading_flags(command: Callable[..., None]) -> Callable[..., None]:
    """Offer the flags in place of a command's parameter `choices`, which gets their values."""

    @wraps(command)
    def flagged(**given: Any) -> None:
        choices = _choices({name: given.pop(name) for name in _FLAGS})
        command(choices=choices, **given)

    own = [p for p in inspect.signature(command).parameters.values() if p.name != "choices"]
    parameters = [*own, *map(_parameter, _FLAGS)]
    # Typer reads both.
    flagged.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    flagged.__annotations__ = {p.name: p.annotation for p in parameters}
    return flagged
