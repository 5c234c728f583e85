"""A plan as its orders see it: which are late, where they wait, and for what."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from ihs.model.analysis import late_jobs, working_time
from ihs.model.errors import counted
from ihs.model.goals import finishes
from ihs.model.instance import Instance, Job
from ihs.model.schedule import Schedule, Task
from ihs.model.times import Time, rounded

_MOST_NAMED = 3


class Standing(NamedTuple):
    job: Job
    finish: Time
    #: The time left until it is due. Below 0 if it is late.
    margin: Time | None


class Wait(NamedTuple):
    """The time from when an operation could have begun until it does."""

    task: Task
    since: Time
    #: The jobs that its machine works on meanwhile.
    behind: Sequence[str]

    @property
    def length(self) -> Time:
        return rounded(self.task.start - self.since)


def standings(shop: Instance, schedule: Schedule) -> list[Standing]:
    """The latest first, and at the end those with no due date."""
    ends = finishes(shop, schedule)
    rows = [
        Standing(
            job, ends[job.name], None if job.due is None else rounded(job.due - ends[job.name])
        )
        for job in shop.jobs
    ]
    return sorted(rows, key=lambda row: (row.margin is None, row.margin or 0, row.finish))


def open_orders(shop: Instance) -> int:
    return sum(not job.is_cancelled for job in shop.jobs)


def outlook(shop: Instance, schedule: Schedule) -> str:
    """The plan in a sentence or two."""
    done = f"Everything is done by {shop.when(schedule.of(shop).makespan)}."
    due = sum(job.due is not None for job in shop.jobs)
    if late := sorted(late_jobs(shop, schedule).items(), key=lambda item: -item[1]):
        each = some([f"{job} by {shop.how_long(time)}" for job, time in late])
        return f"{counted(len(late), 'order')} late: {each}. {done}"
    which = " with a due date" * (due < open_orders(shop))
    if due == 1:
        return f"The order{which} is on time. {done}"
    return f"All {due:,} orders{which} on time. {done}" if due else done


def shifts_in_lateness(before: Mapping[str, Time], after: Mapping[str, Time]) -> str:
    """Who gains and who loses between two plans, from how late their late orders are."""
    groups = {
        "Newly late": [name for name in after if name not in before],
        "Later still": [name for name in after if 0 < before.get(name, 0) < after[name]],
        "Less late": [name for name in after if after[name] < before.get(name, 0)],
        "Now on time": [name for name in before if name not in after],
    }
    return " ".join(f"{title}: {some(names)}." for title, names in groups.items() if names)


def waits(shop: Instance, schedule: Schedule, job: Job) -> list[Wait]:
    """The longest first."""
    found, ready = [], job.release
    for number, operation in enumerate(job.operations, 1):
        task = schedule.by_key[job.name, number]
        if task.start > ready:
            others = (t for t in schedule if t.machine == task.machine and t.job != job.name)
            between = [t for t in others if t.end > ready and t.start < task.start]
            between.sort(key=lambda other: other.start)
            found.append(Wait(task, ready, list(dict.fromkeys(other.job for other in between))))
        ready = rounded(task.end + operation.wait)
    return sorted(found, key=lambda wait: -wait.length)


def step_name(shop: Instance, task: Task) -> str:
    return shop.operation(*task.key).name or f"operation {task.operation}"


def longest_wait(shop: Instance, schedule: Schedule, job: Job) -> str:
    if not (found := waits(shop, schedule, job)):
        return "It never waits for a machine."
    wait = found[0]
    task, machine = wait.task, wait.task.machine
    causes = [f"works on {some(wait.behind)}"] * bool(wait.behind)
    stops = (d for d in shop.downtime if d.machine == machine)
    if any(stop.start < task.start and stop.end > wait.since for stop in stops):
        causes.append("is down")
    elif off := rounded(
        wait.length - working_time(shop, task._replace(start=wait.since, end=task.start))
    ):
        causes.append(f"has no shift for {shop.how_long(off)}")
    if schedule.of(shop).changeovers.get(task.key):
        causes.append("is changed over")
    why = f"Meanwhile {machine} {some(causes)}." if causes else f"{machine} is free meanwhile."
    return (
        f"It waits longest, {shop.how_long(wait.length)}, for {machine} "
        f"({step_name(shop, task)}). {why}"
    )


def some(texts: Sequence[str], most: int = _MOST_NAMED) -> str:
    shown = list(texts)
    if len(shown) > most + 1:
        shown[most:] = [f"{len(shown) - most:,} others"]
    return " and ".join(filter(None, (", ".join(shown[:-1]), *shown[-1:])))
