"""A schedule as a graph: each operation follows one in its job and one on its machine.

The graph is kept with a topological order and with each operation's longest paths, so that a move
need only touch what it can reach. The number `shop.operations` stands for "no operation".
"""

from typing import NamedTuple

import numpy as np

from ihs.jit import jitable
from ihs.model.arrays import Ids, Ints, Shop, ids, ints, offsets, signed, zeros


class Side(NamedTuple):
    """The graph seen from its start (heads) or from its end (tails). Much code serves both."""

    forward: bool
    job_link: Ids  # the neighbour in the job that is nearer to this side
    machine_link: Ids
    reach: Ints  # the longest path from this side, through the operation's own time


class Graph(NamedTuple):
    heads: Side  # links lead to predecessors, and the reach is the operation's end
    tails: Side
    option: Ints  # by operation
    machine: Ids
    time: Ints
    order: Ids  # the operations in topological order
    rank: Ids  # by operation: its place in that order
    queue: Ids  # each machine's operations in sequence, from queue_start to queue_end
    queue_start: Ints
    queue_end: Ints
    load: Ints  # by machine
    seat: Ints  # by operation: its place in `queue`
    dragged: Ids  # by operation: 1 while it is being reordered
    buffer: Ids
    makespan: Ints  # one element
    window: Ints  # the ranks that may move, from and to. See windows.py.


def new_graph(shop: Shop) -> Graph:
    count = shop.operations
    before = np.arange(-1, count, dtype=np.int64)
    before[shop.first_operation] = count
    after = np.arange(1, count + 2)
    after[shop.first_operation[1:] - 1] = after[count] = count
    queue_start = offsets(np.bincount(shop.machine, minlength=shop.machines + 1))
    return Graph(
        heads=Side(True, before.astype(np.uint16), ids(count + 1), zeros(count + 1)),
        tails=Side(False, after.astype(np.uint16), ids(count + 1), zeros(count + 1)),
        option=zeros(count + 1) + len(shop.time),
        machine=ids(count),
        time=zeros(count + 1),
        order=ids(count),
        rank=ids(count + 1),
        queue=ids(len(shop.machine)),
        queue_start=queue_start,
        queue_end=queue_start.copy(),
        load=zeros(shop.machines + 1),
        seat=zeros(count),
        dragged=ids(count + 1),
        buffer=ids(count),
        makespan=zeros(1),
        window=ints([0, count]),
    )


@jitable
def build(shop: Shop, graph: Graph) -> None:
    """Make the links and queues from `option` and `order`."""
    for machine in range(shop.machines):
        graph.queue_end[machine], graph.load[machine] = graph.queue_start[machine], 0
    for place in range(shop.operations):
        op = graph.order[place]
        machine = shop.machine[graph.option[op]]
        graph.rank[op] = place
        graph.machine[op], graph.time[op] = machine, shop.time[graph.option[op]]
        graph.heads.machine_link[op] = graph.tails.machine_link[op] = shop.operations
        if machine < shop.machines:
            seat = graph.queue_end[machine]
            graph.queue[seat], graph.seat[op] = op, seat
            graph.queue_end[machine] = seat + 1
            graph.load[machine] += graph.time[op]
            if seat > graph.queue_start[machine]:
                graph.heads.machine_link[op] = graph.queue[seat - 1]
                graph.tails.machine_link[graph.queue[seat - 1]] = op


@jitable
def move(shop: Shop, graph: Graph, op: int, option: int, after: int) -> tuple[int, int]:
    """Put an operation on the option's machine, behind `after`. Return the ranks to retime."""
    none, previous, following = shop.operations, graph.heads.machine_link, graph.tails.machine_link
    machine = graph.machine[op]
    following[previous[op]], previous[following[op]] = following[op], previous[op]
    graph.queue_end[machine] -= 1
    graph.load[machine] -= graph.time[op]
    for seat in range(graph.seat[op], graph.queue_end[machine]):
        graph.queue[seat] = graph.queue[seat + 1]
        graph.seat[graph.queue[seat]] = seat

    machine = shop.machine[option]
    graph.option[op], graph.machine[op], graph.time[op] = option, machine, shop.time[option]
    new_seat = graph.queue_start[machine] if after == none else graph.seat[after] + 1
    before = signed(graph.queue[new_seat]) if new_seat < graph.queue_end[machine] else none
    for seat in range(graph.queue_end[machine], new_seat, -1):
        graph.queue[seat] = graph.queue[seat - 1]
        graph.seat[graph.queue[seat]] = seat
    graph.queue_end[machine] += 1
    graph.load[machine] += graph.time[op]
    graph.queue[new_seat], graph.seat[op] = op, new_seat
    previous[op], following[op] = after, before
    following[after] = previous[before] = op

    here = there = signed(graph.rank[op])
    if after != none and graph.rank[after] > here:
        there = signed(graph.rank[after])
    elif before != none and graph.rank[before] < here:
        there = signed(graph.rank[before])
    _drag(graph, graph.heads if there > here else graph.tails, here, there)
    return min(here, there), max(here, there)


@jitable
def _drag(graph: Graph, side: Side, here: int, there: int) -> None:
    """Mend the order: carry the operation at `here`, and all that depends on it, past `there`."""
    step = 1 if side.forward else -1
    free, carried = here, 0
    for place in range(here, there + step, step):
        op = graph.order[place]
        if place == here or graph.dragged[side.job_link[op]] | graph.dragged[side.machine_link[op]]:
            graph.dragged[op], graph.buffer[carried] = 1, op
            carried += 1
        else:
            graph.order[free], graph.rank[op] = op, free
            free += step
    for place in range(carried):
        op = graph.buffer[place]
        graph.order[free], graph.rank[op], graph.dragged[op] = op, free, 0
        free += step
