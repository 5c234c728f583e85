"""Place an operation of a real shop in the earliest idle gap that it fits."""

from ihs.jit import jitable
from ihs.model.arrays import NEVER, Shop
from ihs.model.timing import earliest, has_room
from ihs.search.board import Board


@jitable
def open_gaps(shop: Shop, board: Board) -> None:
    """Clear a real shop's board. Its gaps ignore closed periods, and the last never ends."""
    for job in range(shop.jobs):
        board.next_operation[job], board.job_ready[job] = shop.first_operation[job], 0
    for machine in range(shop.machines):
        gap = board.last_gap[machine] = board.first_gap[machine] + 1
        board.gap_from[gap], board.gap_to[gap], board.gap_behind[gap] = 0, NEVER, len(shop.time)


@jitable
def find_gap(shop: Shop, board: Board, op: int, option: int, ready: int) -> tuple[int, int, int]:
    """The first gap with room for the work and a changeover on each side, and the start and end."""
    machine, time = shop.machine[option], shop.time[option]
    ready = max(ready, shop.release[op])
    if machine == shop.machines:
        return 0, ready, ready + time
    gap = last = board.last_gap[machine]
    while board.gap_to[gap - 1] >= ready + time:
        gap -= 1
    while True:
        free, until = board.gap_from[gap], board.gap_to[gap]
        if until - free >= time:
            start, end = earliest(shop, op, option, ready, board.gap_behind[gap], free)
            if gap == last or has_room(shop, option, end, board.gap_behind[gap + 1], until):
                return gap, start, end
        gap += 1


@jitable
def fill_gap(shop: Shop, board: Board, op: int, option: int, found: tuple[int, int, int]) -> None:
    gap, start, end = found
    machine, job = shop.machine[option], shop.job[op]
    board.start[op], board.job_ready[job] = start, end + shop.real.wait[op]
    board.next_operation[job] = op + 1
    if machine == shop.machines:
        return
    for later in range(board.last_gap[machine], gap - 1, -1):
        board.gap_from[later + 1], board.gap_to[later + 1] = (
            board.gap_from[later],
            board.gap_to[later],
        )
        board.gap_behind[later + 1] = board.gap_behind[later]
    board.last_gap[machine] += 1
    board.gap_to[gap], board.gap_from[gap + 1], board.gap_behind[gap + 1] = start, end, option
