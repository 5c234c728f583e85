"""The figures that stand above a run."""

from collections.abc import Mapping

from ihs.dashboard.frame.widgets import figures
from ihs.dashboard.visit.workspace import Workspace
from ihs.formats.library import BOUNDS_SOURCE
from ihs.model.times import Time

_HELP = {
    "Makespan": "When the last operation ends. Lower is better.",
    "Lower bound": "No schedule can end before this.",
    "Best known": f"The shortest published schedule ({BOUNDS_SOURCE}).",
}


def headline(workspace: Workspace, makespan: Time, bound: Time, more: Mapping[str, object]) -> None:
    entry = workspace.source.entry
    known = {"Best known": entry.upper} if entry else {}
    figures({"Makespan": makespan, "Lower bound": bound, **known, **more}, _HELP)
