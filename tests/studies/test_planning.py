"""Moves by hand, mending, remedies and promises."""

import random
from dataclasses import replace

import pytest

import ihs
from ihs.model import scenario as kinds
from ihs.model.analysis import late_jobs
from ihs.model.changes import apply_scenario
from ihs.model.goals import finishes
from ihs.model.orders import longest_wait, outlook, standings
from ihs.studies.planning.by_hand import moved, pinned, reported
from ihs.studies.planning.mending import as_result, mended
from ihs.studies.planning.promise import promise
from ihs.studies.planning.remedies import effect_of, try_remedies

SHOP = ihs.Instance(
    machines=["A", "B", "C"],
    jobs=[
        ihs.Job("X", [{"A": 4}, {"B": 3, "C": 5}], due=8),
        ihs.Job("Y", [{"A": 2, "C": 3}, {"B": 2}], due=8),
        ihs.Job("Z", [{"C": 2}]),
    ],
)
ROWS = [
    ("X", 1, "A", 0, 4),
    ("X", 2, "B", 4, 7),
    ("Y", 1, "A", 4, 6),
    ("Y", 2, "B", 7, 9),
    ("Z", 1, "C", 0, 2),
]
REAL = ihs.read("machine-shop")


def result_of(shop, rows):
    found = ihs.solve(shop, iterations=1, goal="tardiness")
    return as_result(shop, ihs.Schedule([ihs.Task(*row) for row in rows]), found, "test")


@pytest.fixture(scope="module")
def plan():
    return result_of(SHOP, ROWS)


@pytest.fixture(scope="module")
def real_plan():
    return ihs.solve(REAL, "hybrid", iterations=4, goal="tardiness", threads=1)


def changed_rows(result):
    return sorted({tuple(task) for task in result.schedule} - set(ROWS))


def test_a_plan_in_words(plan):
    assert outlook(SHOP, plan.schedule) == "1 order late: Y by 1. Everything is done by 9."
    assert [(s.job.name, s.margin) for s in standings(SHOP, plan.schedule)] == [
        ("Y", -1),
        ("X", 1),
        ("Z", None),
    ]
    assert longest_wait(SHOP, plan.schedule, SHOP.job("Y")) == (
        "It waits longest, 4, for A (operation 1). Meanwhile A works on X."
    )
    easy = replace(SHOP, jobs=[replace(job, due=9) for job in SHOP.jobs])
    assert outlook(easy, plan.schedule) == "All 3 orders on time. Everything is done by 9."


def test_only_what_must_give_way_moves(plan):
    free = moved(SHOP, plan, ("Y", 1), "C", 2)
    assert changed_rows(free.result) == [("Y", 1, "C", 2, 5)] and "Nothing else" in free.account
    pushing = moved(SHOP, plan, ("Y", 1), "C", 1)
    assert changed_rows(pushing.result) == [("Y", 1, "C", 1, 4), ("Z", 1, "C", 4, 6)]
    later = moved(SHOP, plan, ("X", 2), "B", 6)
    assert changed_rows(later.result) == [("X", 2, "B", 6, 9), ("Y", 2, "B", 9, 11)]
    assert later.account.endswith("Tardiness goes from 1 to 4. Now late: 'X'.")


@pytest.mark.parametrize(("drop", "start"), [(0.5, 0), (1.5, 2), (3, 3)])
def test_a_drop_on_other_work_goes_beside_it(plan, drop, start):
    assert (
        moved(SHOP, plan, ("Y", 1), "C", drop, snaps=True).result.schedule.by_key["Y", 1].start
        == start
    )


@pytest.mark.parametrize(
    ("move", "why"),
    [
        ((("X", 1), "B", 0), "B cannot do X, operation 1. Only 'A' can"),
        ((("X", 2), "B", 3), "cannot start before 4, the end of operation 1"),
        ((("Y", 1), "C", 19), "C is down from 20 to 30"),
        ((("Y", 1), "C", 1), "C is held for Z, operation 1 from 0 to 2"),
        ((("Z", 1), "C", 5), "is pinned. Unpin it first"),
    ],
)
def test_a_move_that_cannot_be_made_says_why(plan, move, why):
    shop = pinned(replace(SHOP, downtime=[ihs.Downtime("C", 20, 30)]), plan, ("Z", 1), True).shop
    with pytest.raises(ihs.InputError, match=why):
        moved(shop, plan, *move)


def test_reports_push_what_follows_and_freeze_what_is_past(plan):
    late = reported(SHOP, plan, ("Y", 1), 4, 8, is_done=False)
    assert changed_rows(late.result) == [("Y", 1, "A", 4, 8), ("Y", 2, "B", 8, 10)]
    done = reported(SHOP, plan, ("X", 1), 0, 3, is_done=True)
    assert (done.shop.now, changed_rows(done.result)) == (3, [("X", 1, "A", 0, 3)])
    with pytest.raises(ihs.InputError, match="began at 0"):
        moved(done.shop, done.result, ("Z", 1), "C", 9)


