"""Tabu search on the graph, in calls of a few moves so that it can be paused."""

from typing import NamedTuple

import numpy as np

from ihs.jit import jitable, kernel
from ihs.model.arrays import NEVER, Floats, Ids, Plan, Shop, ids, signed, zeros
from ihs.search.chance import Rng
from ihs.search.hybrid.graph import Graph, build, move, new_graph
from ihs.search.hybrid.moves import (
    PAIR_SLOTS,
    Move,
    Rules,
    Tabu,
    best_shift,
    best_transfer,
    critical_path,
    pair_slot,
)
from ihs.search.hybrid.paths import retime, start_of

#: A move tires its operation by this share of the mean shortest time. That fades in steps.
_FATIGUE, _FADING, _FADING_STRIDE = 0.046, 0.87, 16


class Walk(NamedTuple):
    """One tabu search's working space."""

    graph: Graph
    tabu: Tabu
    path: Ids
    toll: Floats  # by option: added to a move's estimate, for the work that the option takes
    best: Plan
    strain: float  # the fatigue of one move


class Standing(NamedTuple):
    """How far a walk has come."""

    moves: int = 0
    cost: int = NEVER  # the best so far
    found_at: int = 0  # the move that gave it
    ended: bool = False


def new_walk(shop: Shop) -> Walk:
    count, options = shop.operations, len(shop.time)
    return Walk(
        graph=new_graph(shop),
        tabu=Tabu(zeros(count), zeros(count), zeros(options), zeros(PAIR_SLOTS), np.zeros(count)),
        path=ids(count),
        toll=np.zeros(options),
        best=Plan(zeros(count), zeros(count)),
        strain=_FATIGUE * float(np.minimum.reduceat(shop.time, shop.first_option[:-1]).mean()),
    )


def begin_walk(walk: Walk, plan: Plan, toll: Floats) -> None:
    walk.graph.option[:-1] = plan.option
    walk.graph.order[:] = np.argsort(plan.start, kind="stable")
    walk.toll[:] = toll
    for marks in walk.tabu:
        marks.fill(0)


@jitable
def choose_move(shop: Shop, walk: Walk, rules: Rules, rng: Rng, length: int) -> Move:
    """The best move of any operation on the path. Its `op` is -1 if there is no move at all."""
    graph, tabu, path = walk.graph, walk.tabu, walk.path
    heads, tails, free = graph.heads, graph.tails, shop.constrained
    best = Move(np.inf, -1, 0, 0)
    last = 0
    while last < length:
        # A block is a stretch of the path on one machine. The path runs backwards in time.
        first = last
        while first + 1 < length and heads.machine_link[path[first]] == path[first + 1]:
            first += 1
        # Only a new first or last operation shortens a block, and not at the path's own ends.
        # Releases and closed periods void both rules, so then every shift is free to be tried.
        new_first = first < length - 1 or free or graph.window[0] > 0
        new_last = last > 0 or free or graph.window[1] < shop.operations
        for place in range(last, first + 1):
            op = signed(path[place])
            if graph.machine[op] == shop.machines:
                continue
            best = best_transfer(shop, graph, tabu, rules, walk.toll, rng, op, best)
            anywhere = (place == first and new_first) or free
            if anywhere or new_last:
                best = best_shift(
                    shop, graph, heads, tabu, rules, rng, op, place - last, anywhere, best
                )
            anywhere = (place == last and new_last) or free
            if anywhere or new_first:
                best = best_shift(
                    shop, graph, tails, tabu, rules, rng, op, first - place, anywhere, best
                )
        last = first + 1
    return best


@jitable
def _forbid_undoing(shop: Shop, walk: Walk, chosen: Move, clock: int, spell: float) -> None:
    """Make a move's reverse tabu. `spell` is a random share of the critical path's length."""
    graph, tabu, op = walk.graph, walk.tabu, chosen.op
    tabu.transfer[op] = clock + 2 + int(0.34 * spell)
    tabu.shift[op] = clock + 3
    if chosen.option != graph.option[op]:
        tabu.option[graph.option[op]] = clock + int(0.87 * spell)
        return
    until = clock + 5 + int(0.11 * spell)
    here, there = graph.seat[op], graph.queue_start[graph.machine[op]]
    if chosen.after != shop.operations:
        there = graph.seat[chosen.after] + 1
    for seat in range(here + 1, there):
        tabu.pair[pair_slot(op, signed(graph.queue[seat]))] = until
    for seat in range(there, here):
        tabu.pair[pair_slot(signed(graph.queue[seat]), op)] = until


@jitable
def _tire(fatigue: Floats, op: int, clock: int, strain: float) -> None:
    """So that the same few operations do not make all the moves."""
    fatigue[op] += strain
    if clock % _FADING_STRIDE == 0:
        for each in range(len(fatigue)):
            # Fading for ever would end in subnormal numbers, which are slow.
            fatigue[each] = max(_FADING * fatigue[each], 1e-30)


@kernel
def walk_on(
    shop: Shop, walk: Walk, rng: Rng, standing: Standing, count: int, patience: int, target: int
) -> tuple[int, int, int, bool]:
    """Make up to `count` moves, and return the fields of the new Standing.

    The walk ends at `target`, or after `patience` moves of no gain.
    """
    graph = walk.graph
    clock, best_cost, found_at, _ = standing
    if clock == 0:
        build(shop, graph)
    low, high = graph.window[0], graph.window[1]
    first, last, pause = low, high - 1, clock + count
    # Keeping equal plans lets the best drift. In a large shop most moves tie, and a copy is dear.
    tie_stride = 1 + (high - low) // 512
    while True:
        cost = retime(shop, graph, first, last)
        if cost < best_cost or (cost == best_cost and clock % tie_stride == 0):
            found_at = clock if cost < best_cost else found_at
            best_cost = cost
            for place in range(low, high):
                op = graph.order[place]
                walk.best.option[op] = graph.option[op]
                walk.best.start[op] = start_of(shop, graph, op)
        ended = best_cost <= target or clock - found_at >= patience
        if ended or clock == pause:
            return clock, best_cost, found_at, ended
        clock += 1
        length = critical_path(shop, graph, rng, walk.path)
        chosen = choose_move(
            shop, walk, Rules(clock, min(best_cost, graph.makespan[0])), rng, length
        )
        if chosen.op < 0:
            return clock, best_cost, found_at, True
        _forbid_undoing(shop, walk, chosen, clock, rng.random() * length)
        _tire(walk.tabu.fatigue, chosen.op, clock, walk.strain)
        first, last = move(shop, graph, chosen.op, chosen.option, chosen.after)
