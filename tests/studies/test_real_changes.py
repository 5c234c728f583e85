from dataclasses import replace

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import ihs
from benchmarks.enumeration import GOALS
from benchmarks.random_shops import real_shop
from ihs import InputError, Instance, Job, Schedule, Task
from ihs.model import scenario as kinds
from ihs.model.changes import apply_scenario
from ihs.model.scenario import Scenario
from ihs.studies.bottleneck import rank_machines
from ihs.studies.project import read_project, write_project
from ihs.studies.what_if import answer
from tests.changes import KINDS, changes_of
from tests.real_shops import WEEK
from tests.shops import SEEDS
from tests.studies.test_in_a_row import GATE, project_of

LINE = Instance(machines=["A", "B"], jobs=[Job("X", [{"A": 4}, {"B": 4}]), Job("Y", [{"A": 4}])])
PLAN = Schedule([Task("X", 1, "A", 0, 4), Task("X", 2, "B", 4, 8), Task("Y", 1, "A", 4, 8)])
ORDERS = Instance(machines=["A"], jobs=[Job(f"J{n}", [{"A": 2}], due=2 * n) for n in (1, 2, 3)])


def week_if(*changes, now=None, goal="tardiness"):
    scenario = {
        "now": now,
        "changes": [
            {"job": "4711", **c} if "machine" not in c or "operation" in c else c for c in changes
        ],
    }
    return ihs.what_if(WEEK, scenario, ihs.solve(WEEK, iterations=2, goal=goal), time_limit=0.1)


def changed(now, *changes):
    return apply_scenario(LINE, PLAN, Scenario(now=now, changes=changes)).instance


def test_a_new_due_date_and_weight_change_the_value():
    outcome = week_if({"kind": "due", "time": 2000}, {"kind": "weight", "weight": 5})
    assert (outcome.result.goal, outcome.result.value, outcome.baseline_value) == (
        "tardiness",
        1900,
        0,
    )


def test_a_quantity_scales_all_but_the_set_up():
    job = week_if({"kind": "quantity", "quantity": 150}).instance.jobs[0]
    assert (job.quantity, job.operations[0], job.operations[1]["Lathe 1"]) == (
        150,
        {"Saw": 90},
        630,
    )


@pytest.mark.parametrize("now", [None, 600])
def test_overtime_also_helps_work_that_is_under_way(now):
    outcome = week_if(
        {"kind": "overtime", "machine": "Lathe 1", "start": 960, "end": 1200},
        now=now,
        goal="makespan",
    )
    assert outcome.result.schedule.by_key["4711", 2][3:] == (540, 970)
    assert outcome.result.makespan == 2370


def test_progress_overrules_the_baseline_and_the_time():
    report = {"kind": "progress", "operation": 2, "machine": "Lathe 1", "start": 555, "end": 1990}
    for now in (None, 600, 1950, 1995):
        outcome = week_if(report, now=now)
        assert outcome.result.schedule.by_key["4711", 2][3:] == (555, 1990)
        assert outcome.result.makespan == max(1990, now or 0) + 450


def test_work_in_the_way_of_progress_is_planned_again():
    shop = changed(9, kinds.ReportProgress("X", 1, "A", 0, 6))
    assert [(pin.job, pin.operation, pin.end) for pin in shop.pins] == [("X", 1, 6)]


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ([("X", 1, "A", 9, 13), ("Y", 1, "A", 12, 15)], "Change 2 .* they overlap"),
        ([("X", 1, "B", 0, 4)], "'B' cannot do job 'X', operation 1"),
        ([("X", 1, "A", 4, 3)], "no later than its end"),
    ],
)
def test_progress_that_cannot_be_is_refused(changes, words):
    with pytest.raises(InputError, match=words):
        changed(9, *(kinds.ReportProgress(*change) for change in changes))


def test_a_copy_of_a_machine_has_its_shifts_changeovers_and_set_ups():
    shop = week_if(
        *({"kind": "copy_machine", "machine": m, "name": f"New {m}"} for m in ("Booth", "Lathe 1"))
    ).instance
    assert shop.end_of("New Booth", 0, 1) == 481
    assert shop.changeovers[0].machines == ("Booth", "New Booth")
    assert shop.operation("4711", 2).setup["New Lathe 1"] == 30


def test_a_what_if_is_judged_by_its_goal():
    baseline = ihs.solve(ORDERS, iterations=5, goal="late-jobs")
    stop = {"changes": [{"kind": "downtime", "machine": "A", "start": 0, "end": 2}]}
    assert (
        ihs.what_if(ORDERS, stop, baseline, time_limit=0.1).headline()
        == "Do nothing: 3 orders late. Replan: 1."
    )
    other = ihs.what_if(ORDERS, stop, baseline, time_limit=0.1, goal="makespan")
    assert other.headline() == "Do nothing: 8. Replan: 8."


def test_the_bottleneck_is_judged_by_the_goal():
    shop = replace(LINE, jobs=[replace(job, due=4, weight=3) for job in LINE.jobs])
    *_, ranking = rank_machines(shop, PLAN, seconds_each=0.1, goal="tardiness")
    assert (ranking.unchanged, ranking.savings[0]) == (24, ("A", 8, 12))


@settings(max_examples=120)
@given(st.data(), SEEDS, st.sampled_from(GOALS), st.integers(3, 30))
def test_any_answer_beats_doing_nothing_and_survives_a_project_file(data, seed, goal, now):
    shop = real_shop(seed)
    baseline = ihs.solve(shop, iterations=1, params=ihs.Params(hms=3, nhm=2), goal=goal).schedule
    chosen = data.draw(st.lists(st.sampled_from(KINDS), max_size=2))
    scenario = Scenario(now=now, changes=[data.draw(changes_of(shop, kind)) for kind in chosen])
    try:
        *_, outcome = answer(shop, baseline, scenario, 0.01, goal=goal)
    except InputError:
        assume(False)
    assert (
        outcome.do_nothing is None
        or outcome.result.bound <= outcome.result.value <= outcome.do_nothing
    )
    (again,) = read_project(write_project(project_of(shop, [outcome])), GATE).answers
    assert (again, again.headline(), again.caveat()) == (
        outcome,
        outcome.headline(),
        outcome.caveat(),
    )
