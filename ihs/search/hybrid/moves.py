"""Rate the moves along a critical path from heads and tails, without making them."""

from typing import NamedTuple

from ihs.jit import jitable
from ihs.model.arrays import NEVER, Floats, Ids, Ints, Shop, signed
from ihs.model.timing import earliest, wait_after
from ihs.search.chance import Rng, below
from ihs.search.hybrid.graph import Graph, Side
from ihs.search.hybrid.paths import across, job_reach, joined, reach_through

#: An operation passes at most so many others in one move, which keeps a move's cost linear.
_FURTHEST_SHIFT = 24
#: The size of the hash table of tabu pairs. A collision only forbids a move for a short while.
PAIR_SLOTS = 2**13


class Tabu(NamedTuple):
    """Until which move something is forbidden, and what is only discouraged."""

    transfer: Ints  # by operation: moving it to another machine
    shift: Ints  # by operation: moving it on its machine
    option: Ints  # returning to it
    pair: Ints  # putting one operation before another, by `pair_slot`
    fatigue: Floats  # by operation: added to its moves' estimates, if it has moved of late


class Move(NamedTuple):
    """Put `op` on the machine of `option`, behind `after`."""

    score: float  # lower is better
    op: int
    option: int
    after: int


class Rules(NamedTuple):
    clock: int  # the number of this move
    aspiration: int  # a tabu move is allowed if its estimate is below this


#: Added to the score of a tabu move: it is made only where there is no other.
_LAST_RESORT = float(NEVER)


@jitable
def pair_slot(first: int, second: int) -> int:
    return (first * 1013 + second) % PAIR_SLOTS


@jitable
def critical_path(shop: Shop, graph: Graph, rng: Rng, path: Ids) -> int:
    """Write a random critical path, last operation first, and return its length.

    While a pinned start is missed, the path leads to such an operation instead. In a window it
    is the part that lies inside.
    """
    heads, none = graph.heads, shop.operations
    op, ties = none, 0
    if shop.constrained:
        for late in range(shop.operations):
            if heads.reach[late] - graph.time[late] > shop.deadline[late]:
                ties += 1
                op = late if below(rng, ties) == 0 else op
    low, high = graph.window[0], graph.window[1]
    while op == none and graph.window[1] - low < none:
        high -= 1
        inner = graph.order[high]
        if heads.reach[inner] + graph.tails.reach[inner] - graph.time[inner] == graph.makespan[0]:
            op = signed(inner)
    if op == none:
        for job in range(shop.jobs):
            final = shop.first_operation[job + 1] - 1
            if heads.reach[final] + wait_after(shop, final) == graph.makespan[0]:
                ties += 1
                op = final if below(rng, ties) == 0 else op
    length = 0
    while op != none and graph.rank[op] >= low:
        path[length] = op
        length += 1
        in_job, on_machine = heads.job_link[op], heads.machine_link[op]
        ready = job_reach(shop, heads, op)
        lead = ready - across(
            shop.real, True, graph.option[op], graph.option[on_machine], heads.reach[on_machine]
        )
        if lead >= 0 and ready <= shop.release[op]:
            break
        op = signed(in_job if lead > 0 or (lead == 0 and rng.random() < 0.5) else on_machine)
    return length