def test_moves_in_a_row_keep_a_real_plan_feasible(real_plan):
    rng, result, made = random.Random(1), real_plan, 0
    for _ in range(60):
        task = rng.choice(result.schedule.tasks)
        machine = rng.choice(list(REAL.operation(*task.key)))
        try:
            after = moved(
                REAL, result, task.key, machine, task.start + rng.randint(-300, 900), True
            ).result
        except ihs.InputError:
            continue
        assert (
            ihs.check(REAL, after.schedule) == []
            and after.schedule.by_key[task.key].machine == machine
        )
        assert all(
            t.start >= result.schedule.by_key[t.key].start
            for t in after.schedule
            if t.key != task.key
        )
        result, made = after, made + 1
    assert made > 30


def test_an_edit_keeps_the_plan_where_it_fits(plan):
    x, y, z = SHOP.jobs
    assert changed_rows(mended(SHOP, plan, replace(SHOP, jobs=[x, replace(y, due=20), z]))) == []
    longer = replace(y, operations=[{"A": 4}, {"B": 2}])
    assert changed_rows(mended(SHOP, plan, replace(SHOP, jobs=[x, longer, z]))) == [
        ("Y", 1, "A", 4, 8),
        ("Y", 2, "B", 8, 10),
    ]
    inserted = replace(y, operations=[y.operations[0], {"C": 1}, y.operations[1]])
    assert changed_rows(
        mended(SHOP, plan, replace(SHOP, jobs=[x, inserted, replace(z, name="W")]))
    ) == [
        ("W", 1, "C", 0, 2),
        ("Y", 2, "C", 6, 7),
        ("Y", 3, "B", 7, 9),
    ]


def test_what_is_left_of_an_order_is_cancelled(plan):
    cancel, down = kinds.RemoveJob("X"), kinds.MachineDown("A", 2, 3)
    shop = apply_scenario(SHOP, plan.schedule, kinds.Scenario(now=2, changes=[cancel])).instance
    assert (len(shop.job("X").operations), shop.job("X").due) == (1, None)
    rest = ihs.solve(shop, iterations=5).schedule
    in_a_row = apply_scenario(shop, rest, kinds.Scenario(now=2, changes=[down])).instance
    at_once = apply_scenario(SHOP, plan.schedule, kinds.Scenario(now=2, changes=[cancel, down]))
    assert in_a_row == at_once.instance and "X" not in in_a_row.job_by_name
    gone = kinds.Scenario(now=2, changes=[cancel, kinds.SetTime("X", 2, "A", 1)])
    with pytest.raises(ihs.InputError, match="has no operation 2"):
        apply_scenario(SHOP, plan.schedule, gone)


def test_a_refusal_uses_the_planners_words(real_plan):
    scenario = kinds.Scenario(changes=[kinds.PinOperation("4701", 1, "Drill")])
    with pytest.raises(
        ihs.InputError, match=r"Change 1 \(4701, \w+.* \(step 1\), is pinned to Drill\)"
    ):
        apply_scenario(REAL, real_plan.schedule, scenario)


def test_remedies_for_a_late_order():
    shop = ihs.Instance(
        machines=["Mill"],
        clock=ihs.Clock("2027-01-04", "hour"),
        shifts=[ihs.Shift("08:00", "16:00")],
        jobs=[ihs.Job("A", [{"Mill": 5}], due=20), ihs.Job("B", [{"Mill": 5}], due=22)],
    )
    late = result_of(shop, [("A", 1, "Mill", 8, 13), ("B", 1, "Mill", 13, 34)])
    *_, found = try_remedies(shop, late, "B", seconds=0.1)
    effects = {
        tried.scenario.changes[0].kind: effect_of(shop, tried, "B") for tried in found.answers
    }
    harmless = "B is on time. No other order is harmed."
    assert effects == {
        "overtime": harmless,
        "copy_machine": harmless,
        "weight": "B is on time. Newly late: A.",
    }
    assert found.answers[-1].scenario.changes[0].kind == "weight"


def test_the_earliest_promise_uses_the_others_margins_and_no_more():
    shop = ihs.Instance(
        machines=["M"], jobs=[ihs.Job("A", [{"M": 4}], due=5), ihs.Job("B", [{"M": 4}], due=20)]
    )
    before = result_of(shop, [("A", 1, "M", 0, 4), ("B", 1, "M", 4, 8)])
    *_, found = promise(shop, before, ihs.Job("New", [{"M": 3}]), seconds=0.8)
    assert finishes(shop, found.result.schedule) == {"A": 4, "New": 7, "B": 11}
    assert found.instance.job("New").due == 7


def test_a_promise_harms_no_order_of_a_real_shop(real_plan):
    *_, found = promise(REAL, real_plan, replace(REAL.jobs[0], name="New"), seconds=1)
    was, now = finishes(REAL, real_plan.schedule), finishes(found.instance, found.result.schedule)
    assert all(now[job.name] <= max(job.due, was[job.name]) for job in REAL.jobs)
    assert "New" not in late_jobs(found.instance, found.result.schedule)
    assert ihs.check(found.instance, found.result.schedule) == []
