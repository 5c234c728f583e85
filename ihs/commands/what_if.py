"""ihs what-if"""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import Annotated

import typer

from ihs.api import solve
from ihs.commands import options
from ihs.commands.common import complain, emit, open_result, open_shop, progress_bar, pursued
from ihs.commands.output import Output
from ihs.commands.reading_flags import with_reading_flags
from ihs.formats.detect import file_bytes, json_in
from ihs.formats.reading import Choices
from ihs.formats.result_json import write_result_json
from ihs.formats.scenario_json import scenario_from
from ihs.formats.sources import files_behind
from ihs.model.analysis import late_jobs
from ihs.model.changes import remarks_on
from ihs.model.clock import from_hours
from ihs.model.errors import at, listed
from ihs.model.goals import MAKESPAN, goal_for
from ihs.model.instance import Instance
from ihs.model.times import Time, check_range
from ihs.model.wording import phrase
from ihs.studies.what_if import DEFAULT_SECONDS, WhatIf, answer


@with_reading_flags
def what_if(
    file: options.File,
    scenario: Annotated[Path, typer.Argument(help="A scenario file in JSON.")],
    baseline: Annotated[
        Path | None, typer.Option(help="The result to replan from. Default: solve the shop first.")
    ] = None,
    time_limit: Annotated[float, typer.Option(help="Seconds for the replan.")] = DEFAULT_SECONDS,
    seed: options.Seed = 1,
    threads: options.Threads = None,
    output: options.Output = None,
    as_json: options.AsJson = False,
    goal: options.OtherGoal = None,
    keep: options.Keep = 0,
    *,
    choices: Choices,
) -> None:
    """Change the shop, replan, and see what it costs."""
    target = Output(output, [*files_behind(file), *choices.paths, scenario])
    instance = open_shop(file, choices).reading.instance
    data = file_bytes(scenario)
    with at(scenario.name):
        changes = scenario_from(json_in(data))
    changes = replace(changes, keep=kept_time(instance, keep) or changes.keep)
    if baseline:
        before = open_result(baseline)[0]
    else:
        with progress_bar("Preparing the baseline"):
            first = goal_for(instance, MAKESPAN if goal is None else goal)
            before = solve(
                instance, "hybrid", seed=seed, time_limit=time_limit, threads=threads, goal=first
            )
    goal = before.goal if goal is None else goal
    outcome = replanned(answer(instance, before.schedule, changes, time_limit, seed, threads, goal))
    for text in remarks_on(instance, before.schedule, outcome.scenario):
        complain(f"Warning: {text}")
    with target.saved_first(outcome.instance, outcome.result):
        tell_outcome(instance, outcome, goal, as_json)


def kept_time(shop: Instance, hours: float) -> Time:
    with at("--keep"):
        return from_hours(shop.clock, check_range(hours))


def replanned(steps: Iterator[float | WhatIf]) -> WhatIf:
    with progress_bar("Replanning") as show:
        while not isinstance(step := next(steps), WhatIf):
            show(step, "Replanning")
    return step


def tell_outcome(instance: Instance, outcome: WhatIf, goal: str, as_json: bool) -> None:
    was = phrase(instance, pursued(outcome.instance, goal), outcome.baseline_value)
    tell = complain if as_json else print
    tell(f"Baseline: {was}. {outcome.headline()}")
    tell(outcome.movement())
    if caveat := outcome.caveat():
        tell(caveat)
    if late := late_jobs(outcome.instance, outcome.result.schedule):
        tell(f"Past their due date: {listed(late)}.")
    if as_json:
        emit(write_result_json(outcome.result, instance.left_out))
