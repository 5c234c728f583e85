"""The options that several commands take."""

from pathlib import Path
from typing import Annotated

import typer

from ihs.model.goals import GOALS

File = Annotated[
    str,
    typer.Argument(help="A shop's or project's file, or a sample's or library instance's name."),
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
Keep = Annotated[
    float,
    typer.Option(
        metavar="HOURS",
        help="Work that is planned to start this soon stays, unless a change forces it. "
        "A shop with no clock counts in its own unit.",
    ),
]
Hms = Annotated[int | None, typer.Option(help="Memory size. Default: 100.")]
Hmcr = Annotated[float | None, typer.Option(help="Chance of copying a note. Default: 0.97.")]
Par = Annotated[float | None, typer.Option(help="Chance of adjusting it. Default: 0.01.")]
Nhm = Annotated[int | None, typer.Option(help="New harmonies an iteration. Default: 50.")]
Pim = Annotated[float | None, typer.Option(help="Chance of mutation. Default: 0.8.")]

_GOALS = f"One of {', '.join(GOALS)}."
Goal = Annotated[str, typer.Option(help=f"What to minimise. {_GOALS}")]
OtherGoal = Annotated[str | None, typer.Option(help=f"{_GOALS} Default: the baseline's.")]
