"""The functions of the public API."""

import os
import warnings
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, cast

from ihs.formats.detect import file_bytes, json_in, read_bytes, read_frame
from ihs.formats.json_values import Fields
from ihs.formats.reading import Choices, Context
from ihs.formats.scenario_json import scenario_from
from ihs.formats.sources import open_path
from ihs.model.errors import InputError, InputWarning
from ihs.model.instance import Instance
from ihs.model.result import Result
from ihs.model.schedule import Schedule
from ihs.search.params import Params
from ihs.search.run import Request, Search
from ihs.studies.what_if import DEFAULT_SECONDS, WhatIf, answer

if TYPE_CHECKING:
    import pandas as pd


def read(
    source: "str | os.PathLike[str] | bytes | pd.DataFrame",
    *,
    sheet: str | None = None,
    not_eligible: float | str | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
    layout: str | None = None,
) -> Instance:
    """Read a shop from a file, its bytes, a data frame, or a sample's or library instance's name.

    Whatever had to be assumed is issued as an InputWarning, and the keywords overrule it.
    """
    mark = None if not_eligible is None else str(not_eligible)
    choices = Choices(
        sheet=sheet, not_eligible=mark, encoding=encoding, decimal=decimal, layout=layout
    )
    if isinstance(source, str | os.PathLike):
        reading = open_path(os.fspath(source), choices).reading
    elif isinstance(source, bytes):
        reading = read_bytes(source, Context(choices=choices))
    elif hasattr(source, "columns"):
        reading = read_frame(source, Context(choices=choices))
    else:
        raise InputError(f"A shop cannot be read from a {type(source).__name__}.")
    for note in reading.notes:
        warnings.warn(note, InputWarning, stacklevel=2)
    return reading.instance


def search(
    instance: Instance,
    method: str = "ihs",
    params: Params | None = None,
    *,
    seed: int = 1,
    iterations: int | None = None,
    time_limit: float | None = None,
    threads: int | None = None,
    start: Schedule | None = None,
) -> Search:
    """The run that `solve` makes, as a stream of Progress. Leaving the loop stops it."""
    params = params or Params()
    if iterations is not None:
        params = replace(params, iterations=iterations)
    request = Request(
        instance=instance,
        method=method,
        params=params,
        seed=seed,
        time_limit=time_limit,
        start=start,
    )
    return Search(request, threads)


def solve(
    instance: Instance,
    method: str = "ihs",
    params: Params | None = None,
    *,
    seed: int = 1,
    iterations: int | None = None,
    time_limit: float | None = None,
    threads: int | None = None,
    start: Schedule | None = None,
) -> Result:
    """Search for a short schedule. `threads` and `start` are for the method "hybrid".

    `iterations` is short for the same field of `params`. A time limit given without it lifts the
    default count.
    """
    return search(
        instance,
        method,
        params,
        seed=seed,
        iterations=iterations,
        time_limit=time_limit,
        threads=threads,
        start=start,
    ).result()


def what_if(
    instance: Instance,
    scenario: str | os.PathLike[str] | Fields,
    baseline: Result | Schedule | None = None,
    *,
    time_limit: float = DEFAULT_SECONDS,
    seed: int = 1,
    threads: int | None = None,
) -> WhatIf:
    """Replan under a scenario, given as a JSON file or as the dict that such a file holds.

    Without a baseline, one is first found with "hybrid" in the same time.
    """
    if isinstance(scenario, dict):
        parsed = scenario_from({"format": "ihs-scenario", **scenario})
    else:
        parsed = scenario_from(json_in(file_bytes(Path(scenario))))
    if baseline is None:
        baseline = solve(instance, "hybrid", seed=seed, time_limit=time_limit, threads=threads)
    schedule = baseline.schedule if isinstance(baseline, Result) else baseline
    *_, last = answer(instance, schedule, parsed, time_limit, seed, threads)
    return cast(WhatIf, last)
