"""Name earlier runs by what sets them apart from the one in view."""

from collections.abc import Mapping, Sequence
from typing import Any

from ihs.formats.summary import setting_text
from ihs.model.result import Result
from ihs.search.methods import METHODS
from ihs.search.run import Request
from ihs.studies.project import SolvedRun

_MOST_DIFFERENCES = 3


def _facts(run: Result | Request) -> Mapping[str, Any]:
    if isinstance(run, Result):
        return {**run.params, "seed": run.seed}
    heeded = METHODS[run.method].heeded(run.params)
    return {**heeded, "time_limit": run.time_limit, "seed": run.seed}


def named_runs(earlier: Sequence[SolvedRun], shown: Result | Request) -> dict[str, Result]:
    """Such as "HMS 20" or "No mutation". Where that does not tell them apart, the number does."""
    names, facts = [], _facts(shown)
    for run in earlier:
        own, is_alike = _facts(run.result), run.result.method == shown.method
        differences = (setting_text(key, own[key]) for key in own if own[key] != facts.get(key))
        words = [*differences][:_MOST_DIFFERENCES] if is_alike else [run.result.method.upper()]
        text = ", ".join(words)
        names.append(text[:1].upper() + text[1:] or f"Run {run.number}")
    return {
        name + f" (run {run.number})" * (names.count(name) > 1): run.result
        for name, run in zip(names, earlier, strict=True)
    }
