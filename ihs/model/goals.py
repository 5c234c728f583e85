"""The goals, and what a schedule is worth under each."""

from collections.abc import Iterable
from typing import TYPE_CHECKING, NamedTuple

from ihs.model.errors import InputError, listed, quoted
from ihs.model.instance import Instance, Job
from ihs.model.times import TICKS, Time, from_ticks, to_ticks

if TYPE_CHECKING:
    from ihs.model.schedule import Task


class Goal(NamedTuple):
    title: str  # in a planner's words
    measure: str  # what its value is called
    meaning: str
    needs_due_dates: bool = False


MAKESPAN, TARDINESS, LATE_JOBS, FLOW_TIME = "makespan", "tardiness", "late-jobs", "flow-time"
GOALS = {
    MAKESPAN: Goal("Finish everything soonest", "Makespan", "The last order ends soonest."),
    TARDINESS: Goal(
        "Orders on time", "Tardiness", "The least time past due, summed by weight.", True
    ),
    LATE_JOBS: Goal(
        "Fewest late orders",
        "Late orders",
        "The fewest orders are late, by weight, even if those few are very late.",
        True,
    ),
    FLOW_TIME: Goal(
        "Shortest lead times", "Flow time", "The least time from release to finish, by weight."
    ),
}


class Worth(NamedTuple):
    """Of two schedules, the lesser is the better."""

    value: float
    tardiness: float  # breaks the ties of "late-jobs", and is 0 for the other goals
    makespan: Time


def goal_named(name: object) -> str:
    if not isinstance(name, str) or name not in GOALS:
        raise InputError(f"There is no goal {quoted(name)}. Choose from {listed(GOALS)}.")
    return name


def goal_for(instance: Instance, name: object) -> str:
    """The goal that is pursued if this one is asked for."""
    goal = goal_named(name)
    return MAKESPAN if GOALS[goal].needs_due_dates and not instance.has_due_dates else goal


def goal_warning(instance: Instance, name: object) -> str | None:
    if goal_for(instance, name) == name:
        return None
    return (
        f"The goal {quoted(name)} needs due dates, and no job has one. "
        "The shortest makespan is sought instead."
    )


def costs_from(job: Job, goal: str) -> Time | None:
    """The time past which a job adds to a sum goal."""
    return None if goal == MAKESPAN else job.release if goal == FLOW_TIME else job.due


def finishes(instance: Instance | None, tasks: Iterable["Task"]) -> dict[str, Time]:
    """By job: the end of its last operation, and of the wait after it."""
    ends: dict[str, Time] = {}
    for task in tasks:
        ends[task.job] = max(ends.get(task.job, 0), task.end)
    for job in instance.jobs if instance and instance.has_waits else ():
        if job.name in ends:
            ends[job.name] = from_ticks(to_ticks(ends[job.name] + job.operations[-1].wait))
    return ends


def worth(instance: Instance, tasks: Iterable["Task"], goal: str) -> Worth:
    ends = finishes(instance, tasks)
    makespan, late, overdue = max(ends.values()), 0, 0
    for job in instance.jobs:
        if (limit := costs_from(job, goal)) is not None and ends[job.name] > limit:
            late += to_ticks(job.weight)
            overdue += to_ticks(job.weight) * (to_ticks(ends[job.name]) - to_ticks(limit))
    if goal == LATE_JOBS:
        return Worth(from_ticks(late), weighted_time(overdue), makespan)
    return Worth(makespan if goal == MAKESPAN else weighted_time(overdue), 0, makespan)


def weighted_time(ticks_by_ticks: int) -> float:
    """A sum of weights times times, from both in ticks."""
    whole, rest = divmod(ticks_by_ticks, TICKS**2)
    return ticks_by_ticks / TICKS**2 if rest else whole
