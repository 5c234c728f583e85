"""ihs update"""

from dataclasses import replace
from datetime import datetime
from pathlib import Path
from typing import Annotated

import typer

from ihs.commands import options
from ihs.commands.common import complain, open_result, open_shop
from ihs.commands.output import Output
from ihs.commands.reading_flags import with_reading_flags
from ihs.commands.what_if import kept_time, replanned, tell_outcome
from ihs.formats.csv_files import history_rows_in, write_history_csv
from ihs.formats.numerals import Numerals
from ihs.formats.reading import Choices, Context
from ihs.formats.saving import refuse_overwriting, save_whole, writing
from ihs.formats.shop_files import SHOP_FORMATS
from ihs.formats.sources import file_at, files_behind
from ihs.model.changes import apply_scenario
from ihs.model.clock import Clock
from ihs.model.errors import InputError, at
from ihs.model.instance import Instance
from ihs.model.scenario import Scenario
from ihs.model.times import Time
from ihs.studies.planning.morning import read_news, wall_time
from ihs.studies.what_if import DEFAULT_SECONDS, answer


@with_reading_flags
def update(
    file: options.File,
    plan: Annotated[Path, typer.Argument(help="The shop's result, in JSON.")],
    news: Annotated[
        list[Path], typer.Argument(help="Filled-in work lists, a fresh export, or both.")
    ],
    now: Annotated[
        str | None,
        typer.Option(help="Such as 2027-01-05T06:00. Default: the last time in the work lists."),
    ] = None,
    as_planned: Annotated[
        bool,
        typer.Option("--as-planned", help="A blank row ran as planned. Default: it has not begun."),
    ] = False,
    time_limit: Annotated[float, typer.Option(help="Seconds for the replan.")] = DEFAULT_SECONDS,
    seed: options.Seed = 1,
    threads: options.Threads = None,
    output: options.Output = None,
    save_shop: Annotated[
        Path | None,
        typer.Option(help="A JSON file for the changed shop, which the next update needs."),
    ] = None,
    as_json: options.AsJson = False,
    goal: options.OtherGoal = None,
    keep: options.Keep = 0,
    history: Annotated[
        Path | None, typer.Option(help="A CSV file to which the times of retired orders are added.")
    ] = None,
    only_add: Annotated[
        bool,
        typer.Option("--only-add", help="Orders that the export lacks stay. Default: cancelled."),
    ] = False,
    *,
    choices: Choices,
) -> None:
    """Bring a plan up to date with progress and new orders, and replan from now."""
    inputs = [*files_behind(file), *choices.paths, *news]
    target = Output(output, inputs)
    if save_shop:
        refuse_overwriting(save_shop, [*inputs, plan])
        if save_shop.suffix.lower() != ".json" or save_shop == output:
            raise InputError("--save-shop needs a file of its own that ends in .json.")
    if history:
        refuse_overwriting(history, [*inputs, plan])
        if history.suffix.lower() != ".csv" or history == output:
            raise InputError("--history needs a file of its own that ends in .csv.")
    reading, before = open_shop(file, choices).reading, open_result(plan)[0]
    shop, goal = reading.instance, before.goal if goal is None else goal
    apply_scenario(shop, before.schedule, Scenario())  # refuses another shop's plan
    wall = datetime.now()
    found = read_news(
        shop,
        before.schedule.of(shop),
        [file_at(path) for path in news],
        replace(choices, columns=(), header_row=(), recipe=reading.recipe)
        if reading.recipe
        else choices,
        None if now is None else _time(shop, now),
        as_planned,
        wall,
        only_add,
    )
    scenario = replace(found.scenario, keep=kept_time(shop, keep))
    on_wall = wall_time(shop, wall)
    if now is None and on_wall and (scenario.now or 0) < on_wall < before.makespan:
        complain(
            f"Warning: the plan goes on from the last time in the work lists. It is "
            f"{shop.when(on_wall)}: give --now, or work may be planned into the past."
        )
    earlier_history = _earlier_history(history)
    for text in (*found.warnings, *found.notes):
        complain(f"Warning: {text}")
    for text in found.unmatched:
        complain(f"Not used: {text}")
    outcome = replanned(answer(shop, before.schedule, scenario, time_limit, seed, threads, goal))
    with target.saved_first(outcome.instance, outcome.result):
        if save_shop:
            save_whole(save_shop, SHOP_FORMATS["json"].write(outcome.instance))
        if history:
            with at("--history"):
                save_whole(history, write_history_csv(outcome.instance, earlier_history))
        tell = complain if as_json else print
        tell(f"Now is {shop.when(outcome.instance.now)}. {found.summary()}.")
        for change in scenario.changes:
            tell(f"  {change.told(shop)}")
        tell_outcome(shop, outcome, goal, as_json)


def _earlier_history(path: Path | None) -> list[list[str]]:
    if path is None:
        return []
    with at("--history"), writing(path):
        return history_rows_in(path.read_bytes()) if path.exists() else []


def _time(shop: Instance, text: str) -> Time:
    with at("--now"):
        if clock := shop.dated_clock:
            return clock.time_of(Clock(text).date_of(0))
        return Context().time(Numerals(Context(), list).read(text))
