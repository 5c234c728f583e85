from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings

import ihs
from benchmarks.enumeration import Twin
from benchmarks.random_shops import free_shop, real_shop
from benchmarks.real_shops import with_due_dates
from ihs import Changeover, Instance, Job, Operation
from ihs.model.arrays import Flattened
from ihs.model.exact.optimum import ExactSearch, Optimum, optimum
from ihs.model.generate import random_shop
from ihs.model.goals import GOALS, worth
from ihs.model.instance import Pin
from ihs.model.judging import judged
from tests.shops import SEEDS


def least(shop, goal="makespan"):
    flat = Flattened(shop, goal=goal)
    found = optimum(flat.shop)
    schedule = flat.schedule(found.plan)
    assert ihs.check(shop, schedule) == []
    assert worth(shop, schedule, goal).value == flat.value(found.amount)
    return flat.value(found.amount)


@settings(max_examples=60)
@given(SEEDS)
def test_the_optimum_is_that_of_a_full_enumeration(seed):
    shop = real_shop(seed, 6)
    optima = Twin(shop).optima()
    assert {goal: least(shop, goal) for goal in GOALS} == {goal: optima[goal][0] for goal in GOALS}


def by_splits(shop, goal):
    flat = Flattened(shop, goal=goal)
    search = ExactSearch(flat.shop)
    assert search.by_splits()
    assert ihs.check(shop, flat.schedule(search.best.plan)) == []
    return flat.value(search.best.amount)


def in_single_steps(shop):
    jobs = [
        replace(job, name=job.name + "+" * place, operations=[operation])
        for job in shop.jobs
        for place, operation in enumerate(job.operations)
    ]
    return replace(shop, jobs=jobs)


@settings(max_examples=40)
@given(SEEDS)
def test_splitting_the_work_alone_finds_that_optimum_too(seed):
    for shop in (
        real_shop(seed, 6),
        in_single_steps(real_shop(seed, 5)),
        free_shop([2, 1, 1], 3, seed, are_alike=True, changes_over=seed % 2),
    ):
        for goal, (value, *_) in Twin(shop).optima().items():
            assert by_splits(shop, goal) == value


@pytest.mark.parametrize("are_alike", [False, True])
def test_a_dozen_single_steps_end_as_soon_as_the_best_of_all_their_splits(are_alike):
    shop = free_shop([1] * 12, 3, 1, are_alike, changes_over=False)
    loads = np.zeros((1, 3))
    for _, _, operation in shop.operations():
        loads = (loads[:, None] + np.diag(list(operation.values()))).reshape(-1, 3)
    assert least(shop) == loads.max(axis=1).min()


def test_a_dozen_single_steps_of_equal_weight_flow_best_with_the_shortest_first():
    times, machines = [7, 11, 12, 19, 23, 24, 31, 38, 41, 47, 53, 59], ["A", "B", "C"]
    jobs = [Job(f"J{time}", [Operation(dict.fromkeys(machines, time))]) for time in times]
    ends = np.reshape(times, (4, 3)).cumsum(axis=0)
    assert least(Instance(machines=machines, jobs=jobs), "flow-time") == ends.sum()


def test_machines_that_differ_only_in_downtime_are_told_apart():
    jobs = [Job(f"J{time}", [Operation({"A": time, "B": time})]) for time in (2, 9)]
    for down in "AB":
        shop = Instance(machines=["A", "B"], jobs=jobs, downtime=[ihs.Downtime(down, 2, 20)])
        assert by_splits(shop, "makespan") == 9


def test_work_of_no_length_loads_no_machine():
    jobs = [
        Job(name, [Operation({"M": time})]) for name, time in zip("abcd", (0, 3, 4, 5), strict=True)
    ]
    flat = Flattened(Instance(machines=["M"], jobs=jobs))
    search = ExactSearch(flat.shop)
    search.best = Optimum(13, None)
    assert search.by_time(1000)
    assert search.best.amount == 12


def test_work_that_bridges_a_long_changeover_to_a_pin_is_found():
    jobs = [Job(family, [Operation({"M": 1}, family=family)]) for family in "abc"]
    rules = [Changeover(9, "a", "c"), Changeover(9, "c", "a"), Changeover(9, "b", "a")]
    assert (
        least(Instance(machines=["M"], jobs=jobs, changeovers=rules, pins=[Pin("c", 1, "M", 2)]))
        == 3
    )


@pytest.mark.parametrize("sample", ["pump-parts", "machine-shop"])
def test_a_larger_shop_is_not_tried(sample):
    assert optimum(Flattened(ihs.read(sample)).shop) is None


@pytest.mark.parametrize("goal", GOALS)
def test_hybrid_proves_a_small_shop_and_a_reopened_result_stays_proven(goal):
    shop = with_due_dates(random_shop(4, 3, 3, 2, seed=4))
    result = ihs.solve(shop, "hybrid", goal=goal, time_limit=1000)
    assert (result.status, result.value) == ("optimal", least(shop, goal))
    assert judged(shop, result) == result
