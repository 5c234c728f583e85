"""The functions of the public API."""

import os
import warnings
from collections.abc import Iterable, Mapping
from dataclasses import replace
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeAlias, cast

from ihs.formats.choices import File
from ihs.formats.chosen_clock import with_chosen_clock
from ihs.formats.detect import file_bytes, json_in, read_frame
from ihs.formats.json_values import Fields, dump_json
from ihs.formats.reading import Choices, Context, Reading
from ihs.formats.recipe_file import read_recipe
from ihs.formats.result_json import result_document, result_from
from ihs.formats.saving import refuse_overwriting, save_whole
from ihs.formats.scenario_json import scenario_from
from ihs.formats.shop_files import SHOP_FORMATS, dropped
from ihs.formats.sources import file_at, files_behind, open_bytes, open_path
from ihs.model import checker
from ihs.model.bounds import lower_bound
from ihs.model.changes import remarks_on
from ihs.model.errors import InputError, InputWarning, at, listed, quoted
from ihs.model.goals import MAKESPAN, goal_for, goal_warning
from ihs.model.instance import Instance
from ihs.model.limits import MAX_RESULT_BYTES
from ihs.model.result import Point, Result
from ihs.model.schedule import Schedule, Task
from ihs.plots.result_files import result_bytes, result_extension
from ihs.search.params import Params
from ihs.search.proof.run import search_for
from ihs.search.run import Request, Search
from ihs.studies.what_if import DEFAULT_SECONDS, WhatIf, answer

if TYPE_CHECKING:
    import pandas as pd

    from ihs.plots.style import Figure

FilePath: TypeAlias = str | os.PathLike[str]
Table: TypeAlias = "FilePath | bytes | pd.DataFrame"
ShopSource: TypeAlias = "Instance | Table"


def read(
    source: ShopSource,
    *,
    sheet: str | None = None,
    not_eligible: float | str | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
    layout: str | None = None,
    with_files: "Table | Iterable[Table]" = (),
    columns: Mapping[str, str] | Iterable[str] | str = (),
    unit: str | None = None,
    dates: str | None = None,
    plan_start: date | str | None = None,
    shift: Iterable[str] | str = (),
    recipe: FilePath | bytes | Fields | None = None,
    header_row: int | Mapping[str, int] | None = None,
) -> Instance:
    """Read a shop from a file, its bytes, a data frame, or a sample's or library instance's name.

    Whatever had to be assumed is issued as an InputWarning, and the keywords overrule it.
    """
    if isinstance(recipe, str | os.PathLike):
        recipe = file_bytes(Path(recipe))
    choices = Choices(
        sheet=sheet,
        not_eligible=None if not_eligible is None else str(not_eligible),
        encoding=encoding,
        decimal=decimal,
        layout=layout,
        with_files=tuple(map(_file, _several(with_files))),
        columns=_assignments(columns),
        header_row=_assignments(header_row),
        unit=unit,
        dates=dates,
        plan_start=None if plan_start is None else str(plan_start),
        shift=tuple(map(str, _several(shift))),
        recipe=None if recipe is None else read_recipe(recipe),
    )
    return _shop(source, choices)


def _several(given: Any) -> list[Any]:
    is_one = isinstance(given, str | bytes) or hasattr(given, "columns")
    return (
        list(given) if isinstance(given, Iterable) and not is_one else [given] * (given is not None)
    )


def _assignments(given: object) -> tuple[str, ...]:
    if isinstance(given, Mapping):
        return tuple(f"{name}={value}" for name, value in given.items())
    return tuple(map(str, _several(given)))


def _file(given: "Table") -> File:
    if isinstance(given, bytes) or hasattr(given, "columns"):
        return File("table", cast("bytes | pd.DataFrame", given))
    return file_at(_path(given, "Each of with_files"))


