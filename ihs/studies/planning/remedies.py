"""What would get a late order on time? Try a higher weight, overtime and a second machine."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import datetime, time, timedelta
from typing import NamedTuple

from ihs.model import scenario as kinds
from ihs.model.analysis import late_jobs, working_time
from ihs.model.goals import GOALS, TARDINESS
from ihs.model.instance import Instance, Job, free_name
from ihs.model.limits import MAX_WEIGHT
from ihs.model.orders import shifts_in_lateness, waits
from ihs.model.result import Result
from ihs.model.schedule import Schedule
from ihs.model.times import Time
from ihs.studies.what_if import WhatIf, answer, replan

_WEIGHT_FACTOR = 10
_OVERTIME = timedelta(hours=3)
_MOST_OVERTIME_DAYS = 20
_MOST_MACHINES = 2


class Remedies(NamedTuple):
    fraction: float
    #: The best for the order first.
    answers: Sequence[WhatIf] = ()


def try_remedies(
    shop: Instance,
    baseline: Result,
    job: str,
    seconds: float = 1.0,
    seed: int = 1,
    threads: int | None = None,
) -> Iterator[Remedies]:
    """Yield what is known so far after each slice of work."""
    plan, goal = baseline.schedule, baseline.goal
    goal = goal if GOALS[goal].needs_due_dates else TARDINESS
    scenarios, answers = remedies_for(shop, plan, shop.job(job)), list[WhatIf]()
    steps, rounds = replan(shop, plan, seconds, seed, threads, goal), len(scenarios) + 1
    while True:
        try:
            yield Remedies(next(steps) / rounds)
        except StopIteration as end:
            control: Result = end.value
            break
    for done, scenario in enumerate(scenarios, 1):
        for step in answer(shop, plan, scenario, seconds, seed, threads, goal, control.schedule):
            if isinstance(step, WhatIf):
                answers.append(step)
                answers.sort(key=lambda each: _merit(each, job))
            share = 1 if isinstance(step, WhatIf) else step
            yield Remedies((done + share) / rounds, tuple(answers))


def effect_of(shop: Instance, tried: WhatIf, job: str) -> str:
    """What a remedy does to the order, and to the others."""
    was, late = late_jobs(shop, tried.baseline), late_jobs(tried.instance, tried.result.schedule)
    own = f"still {shop.how_long(late[job])} late" if job in late else "on time"
    others = ({name: time for name, time in each.items() if name != job} for each in (was, late))
    return f"{job} is {own}. {shifts_in_lateness(*others) or 'No other order is harmed.'}"


def _merit(tried: WhatIf, job: str) -> tuple[Time, int, Time]:
    late = late_jobs(tried.instance, tried.result.schedule)
    return late.get(job, 0), len(late), sum(late.values())


def remedies_for(shop: Instance, plan: Schedule, job: Job) -> list[kinds.Scenario]:
    weight = min(_WEIGHT_FACTOR * max(1, *(other.weight for other in shop.jobs)), MAX_WEIGHT)
    tried: dict[str, Sequence[kinds.Change]] = {
        f"Put {job.name} first (weight {weight})": [kinds.SetWeight(job.name, weight)]
    }
    machines = _holding_up(shop, plan, job)
    resting = [m for m in machines if shop.shifts and shop.working_time.has_shifts(m)]
    hours = [each for m in resting[:_MOST_MACHINES] for each in _evenings(shop, plan, job, m)]
    if hours:
        where = " and ".join(dict.fromkeys(each.machine for each in hours))
        until = shop.when(max(each.end for each in hours))
        tried[f"3 h of overtime a day on {where}, until {until}"] = hours
    for machine in machines[:_MOST_MACHINES]:
        tried[f"A second {machine}"] = [
            kinds.CopyMachine(machine, free_name(machine, shop.machines))
        ]
    return [kinds.Scenario(name=name, changes=changes) for name, changes in tried.items()]


def _holding_up(shop: Instance, plan: Schedule, job: Job) -> list[str]:
    """The machines that it has yet to pass, by how long it waits for each, then by its work."""
    waited, worked = Counter[str](), Counter[str]()
    for wait in waits(shop, plan, job):
        waited[wait.task.machine] += round(1000 * wait.length)
    for task in plan:
        if task.job == job.name and task.end > shop.now and task.machine not in shop.removed:
            worked[task.machine] += round(1000 * working_time(shop, task))
    return sorted(worked, key=lambda machine: (-waited[machine], -worked[machine]))


def _evenings(shop: Instance, plan: Schedule, job: Job, machine: str) -> list[kinds.AddOvertime]:
    """Overtime after each working day, from the job's release until it leaves the machine."""
    assert shop.clock is not None
    clock, regular = (
        shop.clock,
        replace(shop, downtime=(), overtime=(), pins=(), removed=()).working_time,
    )
    first = max(shop.now, job.release)
    last = max(task.end for task in plan if (task.job, task.machine) == (job.name, machine))
    midnight = datetime.combine(clock.date_of(last).date() + timedelta(days=1), time.min)
    until = clock.time_of(midnight)
    ends = {
        clock.date_of(end).date(): end
        for _, end in regular.periods(machine, first, until)
        if end < until
    }
    return [
        kinds.AddOvertime(machine, end, clock.time_of(clock.date_of(end) + _OVERTIME))
        for end in list(ends.values())[-_MOST_OVERTIME_DAYS:]
    ]