@jitable
def best_transfer(
    shop: Shop, graph: Graph, tabu: Tabu, rules: Rules, toll: Floats, rng: Rng, op: int, best: Move
) -> Move:
    """Try an operation on its other machines, at the places that Mastrolilli and Gambardella give.

    These lie after all that ends by the time the operation is ready, and before all whose tail is
    no longer than its own. None makes a cycle, and the best place is among them.
    """
    end, tail, queue, none = graph.heads.reach, graph.tails.reach, graph.queue, shop.operations
    real, makespan = shop.real, graph.makespan[0]
    ready, rest = job_reach(shop, graph.heads, op), job_reach(shop, graph.tails, op)
    for option in range(shop.first_option[op], shop.first_option[op + 1]):
        machine, time = shop.machine[option], shop.time[option]
        extra = toll[option] - toll[graph.option[op]] + tabu.fatigue[op]
        through = joined(real, makespan, True, machine, ready, rest)
        floor = max(through, graph.load[machine]) + time  # no place is rated below this
        if floor + extra > best.score or option == graph.option[op]:
            continue
        forbidden = max(tabu.transfer[op], tabu.option[option]) > rules.clock
        if forbidden and floor >= rules.aspiration and best.score < _LAST_RESORT:
            continue
        first, last = graph.queue_start[machine], graph.queue_end[machine]
        seat, span = first, last - first
        while span > 1:  # a binary search without branches
            half = span >> 1
            seat += half * (end[queue[seat + half - 1]] <= ready)
            span -= half
        if span > 0:
            seat += end[queue[seat]] <= ready
        after = signed(queue[seat - 1]) if seat > first else none
        least, least_after = NEVER, none
        while True:
            before = signed(queue[seat]) if seat < last else none
            done = max(ready, end[after]) + time
            if shop.constrained:
                done = earliest(shop, op, option, ready, graph.option[after], end[after])[1]
            onward = max(rest, across(real, False, option, graph.option[before], tail[before]))
            estimate = joined(real, makespan, True, machine, done, onward)
            if estimate < least:
                least, least_after = estimate, after
            if tail[before] <= rest:
                break
            after, seat = before, seat + 1
        if least + extra <= best.score:
            score = _score(rng, least + extra, forbidden and least >= rules.aspiration)
            if score < best.score:
                best = Move(score, op, option, least_after)
    return best


@jitable
def best_shift(
    shop: Shop,
    graph: Graph,
    side: Side,
    tabu: Tabu,
    rules: Rules,
    rng: Rng,
    op: int,
    room: int,
    anywhere: bool,
    best: Move,
) -> Move:
    """Try an operation behind each of the next `room` in its block, as seen from `side`.

    Unless `anywhere`, only the block's end counts. The estimate is that of Balas and Vazacopoulos,
    extended by one operation at a time.
    """
    if room > _FURTHEST_SHIFT and not anywhere:
        return best
    far = graph.tails if side.forward else graph.heads
    real, makespan = shop.real, graph.makespan[0]
    ready, rest = job_reach(shop, side, op), job_reach(shop, far, op)
    successor, machine = far.job_link[op], graph.machine[op]
    nearer = signed(side.machine_link[op])
    reach, longest, passed = side.reach[nearer], 0, op
    if not anywhere:
        # A block has no gaps, so its work is known without going through it.
        edge = graph.queue[graph.seat[op] + (room if side.forward else -room)]
        if reach + side.reach[edge] - side.reach[op] + graph.time[op] + rest > best.score:
            return best
    forbidden = tabu.shift[op] > rules.clock
    for distance in range(1, min(room, _FURTHEST_SHIFT) + 1):
        passed = signed(far.machine_link[passed])
        if successor != shop.operations and (
            passed == successor
            or (
                far.reach[passed] + graph.time[successor] <= far.reach[successor]
                and side.reach[successor] + graph.time[passed] <= side.reach[passed]
            )
        ):
            break  # a path may lead from the job's next operation to this one: a cycle
        in_job = job_reach(shop, side, passed)
        reach = reach_through(shop, graph, side.forward, passed, in_job, nearer, reach)
        nearer = passed
        onward = job_reach(shop, far, passed)
        longest = max(longest, joined(real, makespan, side.forward, machine, reach, onward))
        if longest > best.score or (
            not shop.constrained and reach + graph.time[op] + rest > best.score
        ):
            break
        slot = pair_slot(passed, op) if side.forward else pair_slot(op, passed)
        forbidden |= tabu.pair[slot] > rules.clock
        if anywhere or distance == room:
            own = reach_through(shop, graph, side.forward, op, ready, passed, reach)
            beyond = far.machine_link[passed]
            onward = across(
                real, far.forward, graph.option[op], graph.option[beyond], far.reach[beyond]
            )
            estimate = max(
                longest, joined(real, makespan, side.forward, machine, own, max(rest, onward))
            )
            rating = estimate + tabu.fatigue[op]
            if rating <= best.score:
                score = _score(rng, rating, forbidden and estimate >= rules.aspiration)
                if score < best.score:
                    after = passed if side.forward else signed(far.machine_link[passed])
                    best = Move(score, op, graph.option[op], after)
    return best


@jitable
def _score(rng: Rng, estimate: float, forbidden: bool) -> float:
    """Ties are broken at random, and so is the choice among tabu moves."""
    return _LAST_RESORT * (1 + rng.random()) if forbidden else estimate + 0.1 * rng.random()
