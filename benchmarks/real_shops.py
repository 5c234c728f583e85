"""Made-up shops of any size with shifts, families and due dates, and the tardiness instances."""

import math
import random
from dataclasses import replace
from datetime import date

import ihs
from ihs.model.clock import DAYS

_STEPS = 8
_FAMILIES = 20
_MACHINES_A_GROUP = 3
_WORKED_A_WEEK = 5 * 16 * 60


def factory(operations: int, weeks: int = 13, seed: int = 1, groups: int = 8) -> ihs.Instance:
    """Orders of eight steps that keep the machines about 85 % busy for so many weeks.

    The times grow with the weeks and shrink with the operations, so either can be varied alone.
    """
    rng = random.Random(seed)
    centres = [[f"W{g + 1}-{n + 1}" for n in range(_MACHINES_A_GROUP)] for g in range(groups)]
    machines = [machine for centre in centres for machine in centre]
    mean = 0.85 * weeks * _WORKED_A_WEEK * len(machines) / operations / 1.2
    end, jobs = weeks * 7 * 24 * 60, []
    for number in range(operations // _STEPS):
        family, steps = f"F{rng.randrange(_FAMILIES) + 1}", []
        for centre in rng.sample(centres, _STEPS):
            time = mean * rng.uniform(0.2, 1.8)
            eligible = rng.sample(centre, rng.randint(2, _MACHINES_A_GROUP))
            times = {machine: math.ceil(time * rng.uniform(0.9, 1.4)) for machine in eligible}
            steps.append(ihs.Operation(times, family=family, wait=rng.choice([0, 0, 0, int(mean)])))
        due = rng.randint(max(end // 10, 4 * 24 * 60), end)
        release = max(0, due - max(end // 4, 14 * 24 * 60))
        jobs.append(ihs.Job(f"O{number + 1}", steps, release, due, rng.choice([1, 1, 2, 4])))
    families = [f"F{number + 1}" for number in range(_FAMILIES)]
    return ihs.Instance(
        machines=machines,
        jobs=jobs,
        clock=ihs.Clock("2027-01-04"),
        shifts=[ihs.Shift("06:00", "13:45", DAYS[:5]), ihs.Shift("14:00", "22:15", DAYS[:5])],
        holidays=[date(2027, 3, 26), date(2027, 3, 29)],
        changeovers=[
            ihs.Changeover(math.ceil(mean * rng.uniform(0.05, 0.5)), before, after)
            for before in families
            for after in families
            if before != after
        ],
    )


def with_due_dates(shop: ihs.Instance) -> ihs.Instance:
    """Singer and Pinedo's rule: due at 1.3 times a job's work, with weights of 4, 2 and 1."""
    fifth, jobs = len(shop.jobs) / 5, []
    for place, job in enumerate(shop.jobs):
        work = sum(min(operation.values()) for operation in job.operations)
        weight = 4 if place < fifth else 2 if place < 4 * fifth else 1
        jobs.append(replace(job, due=13 * work // 10, weight=weight))
    return replace(shop, jobs=jobs)
