"""Turn a harmony into an active schedule.

A harmony has two sections. The machine selection (MSS) gives each operation a position in its
eligible set. In the operation sequence (OSS) the k-th note of a job stands for its k-th operation.
"""

import numpy as np

from ihs.jit import as_python, jitable, kernel, unless_real
from ihs.model.arrays import NEVER, Floats, Ids, Ints, Plan, Shop, signed
from ihs.model.real.costs import cost_of_finishes
from ihs.model.timing import cost_of, earliest_start
from ihs.search.board import Board, new_board
from ihs.search.gaps import fill_gap, find_gap, open_gaps

__all__ = ["Board", "assign", "decode", "decode_by_turn", "evaluate", "new_board", "plan_of"]


@jitable
def assign(shop: Shop, mss: Ids, board: Board) -> None:
    """Read the MSS: put each operation's machine and time, and the loads, on the board."""
    for machine in range(shop.machines + 1):
        board.load[machine] = 0
    for op in range(shop.operations):
        option = shop.first_option[op] + mss[op]
        board.machine[op] = shop.machine[option]
        board.time[op] = shop.time[option]
        board.load[shop.machine[option]] += shop.time[option]


def _decode_real(shop: Shop, oss: Ids, board: Board, cutoff: int) -> int:
    open_gaps(shop, board)
    missed = 0
    for job in oss:
        op = signed(board.next_operation[job])
        option = shop.first_option[op]
        while shop.machine[option] != board.machine[op]:
            option += 1
        fill_gap(shop, board, op, option, find_gap(shop, board, op, option, board.job_ready[job]))
        missed += max(0, board.start[op] - shop.deadline[op])
        if board.job_ready[job] > cutoff:
            return NEVER
    return cost_of_finishes(shop.real.aim, board.job_ready, missed)


@unless_real(_decode_real)
def decode(shop: Shop, oss: Ids, board: Board, cutoff: int) -> int:
    """Read the OSS after `assign`: place each operation in the earliest gap that it fits.

    Returns the cost, or NEVER as soon as the cost is sure to exceed `cutoff`.
    """
    for machine in range(shop.machines):
        if board.load[machine] > cutoff:
            return NEVER
    _clear(shop, board)
    makespan = lateness = 0
    for job in oss:
        op = board.next_operation[job]
        board.next_operation[job] = op + 1
        machine, time, start = board.machine[op], board.time[op], board.job_ready[job]
        if shop.constrained:
            start = earliest_start(shop, op, machine, start, time)
            lateness += max(0, start - shop.deadline[op])
        if machine < shop.machines:
            start = _occupy(board, machine, start, time)
        if start + board.work_left[op] > cutoff:
            return NEVER
        board.start[op] = start
        board.job_ready[job] = start + time
        makespan = max(makespan, start + time)
    return cost_of(shop, makespan, lateness)


@jitable
def _clear(shop: Shop, board: Board) -> None:
    for job in range(shop.jobs):
        board.next_operation[job] = shop.first_operation[job]
        board.job_ready[job] = work_left = 0
        for op in range(shop.first_operation[job + 1] - 1, shop.first_operation[job] - 1, -1):
            work_left += board.time[op]
            board.work_left[op] = work_left
    for machine in range(shop.machines):
        gap, free_from = board.first_gap[machine], 0
        for period in range(shop.first_closed[machine], shop.first_closed[machine + 1]):
            gap += 1
            board.gap_from[gap], board.gap_to[gap] = free_from, shop.closed_from[period]
            free_from = shop.closed_to[period]
        board.last_gap[machine], board.free_from[machine] = gap, free_from


@jitable
def _occupy(board: Board, machine: int, ready: int, time: int) -> int:
    """Take the machine's earliest idle period of this length from `ready` on; return its start."""
    last = board.last_gap[machine]
    # Most gaps end too early to matter, so search from the back and keep the earliest that fits.
    gap, found = last, 0
    while board.gap_to[gap] >= ready + time:
        if board.gap_to[gap] - board.gap_from[gap] >= time:
            found = gap
        gap -= 1

    if found == 0:
        free_from = board.free_from[machine]
        start: int = max(ready, free_from)
        board.gap_from[last + 1], board.gap_to[last + 1] = free_from, start
        board.last_gap[machine] = last + (start > free_from)
        board.free_from[machine] = start + time
        return start

    start = max(ready, board.gap_from[found])
    if start > board.gap_from[found]:  # idle time is left in front: split the gap
        for gap in range(last, found - 1, -1):
            board.gap_from[gap + 1], board.gap_to[gap + 1] = board.gap_from[gap], board.gap_to[gap]
        board.last_gap[machine] = last + 1
        board.gap_to[found] = start
        found += 1
    board.gap_from[found] = start + time
    return start


@kernel
def evaluate(shop: Shop, mss: Ids, oss: Ids, board: Board) -> int:
    """Decode a whole harmony and return its cost."""
    assign(shop, mss, board)
    return decode(shop, oss, board, NEVER)


def plan_of(shop: Shop, mss: Ids, oss: Ids, board: Board, may_compile: bool = True) -> Plan:
    (evaluate if may_compile else as_python(evaluate))(shop, mss, oss, board)
    return Plan(shop.first_option[:-1] + mss, board.start.copy())


def decode_by_turn(shop: Shop, option: Ints, turn: Ints | Floats) -> tuple[int, Plan]:
    """The cost and the plan of these options, placed in the order of `turn`."""
    board, mss = new_board(shop), (option - shop.first_option[:-1]).astype(np.uint16)
    cost = evaluate(shop, mss, shop.job[np.argsort(turn, kind="stable")], board)
    return cost, Plan(option, board.start)
