"""Simulated annealing on the graph, in calls of a few moves so that it can be paused."""

import math

from ihs.jit import jitable, kernel
from ihs.model.arrays import Shop, signed
from ihs.model.real.costs import cost_of_finishes
from ihs.search.chance import Rng
from ihs.search.hybrid.graph import build, move
from ihs.search.hybrid.real.chain import Chain, keep_as_best, restore, retime, take_finishes
from ihs.search.hybrid.real.proposals import propose, trace_path
from ihs.search.hybrid.tabu import Standing

#: A job's mean weight times these is what the makespan and the mean finish add to the energy.
_MAKESPAN_PULL, _FINISH_PULL = 0.02, 0.01
#: A path serves so many trials. One that is taken counts three times.
_PATH_USES = 4
#: A rise of more temperatures than this is never taken, which spares a random draw.
_HOPELESS = 12


@jitable
def _energy(shop: Shop, chain: Chain, missed: int) -> float:
    """The cost, smoothed so that it shows the way.

    Where late jobs are counted, one adds up to `late_span` more the later it is: the search then
    works on the jobs that it may yet save.
    """
    aim, span = shop.real.aim, chain.heat[0]["late_span"]
    total = weights = finishes = 0.0
    makespan = 0
    for job in range(shop.jobs):
        makespan = max(makespan, chain.finish[job])
        overdue = float(max(0, chain.finish[job] - aim.due[job]))
        if aim.counts_late:
            overdue = span * (0.5 * (overdue > 0) + overdue / (overdue + span)) + 0.02 * overdue
        total += aim.weight[job] * overdue
        weights += aim.weight[job]
        finishes += chain.finish[job]
    pull = _MAKESPAN_PULL * makespan + _FINISH_PULL * finishes / shop.jobs
    return float(total + max(weights / shop.jobs, 1.0) * pull + 4 * (weights + 1) * missed)


@jitable
def _try_move(shop: Shop, chain: Chain, op: int, option: int, after: int) -> int:
    """Make a move, and return how many ends it changed."""
    graph, following = chain.graph, chain.graph.tails.machine_link
    left_behind = following[op]
    first = move(shop, graph, op, option, after)[0]
    chain.stale[op] = chain.stale[left_behind] = chain.stale[following[op]] = 1
    return retime(shop, chain, first)


@jitable
def _note(shop: Shop, chain: Chain, missed: int, best_cost: int) -> int:
    cost = cost_of_finishes(shop.real.aim, chain.finish, missed)
    if cost < best_cost:
        keep_as_best(shop, chain)
    return min(cost, best_cost)


@kernel
def anneal(
    shop: Shop, chain: Chain, rng: Rng, standing: Standing, count: int, step: float, target: int
) -> tuple[int, int, bool]:
    """Try up to `count` moves, each `step` of the whole way.

    Returns the moves so far, the best cost, and whether the annealing has ended.
    """
    graph, heat, clock, best_cost = chain.graph, chain.heat[0], standing.moves, standing.cost
    if clock == 0:
        build(shop, graph)
        for op in range(shop.operations):
            chain.stale[op], graph.heads.reach[op] = 1, -1
        retime(shop, chain, 0)
        missed = take_finishes(shop, chain)
        heat["energy"], best_cost = (
            _energy(shop, chain, missed),
            _note(shop, chain, missed, best_cost),
        )
    pause, cooling = clock + count, math.exp(min(step, 1.0) * heat["cooling"])
    while clock < pause and heat["progress"] < 1 and best_cost > target:
        clock += 1
        heat["progress"] += step
        heat["temperature"] *= cooling
        if heat["path_uses"] <= 0:
            heat["path_length"], heat["path_uses"] = trace_path(shop, chain, rng), _PATH_USES
        heat["path_uses"] -= 1
        op, option, after = propose(shop, chain, rng, int(heat["path_length"]))
        old_option, old_after = graph.option[op], signed(graph.heads.machine_link[op])
        if option == old_option and after == old_after:
            continue
        changed = _try_move(shop, chain, op, option, after)
        missed = take_finishes(shop, chain)
        energy = _energy(shop, chain, missed)
        rise = energy - heat["energy"] + chain.toll[option] - chain.toll[old_option]
        rise /= heat["temperature"]
        if rise <= 0 or (rise < _HOPELESS and rng.random() < math.exp(-rise)):
            heat["energy"], best_cost = energy, _note(shop, chain, missed, best_cost)
            heat["path_uses"] -= 2
        else:
            restore(chain, changed)
            move(shop, graph, op, old_option, old_after)
    return clock, best_cost, heat["progress"] >= 1 or best_cost <= target
