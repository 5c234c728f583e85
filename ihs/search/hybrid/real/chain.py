"""A real shop's plan as a graph in which a move can be tried, rated and taken back."""

from typing import NamedTuple

import numpy as np

from ihs.jit import jitable
from ihs.model.arrays import NEVER, Floats, Ids, Ints, Plan, Shop, ids, zeros
from ihs.model.timing import fit
from ihs.model.vectors import Records
from ihs.search.hybrid.graph import Graph, new_graph
from ihs.search.hybrid.paths import job_reach, start_of

_HEAT = (
    "progress",  # from 0 to 1
    "temperature",
    "cooling",  # the logarithm of the last temperature over the first
    "energy",
    "late_span",  # see `_energy`
    "path_length",
    "path_uses",  # left before a new path is traced
)


class Chain(NamedTuple):
    """One annealing's working space. The heads of its graph hold each operation's end."""

    graph: Graph
    stale: Ids  # by operation: 1 if its end may have changed
    changed: Ids  # the operations whose end the last move changed
    old_end: Ints  # and what it was
    finish: Ints  # by job
    pinned: Ints  # the operations whose pinned start can be missed
    path: Ids
    toll: Floats  # by option: what its work adds to the energy
    heat: Records  # one row of _HEAT
    best: Plan


def new_chain(shop: Shop) -> Chain:
    count = shop.operations
    graph = new_graph(shop)
    is_pinned = np.append(shop.deadline < NEVER, True)
    return Chain(
        graph=graph,
        stale=ids(count + 1),
        changed=ids(count),
        old_end=zeros(count),
        finish=zeros(shop.jobs),
        pinned=np.flatnonzero(is_pinned & ~is_pinned[graph.heads.job_link]),
        path=ids(count),
        toll=np.zeros(len(shop.time)),
        heat=np.zeros(1, dtype=[(name, np.float64) for name in _HEAT]),
        best=Plan(zeros(count), zeros(count)),
    )


@jitable
def retime(shop: Shop, chain: Chain, first: int) -> int:
    """Update the stale ends from rank `first` on, and all that they bear on. Count the changed."""
    graph, stale, end = chain.graph, chain.stale, chain.graph.heads.reach
    count = 0
    if shop.real.is_simple:  # here it is quicker to time them all than to ask which need it
        for op in graph.order[first:]:
            ready = job_reach(shop, graph.heads, op)
            chain.changed[count], chain.old_end[count] = op, end[op]
            end[op] = max(ready, end[graph.heads.machine_link[op]]) + graph.time[op]
            count += 1
        return count
    for op in graph.order[first:]:
        if stale[op]:
            stale[op], before = 0, graph.heads.machine_link[op]
            ready = job_reach(shop, graph.heads, op)
            new = fit(shop, op, graph.option[op], ready, graph.option[before], end[before])[1]
            if new != end[op]:
                chain.changed[count], chain.old_end[count], end[op] = op, end[op], new
                stale[graph.tails.job_link[op]] = stale[graph.tails.machine_link[op]] = 1
                count += 1
    return count


@jitable
def restore(chain: Chain, count: int) -> None:
    for place in range(count):
        chain.graph.heads.reach[chain.changed[place]] = chain.old_end[place]


@jitable
def take_finishes(shop: Shop, chain: Chain) -> int:
    """Note each job's finish. Return the time by which pinned starts are missed."""
    end, missed = chain.graph.heads.reach, 0
    for job in range(shop.jobs):
        last = shop.first_operation[job + 1] - 1
        chain.finish[job] = end[last] + shop.real.wait[last]
    for op in chain.pinned:
        missed += end[op] - chain.graph.time[op] - shop.deadline[op]
    return missed


@jitable
def keep_as_best(shop: Shop, chain: Chain) -> None:
    for op in range(shop.operations):
        chain.best.option[op] = chain.graph.option[op]
        chain.best.start[op] = start_of(shop, chain.graph, op)
