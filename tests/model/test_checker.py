from dataclasses import replace

import pytest

import ihs
from ihs import Downtime, Instance, Job, Schedule, Task
from ihs.model.instance import Pin
from tests.shops import SMALL, SMALL_PLAN


def edited(row, **fields):
    tasks = list(SMALL_PLAN)
    tasks[row] = tasks[row]._replace(**fields)
    return Schedule(tasks)


def test_a_feasible_schedule_has_no_violations():
    assert ihs.check(SMALL, SMALL_PLAN) == []


@pytest.mark.parametrize(
    ("schedule", "words"),
    [
        (Schedule(SMALL_PLAN.tasks[1:]), "'Shaft', operation 1 is missing"),
        (Schedule([*SMALL_PLAN, SMALL_PLAN.tasks[0]]), "is scheduled twice"),
        (Schedule([*SMALL_PLAN, Task("Gear", 3, "Mill", 9, 10)]), "is not in the shop"),
        (edited(1, machine="Lathe", start=6, end=8), "'Lathe', which cannot do it"),
        (edited(3, end=7), "but takes 3"),
        (edited(3, end=5.9999), "but takes 3"),
        (edited(2, start=-1, end=1), "before time 0"),
        (edited(1, start=2, end=4), "before operation 1 ends at 3"),
        (edited(3, start=2, end=5), "overlaps job 'Gear', operation 2 on 'Lathe' at 2"),
    ],
)
def test_each_fault_in_a_schedule_is_caught(schedule, words):
    [violation] = ihs.check(SMALL, schedule)
    assert words in violation


@pytest.mark.parametrize(
    ("constraint", "words"),
    [
        ({"downtime": [Downtime("Mill", 4, 9)]}, "overlaps downtime on 'Mill' at 4"),
        ({"downtime": [Downtime("Mill", 2, 3.5)]}, "overlaps downtime on 'Mill' at 3"),
        ({"jobs": [replace(SMALL.jobs[0], release=1), SMALL.jobs[1]]}, "its release at 1"),
        ({"pins": [Pin("Shaft", 1, "Mill")]}, "is pinned to 'Mill'"),
        ({"pins": [Pin("Gear", 2, "Lathe", 4)]}, "pinned to start at 4, not 3"),
        ({"now": 1, "pins": [Pin("Gear", 1, "Mill", 0)]}, "before now, 1"),
    ],
)
def test_each_broken_constraint_is_caught(constraint, words):
    [violation] = ihs.check(replace(SMALL, **constraint), SMALL_PLAN)
    assert words in violation


def test_times_that_are_no_numbers_are_caught():
    assert ihs.check(SMALL, edited(3, start=float("nan"), end=float("nan")))
    assert ihs.check(SMALL, edited(3, start=float("inf"), end=float("inf")))


def test_a_long_operation_is_seen_to_overlap_all_that_it_covers():
    shop = Instance(
        machines=["M"], jobs=[Job(n, [{"M": t}]) for n, t in [("a", 9), ("b", 1), ("c", 1)]]
    )
    tasks = [Task("a", 1, "M", 0, 9), Task("b", 1, "M", 1, 2), Task("c", 1, "M", 5, 6)]
    assert len(ihs.check(shop, Schedule(tasks))) == 2


def test_an_operation_of_length_0_occupies_no_machine():
    shop = Instance(machines=["M"], jobs=[Job("a", [{"M": 4}]), Job("b", [{"M": 0}])])
    assert ihs.check(shop, Schedule([Task("a", 1, "M", 0, 4), Task("b", 1, "M", 2, 2)])) == []