def _shop(source: ShopSource, choices: Choices | None = None) -> Instance:
    choices = choices or Choices()
    if isinstance(source, Instance):
        context = Context(choices=choices)
        reading = Reading(with_chosen_clock(source, context), "", tuple(context.notes))
    elif isinstance(source, str | os.PathLike):
        reading = open_path(os.fspath(source), choices).reading
    elif isinstance(source, bytes):
        reading = open_bytes(source, Context(choices=choices)).reading
    elif hasattr(source, "columns"):
        reading = read_frame(source, Context(choices=choices))
    else:
        raise InputError(f"A shop cannot be read from a {type(source).__name__}.")
    for warning in reading.warnings:
        warnings.warn(warning, InputWarning, stacklevel=3)
    return reading.instance


def _schedule(given: Result | Schedule) -> Schedule:
    if isinstance(given, Result):
        return given.schedule
    if isinstance(given, Schedule):
        return given
    if isinstance(given, Iterable) and not isinstance(given, str | bytes):
        tasks = list(given)
        if all(isinstance(task, Task) for task in tasks):
            return Schedule(tasks)
    raise InputError(f"A Result or a Schedule is wanted here, not a {type(given).__name__}.")


def _feasible(instance: Instance, given: Result | Schedule) -> Schedule:
    schedule = _schedule(given)
    if violations := checker.check(instance, schedule):
        raise InputError(
            f"The schedule belongs to another shop, or is not feasible. {violations[0]}"
        )
    return schedule.of(instance)


def _warn_of_goal(shop: Instance, goal: str) -> None:
    if warning := goal_warning(shop, goal):
        warnings.warn(warning, InputWarning, stacklevel=3)


def _path(given: object, what: str) -> Path:
    if not isinstance(given, str | os.PathLike):
        raise InputError(f"{what} must be a file's path, not a {type(given).__name__}.")
    return Path(given)


def check(instance: ShopSource, schedule: Result | Schedule) -> list[str]:
    """Return the schedule's violations, in words. The list is empty if it is feasible."""
    return checker.check(_shop(instance), _schedule(schedule))


def search(
    instance: ShopSource,
    method: str = "ihs",
    params: Params | None = None,
    *,
    seed: int = 1,
    iterations: int | None = None,
    time_limit: float | None = None,
    threads: int | None = None,
    start: Result | Schedule | None = None,
    goal: str = MAKESPAN,
    prove: bool = False,
) -> Search:
    """The run that `solve` makes, as a stream of Progress. Leaving the loop stops it."""
    params = params or Params()
    if not isinstance(params, Params):
        raise InputError(f"params must be an ihs.Params, not a {type(params).__name__}.")
    if iterations is not None:
        params = replace(params, iterations=iterations)
    shop = _shop(instance)
    _warn_of_goal(shop, goal)
    request = Request(
        instance=shop,
        method=method,
        params=params,
        seed=seed,
        time_limit=time_limit,
        start=None if start is None else _schedule(start),
        goal=goal,
        prove=prove,
    )
    return search_for(request, threads)


def solve(
    instance: ShopSource,
    method: str = "ihs",
    params: Params | None = None,
    *,
    seed: int = 1,
    iterations: int | None = None,
    time_limit: float | None = None,
    threads: int | None = None,
    start: Result | Schedule | None = None,
    goal: str = MAKESPAN,
    prove: bool = False,
) -> Result:
    """Search for the best schedule by the goal. `threads` and `start` are for the method "hybrid".

    `iterations` is short for the same field of `params`. A time limit given without it lifts the
    default count. With `prove`, CP-SAT then looks for a better schedule or proves there is none.
    """
    shop = _shop(instance)
    _warn_of_goal(shop, goal)
    return search(
        shop,
        method,
        params,
        seed=seed,
        iterations=iterations,
        time_limit=time_limit,
        threads=threads,
        start=start,
        goal=goal_for(shop, goal),
        prove=prove,
    ).result()


