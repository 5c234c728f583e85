import numpy as np
import pytest
from hypothesis import given, settings

import ihs
from benchmarks.random_shops import real_shop
from ihs.jit import COMPILED
from ihs.model.arrays import NEVER, Flattened, Plan
from ihs.model.bounds import bound_of
from ihs.model.generate import random_shop
from ihs.search.hybrid import engine
from ihs.search.hybrid.compose import Composer
from ihs.search.hybrid.elite import Elite, Member
from ihs.search.hybrid.graph import build, new_graph
from ihs.search.hybrid.improver import TabuSearch
from ihs.search.hybrid.moves import Rules, critical_path
from ihs.search.hybrid.paths import retime, start_of
from ihs.search.hybrid.tabu import begin_walk, choose_move, move, new_walk
from tests.shops import SEEDS, optimum, shops

pytestmark = pytest.mark.kernels

FULL_RUN = ihs.Params(stop_at_bound=False)


@given(shops() | SEEDS.map(lambda seed: real_shop(seed, 16)), SEEDS)
def test_moves_make_no_cycle_and_leave_heads_and_tails_as_if_fresh(instance, seed):
    flat, rng = Flattened(instance), np.random.default_rng(seed)
    shop, count = flat.shop, flat.shop.operations
    walk, fresh = new_walk(shop), new_graph(shop)
    graph, plan = walk.graph, Composer(shop, bound_of(shop)).afresh(rng, 0).plan
    begin_walk(walk, plan, np.zeros(len(shop.time)))
    build(shop, graph)
    retime(shop, graph, 0, count - 1)
    for _ in range(15):
        # Random bans make it take all sorts of moves, and not only good ones.
        for marks in walk.tabu:
            marks[:] = rng.integers(3, size=len(marks))
        length = critical_path(shop, graph, rng, walk.path)
        chosen = choose_move(shop, walk, Rules(1, 0), rng, length)
        if chosen.op < 0:
            break
        cost = retime(shop, graph, *move(shop, graph, chosen.op, chosen.option, chosen.after))

        assert sorted(graph.order) == list(range(count))
        for links in (graph.heads.job_link, graph.heads.machine_link):
            assert all(
                links[op] == count or graph.rank[links[op]] < graph.rank[op] for op in range(count)
            )
        fresh.option[:], fresh.order[:] = graph.option, graph.order
        build(shop, fresh)
        assert retime(shop, fresh, 0, count - 1) == cost
        assert list(graph.load) == list(fresh.load)
        assert list(graph.heads.reach) == list(fresh.heads.reach)
        assert list(graph.tails.reach) == list(fresh.tails.reach)
        schedule = flat.schedule(
            Plan(graph.option[:count], np.array([start_of(shop, graph, op) for op in range(count)]))
        )
        assert ihs.check(instance, schedule) == []
        assert schedule.makespan == flat.time(cost)


@given(shops(jobs=3, operations=3), SEEDS)
def test_small_shops_reach_their_optimum(shop, seed):
    assert ihs.solve(shop, "hybrid", iterations=60, seed=seed).makespan == optimum(shop)


@given(shops(), SEEDS)
def test_it_never_returns_a_worse_schedule_than_it_starts_from(shop, seed):
    start = ihs.solve(shop, params=ihs.Params(hms=5, nhm=5), iterations=10, seed=seed).schedule
    assert ihs.solve(shop, "hybrid", time_limit=1e-6, start=start).makespan <= start.makespan


@settings(max_examples=5)
@given(SEEDS)
def test_the_number_of_threads_does_not_change_the_run(seed):
    shop = random_shop(*((10, 5, 6) if COMPILED else (4, 3, 3)), flexibility=2, seed=seed)
    runs = [ihs.solve(shop, "hybrid", FULL_RUN, iterations=30, threads=n) for n in (1, 2, 5)]
    assert len({(run.schedule, run.evaluations) for run in runs}) == 1


def test_of_two_twins_the_worse_leaves_the_memory_until_the_run_ends():
    def survivors(progress):
        elite = Elite(2)
        for number, (cost, links) in enumerate([(1, [0] * 9), (NEVER, [1] * 9), (2, [0] * 9)]):
            elite.admit(
                Member(number, cost, None, 1.0, np.array(links) + np.eye(9)[number]), progress
            )
        return [member.number for member in elite.members]

    assert (survivors(0.0), survivors(1.0)) == ([0, 1], [0, 2])


def test_a_stale_search_spares_every_second_walk_the_toll(monkeypatch):
    tolled, begin = [], TabuSearch.begin

    def spy(self, walk, draft, toll):
        tolled.append(bool(toll.any()))
        begin(self, walk, draft, toll)

    monkeypatch.setattr(TabuSearch, "begin", spy)
    monkeypatch.setattr(engine, "_STALE_AFTER", 20)
    params = ihs.Params(iterations=60, stop_at_bound=False)
    ihs.solve(random_shop(3, 3, 2, 2, seed=0), "hybrid", params, threads=1)
    assert tolled[:21] == [True] * 21
    assert tolled[40:60] == [True, False] * 10
