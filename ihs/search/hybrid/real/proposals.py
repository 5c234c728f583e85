"""Draw a move: an operation that holds up a job which costs, and another place for it."""

from ihs.jit import jitable
from ihs.model.arrays import Shop, signed
from ihs.search.chance import Rng, below
from ihs.search.hybrid.graph import Graph
from ihs.search.hybrid.paths import across, job_reach
from ihs.search.hybrid.real.chain import Chain

#: How often the path leads to the last job although others cost, since it breaks ties.
_MAKESPAN_SHARE = 0.03
#: How often any operation is drawn. Moving work that has slack makes room for later gains.
_UNAIMED_SHARE = 0.3
_TRANSFER_SHARE = 0.6
#: How often a transfer aims at the operation's present end, and not at its earliest start.
_KEEP_END_SHARE = 0.3
#: The chance that an operation passes one more.
_ONWARD = 0.4


@jitable
def _costly_end(shop: Shop, chain: Chain, rng: Rng) -> int:
    """An operation that misses its pin, or else the last of a job that costs or ends last."""
    aim, end, count = shop.real.aim, chain.graph.heads.reach, 0
    for op in chain.pinned:
        chain.path[count] = op
        count += end[op] - chain.graph.time[op] > shop.deadline[op]
    if count == 0 and rng.random() >= _MAKESPAN_SHARE:
        for job in range(shop.jobs):
            chain.path[count] = last = shop.first_operation[job + 1] - 1
            count += (end[last] + shop.real.wait[last] > aim.due[job]) & (aim.weight[job] > 0)
    if count > 0:
        return signed(chain.path[below(rng, count)])
    makespan = -1
    for job in range(shop.jobs):
        last = shop.first_operation[job + 1] - 1
        finish = end[last] + shop.real.wait[last]
        if finish >= makespan:
            count = count + 1 if finish == makespan else 1
            chain.path[count - 1], makespan = last, finish
    return signed(chain.path[below(rng, count)])


@jitable
def _waits_for_machine(shop: Shop, graph: Graph, op: int) -> bool:
    before = graph.heads.machine_link[op]
    free = across(
        shop.real, True, graph.option[op], graph.option[before], graph.heads.reach[before]
    )
    return free > job_reach(shop, graph.heads, op)


@jitable
def trace_path(shop: Shop, chain: Chain, rng: Rng) -> int:
    """Write those operations of a costly job's critical path that have a move, and count them."""
    graph, op, length = chain.graph, _costly_end(shop, chain, rng), 0
    while op != shop.operations:
        is_queued = _waits_for_machine(shop, graph, op)
        chain.path[length] = op
        length += is_queued | (shop.first_option[op + 1] - shop.first_option[op] > 1)
        if is_queued:
            op = signed(graph.heads.machine_link[op])
        elif job_reach(shop, graph.heads, op) > shop.release[op]:
            op = signed(graph.heads.job_link[op])
        else:
            break
    return length


@jitable
def _may_lead(shop: Shop, graph: Graph, first: int, second: int) -> bool:
    """Whether a path may lead from one operation to another, so that they cannot change order."""
    if first == shop.operations or second == shop.operations:
        return False
    end = graph.heads.reach
    return first == second or bool(
        graph.rank[first] < graph.rank[second] and end[first] + graph.time[second] <= end[second]
    )


@jitable
def _earlier(shop: Shop, graph: Graph, rng: Rng, op: int, after: int) -> int:
    """From behind `after`, pass one operation or more towards the front. Return whom to follow."""
    parent = signed(graph.heads.job_link[op])
    while after != shop.operations and not _may_lead(shop, graph, after, parent):
        after = signed(graph.heads.machine_link[after])
        if rng.random() >= _ONWARD:
            break
    return after


@jitable
def _later(shop: Shop, graph: Graph, rng: Rng, op: int, after: int, ahead: int) -> int:
    """From between `after` and `ahead`, pass one operation or more towards the back."""
    child = signed(graph.tails.job_link[op])
    while ahead != shop.operations and not _may_lead(shop, graph, child, ahead):
        after, ahead = ahead, signed(graph.tails.machine_link[ahead])
        if rng.random() >= _ONWARD:
            break
    return after


@jitable
def _transfer(shop: Shop, chain: Chain, rng: Rng, op: int) -> tuple[int, int]:
    """Another option, and a place near the first that the job is ready for."""
    graph, none = chain.graph, shop.operations
    first, count = shop.first_option[op], shop.first_option[op + 1] - shop.first_option[op]
    here = graph.option[op] - first
    option = first + (here + 1 + below(rng, count - 1)) % count
    rival = first + (here + 1 + below(rng, count - 1)) % count
    option = rival if shop.time[rival] < shop.time[option] else option  # the faster of two
    machine, ready = shop.machine[option], job_reach(shop, graph.heads, op)
    parent, end = graph.heads.job_link[op], graph.heads.reach
    if rng.random() < _KEEP_END_SHARE:
        ready = max(ready, end[op] - shop.time[option])
    low, high = graph.queue_start[machine], graph.queue_end[machine]
    while low < high:
        middle = (low + high) >> 1
        low, high = (middle + 1, high) if end[graph.queue[middle]] <= ready else (low, middle)
    after = signed(graph.queue[low - 1]) if low > graph.queue_start[machine] else none
    ahead = signed(graph.queue[low]) if low < graph.queue_end[machine] else none
    if _may_lead(shop, graph, signed(graph.tails.job_link[op]), after) or _may_lead(
        shop, graph, ahead, signed(parent)
    ):
        return graph.option[op], signed(graph.heads.machine_link[op])
    draw = rng.random()
    if draw < 0.4:
        after = _later(shop, graph, rng, op, after, ahead)
    elif draw < 0.55:
        after = _earlier(shop, graph, rng, op, after)
    return option, after


@jitable
def propose(shop: Shop, chain: Chain, rng: Rng, length: int) -> tuple[int, int, int]:
    """An operation, its new option and whom it then follows. That may be where it stands."""
    graph = chain.graph
    is_aimed = length > 0 and rng.random() >= _UNAIMED_SHARE
    op = signed(chain.path[below(rng, length)]) if is_aimed else below(rng, shop.operations)
    before = signed(graph.heads.machine_link[op])
    if graph.machine[op] == shop.machines:
        return op, graph.option[op], before
    is_flexible = shop.first_option[op + 1] - shop.first_option[op] > 1
    is_queued = not is_aimed or not is_flexible or _waits_for_machine(shop, graph, op)
    draw = rng.random()
    if is_queued and before != shop.operations and draw < 0.5:
        op, before = before, signed(graph.heads.machine_link[before])  # move what is in its way
        is_flexible = shop.first_option[op + 1] - shop.first_option[op] > 1
    if is_flexible and (not is_queued or rng.random() < _TRANSFER_SHARE):
        option, after = _transfer(shop, chain, rng, op)
        return op, option, after
    if draw < 0.5:
        ahead = signed(graph.tails.machine_link[op])
        return op, graph.option[op], _later(shop, graph, rng, op, before, ahead)
    return op, graph.option[op], _earlier(shop, graph, rng, op, before)