def what_if(
    instance: ShopSource,
    scenario: FilePath | Fields,
    baseline: Result | Schedule | None = None,
    *,
    time_limit: float = DEFAULT_SECONDS,
    seed: int = 1,
    threads: int | None = None,
    goal: str | None = None,
) -> WhatIf:
    """Replan under a scenario, given as a JSON file or as the dict that such a file holds.

    Without a baseline, one is first found with "hybrid" in the same time. The goal is the
    baseline's, unless one is given.
    """
    shop = _shop(instance)
    if isinstance(scenario, dict):
        parsed = scenario_from({"format": "ihs-scenario", **scenario})
    else:
        parsed = scenario_from(json_in(file_bytes(_path(scenario, "A scenario that is no dict"))))
    if goal is None:
        goal = baseline.goal if isinstance(baseline, Result) else MAKESPAN
    if baseline is None:
        first = goal_for(shop, goal)
        baseline = solve(
            shop, "hybrid", seed=seed, time_limit=time_limit, threads=threads, goal=first
        )
    *_, last = answer(shop, _schedule(baseline), parsed, time_limit, seed, threads, goal)
    outcome = cast(WhatIf, last)
    _warn_of_goal(outcome.instance, goal)
    for remark in remarks_on(shop, outcome.baseline, outcome.scenario):
        warnings.warn(remark, InputWarning, stacklevel=2)
    return outcome


def write(path: FilePath, instance: ShopSource, result: Result | Schedule | None = None) -> None:
    """Save a result as .csv, .xlsx, .html or .json. Without one, save the shop itself.

    The file is written whole, or what was there stays.
    """
    target, shop = _path(path, "The first argument"), _shop(instance)
    if isinstance(instance, str | os.PathLike):
        refuse_overwriting(target, files_behind(os.fspath(instance)))
    if result is None:
        extension = target.suffix.lower().lstrip(".")
        if extension not in SHOP_FORMATS:
            endings = listed(f".{each}" for each in SHOP_FORMATS)
            raise InputError(
                f"A shop's file must end in one of {endings}, unlike {quoted(target.name)}."
            )
        if loss := dropped(shop, extension):
            warnings.warn(loss, InputWarning, stacklevel=2)
        save_whole(target, SHOP_FORMATS[extension].write(shop))
        return
    extension, schedule = result_extension(target), _feasible(shop, result)
    if not isinstance(result, Result):
        blank = result_from({"format": "ihs-result", "schedule": []})
        result = replace(blank, schedule=schedule, lower_bound=lower_bound(shop))
    result = replace(result, schedule=schedule)
    if extension == "json":
        save_whole(target, dump_json(result_document(result, bool(result.curve), shop.left_out)))
    else:
        save_whole(target, result_bytes(shop, result, extension))


def read_result(source: FilePath | bytes) -> Result:
    """Read a result from a JSON file or its bytes. `check` tells whether it fits a shop."""
    if isinstance(source, bytes):
        return result_from(json_in(source, MAX_RESULT_BYTES))
    path = _path(source, "A result to read")
    data = file_bytes(path, MAX_RESULT_BYTES)
    with at(path.name):
        return read_result(data)


def gantt(instance: ShopSource, schedule: Result | Schedule) -> "Figure":
    """A schedule's Gantt chart, as a Plotly figure."""
    from ihs.plots import gantt as chart  # Plotly is slow to import
    from ihs.plots import style

    shop = _shop(instance)
    return style.on_its_own(chart.gantt(shop, _feasible(shop, schedule)))


def convergence(result: Result) -> "Figure":
    """How a run's best schedule improved, as a Plotly figure."""
    from ihs.plots import curves, style  # Plotly is slow to import

    if not isinstance(result, Result):
        raise InputError(f"A Result is wanted here, not a {type(result).__name__}.")
    curve = result.curve or [Point(max(1, result.evaluations), result.value, result.value)]
    measure = curves.measure_of(result.schedule.shop, result.goal)
    return style.on_its_own(curves.convergence(curve, result.bound, measure=measure))
