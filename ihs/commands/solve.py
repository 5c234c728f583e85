"""ihs solve"""

from pathlib import Path
from typing import Annotated

import typer

from ihs.api import search
from ihs.commands import options
from ihs.commands.common import (
    emit,
    on_interrupt,
    open_result,
    open_shop,
    params_from,
    progress_bar,
    pursued,
)
from ihs.commands.output import Output
from ihs.commands.reading_flags import with_reading_flags
from ihs.formats.reading import Choices
from ihs.formats.result_json import write_result_json
from ihs.formats.sources import files_behind
from ihs.formats.summary import summary
from ihs.model.goals import MAKESPAN
from ihs.model.wording import amount
from ihs.search.methods import METHODS

Switch = Annotated[bool | None, typer.Option(help="One of the paper's improvements. Default: on.")]


@with_reading_flags
def solve(
    file: options.File,
    method: Annotated[str, typer.Option(help=f"One of {', '.join(METHODS)}.")] = "ihs",
    seed: options.Seed = 1,
    iterations: options.Iterations = None,
    time_limit: options.TimeLimit = None,
    threads: options.Threads = None,
    hms: options.Hms = None,
    hmcr: options.Hmcr = None,
    par: options.Par = None,
    nhm: options.Nhm = None,
    pim: options.Pim = None,
    mixed_start: Switch = None,
    many_harmonies: Switch = None,
    mutation: Switch = None,
    stop_at_bound: Annotated[
        bool | None, typer.Option(help="End when the lower bound is met. Default: on.")
    ] = None,
    start: Annotated[Path | None, typer.Option(help="A result for hybrid to improve.")] = None,
    output: options.Output = None,
    as_json: options.AsJson = False,
    goal: options.Goal = MAKESPAN,
    prove: Annotated[
        bool,
        typer.Option("--prove", help="Then let CP-SAT beat the schedule, or prove it optimal."),
    ] = False,
    *,
    choices: Choices,
) -> None:
    """Find a good schedule. Ctrl-C stops the search and keeps the best so far."""
    params = params_from(
        [method],
        iterations=iterations,
        hms=hms,
        hmcr=hmcr,
        par=par,
        nhm=nhm,
        pim=pim,
        mixed_start=mixed_start,
        many_harmonies=many_harmonies,
        mutation=mutation,
        stop_at_bound=stop_at_bound,
    )
    target = Output(output, [*files_behind(file), *choices.paths])
    source = open_shop(file, choices)
    instance = source.reading.instance
    first = open_result(start)[0].schedule if start else None
    goal = pursued(instance, goal)
    run = search(
        instance,
        method,
        params,
        seed=seed,
        time_limit=time_limit,
        threads=threads,
        start=first,
        goal=goal,
        prove=prove,
    )
    with progress_bar("Preparing the solver") as show:
        if METHODS[method].is_rule:
            next(run)  # until a rule has ended there is nothing to keep, so Ctrl-C just quits
        with on_interrupt(run.stop):
            for progress in run:
                best, bound = (amount(instance, goal, v) for v in (progress.best, progress.bound))
                show(progress.fraction, f"best {best}, lower bound {bound}")
    result = run.result()
    with target.saved_first(instance, result):
        if as_json:
            emit(write_result_json(result, instance.left_out))
        else:
            known = (
                [("Best known", source.entry.upper)] if source.entry and goal == MAKESPAN else []
            )
            for name, value in summary(instance, result) + known:
                print(f"{name:<12} {value}")
