"""The options that several commands take."""

from pathlib import Path
from typing import Annotated

import typer

_READING = "If a file is read otherwise than you meant"


def _reading(text: str) -> typer.models.OptionInfo:
    option: typer.models.OptionInfo = typer.Option(help=text, rich_help_panel=_READING)
    return option


File = Annotated[
    str, typer.Argument(help="A shop's file, or a sample's or library instance's name.")
]
Seed = Annotated[int, typer.Option(help="The same seed and iterations give the same schedule.")]
Iterations = Annotated[
    int | None, typer.Option(help="Iterations (NI). Default: the paper's 10,000.")
]
TimeLimit = Annotated[
    float | None, typer.Option(help="Seconds. Lifts the default iteration count.")
]
Threads = Annotated[int | None, typer.Option(help="Cores to use. Default: all that are allowed.")]
AsJson = Annotated[bool, typer.Option("--json", help="Print the result as JSON.")]
Output = Annotated[
    Path | None, typer.Option(help="Save the schedule as .csv, .xlsx, .html or .json.")
]
Sheet = Annotated[str | None, _reading("The sheet, or the instance of a collection.")]
NotEligible = Annotated[str | None, _reading("The number that means not eligible, or 'none'.")]
Encoding = Annotated[str | None, _reading("The text encoding, such as gbk.")]
Decimal = Annotated[str | None, _reading("The decimal mark: point or comma.")]
Layout = Annotated[str | None, _reading("The text format: fjs, pairs or taillard.")]
Hms = Annotated[int | None, typer.Option(help="Memory size. Default: 100.")]
Hmcr = Annotated[float | None, typer.Option(help="Chance of copying a note. Default: 0.97.")]
Par = Annotated[float | None, typer.Option(help="Chance of adjusting it. Default: 0.01.")]
Nhm = Annotated[int | None, typer.Option(help="New harmonies an iteration. Default: 50.")]
Pim = Annotated[float | None, typer.Option(help="Chance of mutation. Default: 0.8.")]
