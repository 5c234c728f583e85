"""A goal's value in a planner's words."""

from ihs.model.clock import UNIT_MARKS
from ihs.model.errors import counted
from ihs.model.goals import FLOW_TIME, GOALS, LATE_JOBS, MAKESPAN
from ihs.model.instance import Instance


def is_weighted(shop: Instance) -> bool:
    return any(job.weight != 1 for job in shop.jobs)


def amount(shop: Instance, goal: str, value: float) -> str:
    """The bare value with its unit. A makespan is a moment, where the shop has dates."""
    if goal == MAKESPAN:
        return shop.when(value)
    return str(value) if goal == LATE_JOBS else shop.how_long(value)


def phrase(shop: Instance, goal: str, value: float) -> str:
    """The value so that it can stand alone: "3 orders late"."""
    if goal == MAKESPAN:
        return amount(shop, goal, value)
    weighted = "weighted " * is_weighted(shop)
    if goal == FLOW_TIME:
        return f"{amount(shop, goal, value)} of {weighted}flow time"
    if value == 0 and all(job.weight for job in shop.jobs):
        return "no order late"
    if goal != LATE_JOBS:
        return f"{amount(shop, goal, value)} of {weighted}tardiness"
    return f"late orders of weight {value}" if weighted else f"{counted(int(value), 'order')} late"


def measure_name(shop: Instance | None, goal: str) -> str:
    name = GOALS[goal].measure
    return f"Weighted {name.lower()}" if shop and goal != MAKESPAN and is_weighted(shop) else name


def measure_title(shop: Instance | None, goal: str) -> str:
    """For an axis or a column of the goal's values."""
    unit = f" ({UNIT_MARKS[shop.clock.unit]})" if shop and shop.clock and goal != LATE_JOBS else ""
    return measure_name(shop, goal) + unit
