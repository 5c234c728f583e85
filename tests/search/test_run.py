import threading
from dataclasses import replace
from itertools import pairwise

import pytest
from hypothesis import given

import ihs
from ihs import InputError, Instance, Job, Params
from ihs.model.arrays import Flattened
from ihs.model.instance import Pin
from ihs.search.run import Request, Search, checked
from tests.shops import SEARCHES, SEEDS, SMALL, SMALL_PLAN, shops

PLANT = ihs.read("gearbox-plant")
every_method = pytest.mark.parametrize("method", [*SEARCHES, "atc"])


def test_the_defaults_are_the_papers_settings():
    paper = Request(instance=SMALL).params
    assert paper == Params(hms=100, hmcr=0.97, par=0.01, pim=0.8, nhm=50, iterations=10_000)
    basic = Request(instance=SMALL, method="hs").params
    assert (basic.iterations, basic.per_iteration) == (500_000, 1)
    assert not basic.mixed_start and not basic.mutation
    assert Request(instance=SMALL, method="hybrid").time_limit == 5
    assert Request(instance=SMALL, time_limit=1).params.iterations is None


def test_each_switch_changes_the_run_and_all_three_give_basic_harmony_search():
    def run(method="ihs", **switches):
        return ihs.solve(PLANT, method, Params(hms=10, nhm=5, **switches), iterations=60).schedule

    off = {"mixed_start": False, "many_harmonies": False, "mutation": False}
    assert len({run(), *(run(**{name: False}) for name in off)}) == 4
    assert run(**off) == run("hs")


@every_method
@given(shop=shops(), seed=SEEDS)
def test_every_method_keeps_every_constraint(method, shop, seed):
    result = ihs.solve(shop, method, Params(hms=4, nhm=4), iterations=3, seed=seed, threads=1)
    assert ihs.check(shop, result.schedule) == []
    assert (result.status == "optimal") == (result.makespan == result.lower_bound)


@pytest.mark.parametrize("method", SEARCHES)
def test_a_seed_and_a_count_fix_the_schedule_however_the_run_is_sliced(method):
    request = Request(instance=PLANT, method=method, params=Params(iterations=12), seed=7)
    *_, last = Search(request, slice_seconds=1e-4)
    assert last.schedule == ihs.solve(PLANT, method, iterations=12, seed=7).schedule
    assert last.schedule != ihs.solve(PLANT, method, iterations=12, seed=8).schedule


@pytest.mark.parametrize("method", ["ga", "pso", "bbo", "gwo"])
def test_rivals_have_the_same_start_and_budget_and_improve(method):
    ours, theirs = (ihs.solve(PLANT, name, iterations=200) for name in ("ihs", method))
    assert theirs.curve[0] == ours.curve[0]
    assert theirs.evaluations == ours.evaluations == 100 + 200 * 50
    assert theirs.makespan < theirs.curve[0].best


def test_a_run_ends_at_the_bound_unless_that_is_switched_off():
    early, full = (
        ihs.solve(SMALL, params=Params(stop_at_bound=b), iterations=50) for b in (True, False)
    )
    assert (early.status, early.makespan, early.lower_bound) == ("optimal", 6, 6)
    assert early.iterations < full.iterations == 50


@pytest.mark.parametrize("method", ["ihs", "hybrid"])
def test_a_time_limit_ends_a_run_and_the_curve_only_falls(method):
    result = ihs.solve(
        ihs.read("large-factory"), method, Params(stop_at_bound=False), time_limit=0.2
    )
    assert result.status != "stopped"
    assert result.curve[-1].best == result.makespan
    assert all(
        a.best >= b.best and a.evaluations < b.evaluations for a, b in pairwise(result.curve)
    )


@pytest.mark.parametrize("method", ["ihs", "hybrid"])
def test_a_stopped_run_takes_one_more_step_and_keeps_its_best(method):
    run = ihs.search(PLANT, method, Params(stop_at_bound=False), time_limit=1000)
    seen = next(run)
    run.stop()
    [last] = run
    assert (last.result.status, last.result.makespan) == ("stopped", seen.best)


def test_leaving_the_loop_leaves_nothing_running():
    before = set(threading.enumerate())
    for _ in ihs.search(PLANT, "hybrid", time_limit=1000, threads=3):
        break
    # The compiler's threads come and go, also for earlier tests of the dashboard.
    assert {thread.name for thread in set(threading.enumerate()) - before} <= {"ihs-apart"}


def test_decimal_times_add_up_exactly():
    shop = Instance(machines=["M"], jobs=[Job("a", [{"M": 0.1}, {"M": 0.2}, {"M": 999999.0001}])])
    assert [task.end for task in ihs.solve(shop).schedule] == [0.1, 0.3, 999999.3001]


@every_method
def test_a_pin_late_in_a_job_is_kept_or_said_to_clash(method):
    jobs = [Job(name, [{"A": 2}, {name: 1}]) for name in "xy"]
    shop = Instance(machines=["A", "x", "y"], jobs=jobs, pins=[Pin("y", 2, "y", 2)])
    assert ihs.solve(shop, method, iterations=5).schedule.by_key["y", 1].start == 0
    with pytest.raises(InputError, match="pins seem to clash"):
        ihs.solve(replace(shop, pins=[*shop.pins, Pin("x", 2, "x", 2)]), method, iterations=5)


def test_an_infeasible_plan_cannot_leave_the_solver():
    flat = Flattened(SMALL)
    plan = flat.plan(SMALL_PLAN)
    plan.start[:] = 0
    with pytest.raises(RuntimeError, match="infeasible"):
        checked(flat, plan)


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: Params(hms=0), "hms must be"),
        (lambda: Params(nhm=2.5), "nhm must be"),
        (lambda: Params(hmcr=float("nan")), "hmcr must be"),
        (lambda: Params(mutation="no"), "true or false"),
        (lambda: ihs.solve(SMALL, "magic"), "no method 'magic'"),
        (lambda: ihs.solve(SMALL, seed=-1), "The seed"),
        (lambda: ihs.solve(SMALL, time_limit=0), "above 0"),
        (lambda: ihs.solve(SMALL, threads=0), "threads"),
        (lambda: ihs.solve(SMALL, start=SMALL_PLAN), "Only the method 'hybrid'"),
        (lambda: ihs.solve(PLANT, "hybrid", start=SMALL_PLAN), "not feasible"),
    ],
)
def test_bad_settings_are_refused(call, words):
    with pytest.raises(InputError, match=words):
        call()
