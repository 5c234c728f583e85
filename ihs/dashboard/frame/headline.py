"""The figures that stand above a run."""

from collections.abc import Mapping

from ihs.dashboard.frame.widgets import figures
from ihs.dashboard.visit.workspace import Workspace
from ihs.formats.library import BOUNDS_SOURCE
from ihs.model.analysis import late_jobs
from ihs.model.goals import GOALS, LATE_JOBS, MAKESPAN
from ihs.model.instance import Instance
from ihs.model.orders import open_orders
from ihs.model.result import ESTIMATE
from ihs.model.schedule import Schedule
from ihs.model.wording import amount, is_weighted, measure_name

_HELP = {
    "Makespan": "When the last operation ends. Lower is better.",
    "Lower bound": "No schedule can end before this. Unless another source is named, it follows "
    f"from {ESTIMATE}.",
}


def value_title(shop: Instance, goal: str) -> str:
    return "All done" if goal == MAKESPAN and shop.dated_clock else measure_name(shop, goal)


def headline(
    workspace: Workspace,
    goal: str,
    value: float,
    bound: float,
    more: Mapping[str, object],
    schedule: Schedule | None = None,
) -> None:
    """A planner's figures take the place of `more`, once there is a schedule."""
    shop, entry = workspace.instance, workspace.source.entry
    title = value_title(shop, goal)
    shown: dict[str, object] = {title: amount(shop, goal, value)}
    if schedule and shop.has_due_dates and (shop.dated_clock or goal != MAKESPAN):
        late: dict[str, object] = {
            "Orders late": f"{len(late_jobs(shop, schedule))} of {open_orders(shop)}"
        }
        shown = late if goal == LATE_JOBS and not is_weighted(shop) else late | shown
        shown[value_title(shop, MAKESPAN)] = shop.when(schedule.makespan)
    elif goal == MAKESPAN:
        shown["Lower bound"] = amount(shop, goal, bound)
        shown |= {"Best known": entry.upper} if entry else {}
        shown |= {} if shop.dated_clock else more
    else:
        shown |= more
    helps = {title: GOALS[goal].meaning} | _HELP
    if entry:
        proven = ", which others have proven optimal" * (entry.lower == entry.upper)
        helps["Best known"] = f"The shortest published schedule{proven}. Lists: {BOUNDS_SOURCE}."
    figures(shown, helps)
