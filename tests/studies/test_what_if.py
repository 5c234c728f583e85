import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import ihs
from ihs import InputError, Instance, Job, Schedule, Task
from ihs.model import scenario as kinds
from ihs.model.changes import apply_scenario
from ihs.model.scenario import Scenario
from ihs.studies.bottleneck import rank_machines
from ihs.studies.what_if import answer
from tests.changes import KINDS as ALL_KINDS
from tests.changes import changes_of
from tests.shops import SMALL, SMALL_PLAN, optimum, shops

#: These overrule the baseline's past. They are tried with the real shops.
KINDS = [kind for kind in ALL_KINDS if kind not in (kinds.ReportProgress, kinds.RetireJobs)]


def answered(shop, baseline, *changes, now=None, seconds=0.05):
    return list(answer(shop, baseline, Scenario(now=now, changes=changes), seconds))[-1]


@pytest.mark.parametrize("kind", KINDS, ids=lambda kind: kind.kind)
@settings(max_examples=40)
@given(data=st.data())
def test_each_kind_of_change_alone_and_combined(kind, data):
    shop = data.draw(shops(jobs=3, operations=2))
    baseline = ihs.solve(shop, "hybrid", iterations=10).schedule
    chosen = [kind, *data.draw(st.lists(st.sampled_from(KINDS), max_size=2))]
    changes = [data.draw(changes_of(shop, each)) for each in chosen]
    now = data.draw(st.none() | st.integers(2, 8))
    try:
        changed = apply_scenario(shop, baseline, Scenario(now=now, changes=changes)).instance
    except InputError:
        assume(False)
    least = optimum(changed)
    assume(least < float("inf"))

    outcome = answered(shop, baseline, *changes, now=now)
    schedule = outcome.result.schedule
    assert ihs.check(changed, schedule) == []
    assert outcome.result.lower_bound <= least <= schedule.makespan
    assert outcome.do_nothing is None or schedule.makespan <= outcome.do_nothing
    if not ihs.check(changed, baseline):
        assert schedule.makespan <= baseline.makespan
    undone = [*outcome.lost, *(each for each in changes if isinstance(each, kinds.NotStarted))]
    lost = {(each.job, number) for each in undone for number in range(each.operation, 9)}
    frozen = {task for task in baseline if task.start < changed.now and task.key not in lost}
    assert {task for task in schedule if task.start < changed.now} == frozen


def test_a_breakdown_shows_both_numbers_and_redoes_the_lost_work_elsewhere():
    outcome = answered(SMALL, SMALL_PLAN, kinds.MachineDown("Lathe", 2, 20), now=2)
    assert outcome.headline() == "Do nothing: 26. Replan: 13."
    assert outcome.lost == [Task("Shaft", 1, "Lathe", 0, 2)]
    assert outcome.movement().startswith("3 of 4 operations changed machine or start; 2 changed")


def test_no_change_and_no_gain_moves_nothing():
    shop = ihs.read("pump-parts")
    baseline = ihs.solve(shop, "hybrid", iterations=300).schedule
    outcome = answered(shop, baseline)
    assert (outcome.result.schedule, outcome.caveat()) == (baseline, None)


def test_work_that_a_change_need_not_touch_stays():
    shop = Instance(
        machines=["A", "B", "C"],
        jobs=[Job("long", [{"A": 10}]), *(Job(name, [{"B": 1, "C": 1}]) for name in "xyz")],
    )
    tasks = [
        Task(name, 1, "B", start, start + 1) for name, start in {"x": 1, "y": 4, "z": 8}.items()
    ]
    baseline = Schedule([Task("long", 1, "A", 0, 10), *tasks])
    outcome = answered(shop, baseline, kinds.MachineDown("B", 4, 9.5), seconds=2)
    assert (outcome.result.makespan, outcome.moved) == (10, {("y", 1), ("z", 1)})


def test_a_change_is_not_credited_with_what_more_searching_finds():
    late = Schedule([task._replace(start=task.start + 5, end=task.end + 5) for task in SMALL_PLAN])
    outcome = answered(SMALL, late, kinds.ReleaseJob("Gear", 0))
    assert (outcome.result.makespan, outcome.unchanged) == (6, 6)
    assert "improves the baseline from 11 to 6" in outcome.caveat()


def test_the_api_takes_a_scenario_as_a_dict_and_finds_its_own_baseline():
    scenario = {"changes": [{"kind": "copy_machine", "machine": "Lathe", "name": "Twin"}]}
    outcome = ihs.what_if(SMALL, scenario, time_limit=1)
    assert (outcome.baseline.makespan, outcome.result.makespan) == (6, 5)


def test_the_bottleneck_is_the_machine_whose_copy_saves_most():
    *_, ranking = rank_machines(SMALL, SMALL_PLAN, seconds_each=0.5)
    assert ranking == (1.0, 6, (("Lathe", 5, 1), ("Mill", 6, 0)))
