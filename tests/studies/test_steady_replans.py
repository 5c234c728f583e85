"""A replan moves no work for nothing, and none that is about to start."""

from dataclasses import replace

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import ihs
from benchmarks.enumeration import GOALS
from benchmarks.random_shops import real_shop
from ihs.model import scenario as kinds
from ihs.studies.what_if import answer, shifted
from tests.changes import KINDS, changes_of
from tests.shops import SEEDS

SHOP = ihs.Instance(
    machines=["A", "B"],
    jobs=[ihs.Job(f"J{n}", [{"A": 2, "B": 2}], due=10) for n in range(4)],
)
ALL_ON_A = ihs.Schedule([ihs.Task(f"J{n}", 1, "A", 2 * n, 2 * n + 2) for n in range(4)])


def replanned(goal, shop=SHOP, **scenario):
    """The exact search ends it long before the time limit."""
    return ihs.what_if(shop, scenario, ALL_ON_A, time_limit=30, goal=goal)


@pytest.mark.parametrize("goal", ["tardiness", "late-jobs"])
def test_no_work_moves_for_the_makespan_under_another_goal(goal):
    assert replanned(goal, now=1).moved == set()


def test_the_makespan_as_the_goal_still_moves_work():
    assert replanned("makespan", now=1).result.makespan == 5


def test_only_the_work_that_saves_an_order_moves():
    outcome = replanned("tardiness", changes=[{"kind": "due", "job": "J3", "time": 4}])
    assert (outcome.result.value, outcome.moved) == (0, {("J3", 1)})


def test_work_that_is_kept_stays_and_is_not_left_pinned():
    outcome = replanned("makespan", now=1, keep=4)
    assert outcome.moved == {("J3", 1)} and outcome.result.makespan == 6
    assert (outcome.result.bound, outcome.result.status) == (5, "finished")
    assert [pin.job for pin in outcome.instance.pins] == ["J0"]


def test_kept_work_moves_as_far_as_a_change_forces_it():
    stop = {"kind": "downtime", "machine": "A", "start": 2, "end": 3}
    plan = replanned("makespan", now=1, keep=4, changes=[stop]).result.schedule
    assert plan.by_key["J1", 1][2:] == ("A", 3, 5) and plan.by_key["J2", 1].machine == "B"


def test_a_day_that_ran_to_plan_moves_nothing(shared):
    shop = ihs.read(shared / "plants" / "calm-360.json")
    plan = ihs.solve(shop, "edd", goal="tardiness")
    assert plan.value == 0
    assert ihs.what_if(shop, {"now": 1440}, plan, time_limit=0.2).moved == set()


@settings(max_examples=60)
@given(st.data(), SEEDS, st.sampled_from(GOALS), st.integers(3, 20), st.integers(1, 40))
def test_whatever_the_change_kept_work_is_where_nobody_replanning_leaves_it(
    data, seed, goal, now, keep
):
    shop = real_shop(seed)
    baseline = ihs.solve(shop, iterations=1, params=ihs.Params(hms=3, nhm=2), goal=goal).schedule
    change = data.draw(changes_of(shop, data.draw(st.sampled_from(KINDS))))
    scenario = kinds.Scenario(now=now, changes=[change])
    try:
        *_, free = answer(shop, baseline, scenario, 0.01, goal=goal)
    except ihs.InputError:
        assume(False)
    assume(waiting := shifted(free.instance, baseline))
    *_, kept = answer(shop, baseline, replace(scenario, keep=keep), 0.01, goal=goal)
    soon = {t for t in waiting if t.start < now + keep and t.key in baseline.by_key}
    assert soon <= set(kept.result.schedule) and kept.instance == free.instance
    assert kept.result.bound <= free.result.value and kept.result.value <= kept.do_nothing
