from dataclasses import replace
from itertools import pairwise

from hypothesis import given

import ihs
from ihs.model.analysis import critical_path, job_finishes, late_jobs, machine_use, slack
from tests.shops import SMALL, SMALL_PLAN, shops


def test_slack_and_the_critical_path_of_a_small_plan():
    slacks = slack(SMALL, SMALL_PLAN)
    assert slacks == {("Shaft", 1): 0, ("Shaft", 2): 1, ("Gear", 1): 1, ("Gear", 2): 0}
    assert [task.key for task in critical_path(SMALL_PLAN, slacks)] == [("Shaft", 1), ("Gear", 2)]


def test_utilisation_finishes_and_lateness():
    assert machine_use(SMALL, SMALL_PLAN) == [("Lathe", 2, 6, 1.0), ("Mill", 2, 4, 4 / 6)]
    assert job_finishes(SMALL_PLAN) == {"Shaft": 5, "Gear": 6}
    shop = replace(SMALL, jobs=[replace(job, due=5) for job in SMALL.jobs])
    assert late_jobs(shop, SMALL_PLAN) == {"Gear": 1}


@given(shops())
def test_using_up_all_slack_keeps_a_schedule_feasible_and_as_long(shop):
    schedule = ihs.solve(shop, iterations=1).schedule
    slacks = slack(shop, schedule)
    latest = ihs.Schedule(
        [t._replace(start=t.start + slacks[t.key], end=t.end + slacks[t.key]) for t in schedule]
    )
    assert ihs.check(shop, latest) == []
    assert latest.makespan == schedule.makespan
    path = critical_path(schedule, slacks)
    assert path[-1].end == schedule.makespan
    assert all(before.end == after.start for before, after in pairwise(path))
