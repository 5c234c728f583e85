"""The longest paths of the graph: heads and tails, with waits, changeovers and calendars."""

import numpy as np

from ihs.jit import jitable, unless_real
from ihs.model.arrays import Shop, signed
from ihs.model.real.arrays import Real
from ihs.model.real.calendar import start_after, worked
from ihs.model.timing import (
    cost_of,
    earliest_start,
    fit,
    latest,
    latest_start,
    wait_after,
)
from ihs.search.hybrid.graph import Graph, Side


def _real_job_reach(shop: Shop, side: Side, op: int) -> int:
    neighbour = side.job_link[op]
    if side.forward:
        return int(max(side.reach[neighbour] + shop.real.wait[neighbour], shop.release[op]))
    return int(side.reach[neighbour] + shop.real.wait[op])


@unless_real(_real_job_reach)
def job_reach(shop: Shop, side: Side, op: int) -> int:
    """The longest path that arrives at an operation through its job."""
    reach: int = side.reach[side.job_link[op]]
    return max(reach, shop.release[op]) if shop.constrained and side.forward else reach


def _real_reach_through(
    shop: Shop, graph: Graph, forward: bool, op: int, in_job: int, neighbour: int, reach: int
) -> int:
    option, other, makespan = graph.option[op], graph.option[neighbour], graph.makespan[0]
    if forward:
        return fit(shop, op, option, in_job, other, reach)[1]
    return int(makespan - latest(shop, op, option, makespan - in_job, other, makespan - reach))


@unless_real(_real_reach_through)
def reach_through(
    shop: Shop, graph: Graph, forward: bool, op: int, in_job: int, neighbour: int, reach: int
) -> int:
    """Extend by an operation the paths that arrive in its job and from a machine neighbour."""
    time: int = graph.time[op]
    reach = max(reach, in_job)
    if not shop.constrained:
        return reach + time
    if forward:
        return earliest_start(shop, op, graph.machine[op], reach, time) + time
    makespan: int = graph.makespan[0]
    return makespan - latest_start(shop, op, graph.machine[op], makespan - reach, time)


def _real_across(real: Real, forward: bool, option: int, other: int, reach: int) -> int:
    before, after = (other, option) if forward else (option, other)
    return int(reach + real.changeover[real.row[before] + real.column[after]])


@unless_real(_real_across)
def across(real: Real, forward: bool, option: int, other: int, reach: int) -> int:
    """The path that arrives at an option from a machine neighbour's, with their changeover."""
    return reach


def _real_joined(
    real: Real, makespan: int, forward: bool, machine: int, near: int, far: int
) -> int:
    hours = real.calendars
    head, tail = (near, far) if forward else (far, near)
    early, late = worked(hours, machine, head), worked(hours, machine, max(0, makespan - tail))
    return int(makespan + early - late + max(0, tail - makespan))


@unless_real(_real_joined)
def joined(real: Real, makespan: int, forward: bool, machine: int, near: int, far: int) -> int:
    """The makespan that two paths give which meet on a machine, one from each side.

    What they gain or lose is counted in working time, so that a night is not taken for a gain.
    """
    return near + far


def _real_start_of(shop: Shop, graph: Graph, op: int) -> int:
    hours, machine = shop.real.calendars, signed(graph.machine[op])
    return start_after(
        hours, machine, worked(hours, machine, graph.heads.reach[op]) - graph.time[op]
    )


@unless_real(_real_start_of)
def start_of(shop: Shop, graph: Graph, op: int) -> int:
    return int(graph.heads.reach[op] - graph.time[op])


@jitable
def retime(shop: Shop, graph: Graph, first: int, last: int) -> int:
    """Update the heads from rank `first` on and the tails from `last` back. Return the cost."""
    heads, tails, order = graph.heads, graph.tails, graph.order
    low, high = graph.window[0], graph.window[1]
    for place in range(first, high):
        op = signed(order[np.uint16(place)])
        ready, before = job_reach(shop, heads, op), signed(heads.machine_link[op])
        heads.reach[op] = reach_through(shop, graph, True, op, ready, before, heads.reach[before])
    makespan = lateness = 0
    is_whole = high - low == shop.operations
    for job in range(shop.jobs * is_whole):
        final = shop.first_operation[job + 1] - 1
        makespan = max(makespan, heads.reach[final] + wait_after(shop, final))
    graph.makespan[0] = makespan
    if shop.constrained:
        last = shop.operations - 1  # closed periods tie every tail to the makespan
        for each in range(shop.operations):
            lateness += max(0, heads.reach[each] - graph.time[each] - shop.deadline[each])
    for place in range(last, low - 1, -1):
        op = signed(order[np.uint16(place)])
        rest, after = job_reach(shop, tails, op), signed(tails.machine_link[op])
        tails.reach[op] = reach_through(shop, graph, False, op, rest, after, tails.reach[after])
    if not is_whole:
        for place in range(low, high):
            op = order[np.uint16(place)]
            makespan = max(makespan, heads.reach[op] + tails.reach[op] - graph.time[op])
        graph.makespan[0] = makespan
    return cost_of(shop, makespan, lateness)
