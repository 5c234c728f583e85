import pytest
from hypothesis import given, settings

import ihs
from benchmarks.enumeration import Twin
from benchmarks.random_shops import real_shop
from benchmarks.real_shops import with_due_dates
from ihs import Changeover, Instance, Job, Operation
from ihs.model.arrays import Flattened
from ihs.model.exact.optimum import optimum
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
