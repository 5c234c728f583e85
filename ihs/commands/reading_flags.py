"""The flags that say how a shop's file is to be read, for every command that takes one."""

import inspect
from collections.abc import Callable
from functools import wraps
from typing import Annotated, Any

import typer

from ihs.formats.reading import Choices

_PANEL = "If a file is read otherwise than you meant"
#: By field of Choices.
_HELP = {
    "sheet": "The sheet, or the instance of a collection.",
    "not_eligible": "The number that means not eligible, or 'none'.",
    "encoding": "The text encoding, such as gbk.",
    "decimal": "The decimal mark: point or comma.",
    "layout": "The text format: fjs, pairs or taillard.",
}


def with_reading_flags(command: Callable[..., None]) -> Callable[..., None]:
    """Offer the flags in place of a command's parameter `choices`, which gets their values."""

    @wraps(command)
    def flagged(**given: Any) -> None:
        choices = Choices(**{name: given.pop(name) for name in _HELP})
        command(choices=choices, **given)

    own = [p for p in inspect.signature(command).parameters.values() if p.name != "choices"]
    flags = [
        inspect.Parameter(
            name,
            inspect.Parameter.KEYWORD_ONLY,
            default=None,
            annotation=Annotated[str | None, typer.Option(help=text, rich_help_panel=_PANEL)],
        )
        for name, text in _HELP.items()
    ]
    # Typer reads both.
    flagged.__signature__ = inspect.Signature([*own, *flags])  # type: ignore[attr-defined]
    flagged.__annotations__ = {p.name: p.annotation for p in (*own, *flags)}
    return flagged
