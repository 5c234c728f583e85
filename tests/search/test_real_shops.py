from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import ihs
from benchmarks.enumeration import GOALS, Twin
from benchmarks.random_shops import real_shop
from benchmarks.real_shops import factory
from ihs import Instance, Job
from ihs.jit import COMPILED
from ihs.model.arrays import Flattened, plan_cost
from ihs.model.bounds import bound_of
from ihs.model.goals import finishes, worth
from ihs.model.real.costs import cost_from
from ihs.search.engine import Brief
from ihs.search.hybrid.graph import build, new_graph
from ihs.search.hybrid.paths import retime
from ihs.search.hybrid.real.compose import RuleComposer
from ihs.search.hybrid.real.improver import Annealing
from ihs.search.hybrid.tabu import Standing
from ihs.search.methods import METHODS
from ihs.search.run import Request, Search, checked
from tests.shops import SEARCHES, SEEDS, SMALL

pytestmark = pytest.mark.kernels

FEW = settings(max_examples=60 if COMPILED else 6)
ANY_GOAL = st.sampled_from(GOALS)
#: Each goal wants another order.
QUEUE = Instance(
    machines=["A"],
    jobs=[
        Job("Long", [{"A": 10}], due=10, weight=1.5),
        Job("Short", [{"A": 1}], due=9),
        Job("Other", [{"A": 2}], due=10),
    ],
)


@pytest.mark.parametrize("method", SEARCHES)
@pytest.mark.parametrize(
    ("goal", "value"),
    [("makespan", 13), ("tardiness", 4.5), ("late-jobs", 1.5), ("flow-time", 23.5)],
)
def test_every_method_pursues_every_goal(method, goal, value):
    result = ihs.solve(QUEUE, method, ihs.Params(hms=20, nhm=5), iterations=5, goal=goal)
    assert (result.goal, result.value, result.makespan, result.lower_bound) == (goal, value, 13, 13)
    assert result.curve[-1].best == value
    assert (result.status == "optimal") == (result.bound == value)


@FEW
@given(SEEDS, ANY_GOAL)
def test_no_plan_beats_the_enumeration_and_no_bound_passes_it(seed, goal):
    shop = real_shop(seed, 6)
    twin = Twin(shop)
    optima = twin.optima()
    flat = Flattened(shop, goal=goal)
    bounds = bound_of(flat.shop)
    least_makespan, bound = flat.time(bounds.value), flat.value(bounds.goal)
    assert bound <= optima[goal][0]
    assert least_makespan <= optima["makespan"][0]
    for method in METHODS:
        result = ihs.solve(shop, method, ihs.Params(hms=5, nhm=3), iterations=2, goal=goal)
        found = twin.worth(list(finishes(shop, result.schedule).values()), goal)
        assert worth(shop, result.schedule, goal) == found >= optima[goal]
        assert result.value == found[0]


@pytest.mark.skipif(not COMPILED, reason="It takes minutes without the JIT.")
def test_hybrid_finds_nearly_every_optimum():
    found = [
        worth(shop, ihs.solve(shop, "hybrid", iterations=30, goal=goal, threads=1).schedule, goal)
        == best
        for shop in (real_shop(seed, 7) for seed in range(40))
        for goal, best in Twin(shop).optima().items()
    ]
    assert sum(found) >= 0.97 * len(found)


@FEW
@given(SEEDS, st.sampled_from(GOALS[1:]))
def test_annealing_leaves_the_ends_as_if_fresh(seed, goal):
    flat, rng = Flattened(real_shop(seed, 20), goal=goal), np.random.default_rng(seed)
    shop, bound = flat.shop, bound_of(flat.shop)
    annealing = Annealing(Brief(shop, bound, ihs.Params(iterations=9, stop_at_bound=False), 0))
    chain, fresh, standing = annealing.new_walk(), new_graph(shop), Standing()
    draft = RuleComposer(shop, bound).afresh(rng, 3)
    assert draft.redrafting.cost == plan_cost(shop, flat.plan(checked(flat, draft.plan)))
    annealing.begin(chain, draft, np.zeros(len(shop.time)))
    for _ in range(10):
        standing = annealing.walk_on(chain, rng, standing, 7, np.inf)
        fresh.option[:], fresh.order[:] = chain.graph.option, chain.graph.order
        build(shop, fresh)
        retime(shop, fresh, 0, shop.operations - 1)
        assert list(fresh.heads.reach) == list(chain.graph.heads.reach)
    assert (
        plan_cost(shop, flat.plan(checked(flat, chain.best)))
        == standing.cost
        <= draft.redrafting.cost
    )


@pytest.mark.parametrize("goal", ["makespan", "tardiness"])
def test_neither_threads_nor_slices_change_a_counted_run(goal):
    shop = factory(48 if COMPILED else 16, weeks=1)
    request = Request(instance=shop, method="hybrid", params=ihs.Params(iterations=12), goal=goal)
    plans = [Search(request, *how).result().schedule for how in ((1, 10), (2, 1e-4))]
    assert plans[0] == plans[1]


def test_a_search_that_has_every_job_on_time_goes_on():
    shop = replace(SMALL, jobs=[replace(job, due=100) for job in SMALL.jobs])
    result = ihs.solve(shop, "hybrid", iterations=10, goal="tardiness")
    assert (result.value, result.status, result.makespan) == (0, "optimal", 6)


def test_an_improvement_is_never_worse():
    shop = factory(32, weeks=1)
    first = ihs.solve(shop, "hybrid", iterations=6, goal="tardiness")
    again = ihs.solve(shop, "hybrid", iterations=1, goal="tardiness", start=first, seed=5)
    assert again.value <= first.value


def test_huge_values_keep_their_order_and_their_value():
    jobs = [Job(f"J{n}", [{"A": 10**9 - n / 8}], due=n, weight=10**6 - n / 16) for n in range(1, 4)]
    shop = Instance(machines=["A"], jobs=jobs)
    aim = Flattened(shop, goal="late-jobs").shop.real.aim
    costs = [
        cost_from(aim, 2.0**late, 3.0**overdue, 5, 0) for late in (1, 25) for overdue in range(50)
    ]
    assert costs == sorted(set(costs))
    assert costs[-1] <= aim.worst < cost_from(aim, 0.0, 0.0, 1, 1) < 2**61
    result = ihs.solve(shop, iterations=2, params=ihs.Params(hms=9), goal="tardiness")
    assert result.bound <= result.value == worth(shop, result.schedule, "tardiness").value


def test_a_due_date_goal_needs_due_dates():
    with pytest.warns(ihs.InputWarning, match="'tardiness' needs due dates") as caught:
        result = ihs.solve(SMALL, iterations=2, goal="tardiness")
    assert (len(caught), result.goal, result.value) == (1, "makespan", 6)
    with pytest.raises(ihs.InputError, match="no goal 'soon'"):
        ihs.solve(SMALL, goal="soon")
