"""Another reading of the paper: mutate critical operations, and adjust to the fastest machine."""

from ihs.jit import jitable, kernel
from ihs.model.arrays import NEVER, Ids, Shop
from ihs.search.chance import Rng
from ihs.search.decoding import Board, assign, decode
from ihs.search.harmony import improvise
from ihs.search.improvise import Origins
from ihs.search.memory import State, close_turn, index_positions, spare_row
from ihs.search.mutation import busiest_machine, relieve
from ihs.search.start import option_count


@jitable
def _adjust_to_fastest(shop: Shop, mss: Ids, notes: Origins) -> None:
    for op in range(shop.operations):
        if notes.adjusted[op]:
            first = fastest = shop.first_option[op]
            for option in range(first + 1, shop.first_option[op + 1]):
                fastest = option if shop.time[option] < shop.time[fastest] else fastest
            mss[op] = fastest - first


@jitable
def critical_choices(shop: Shop, board: Board, rng: Rng, found: Ids) -> int:
    """List those operations of a random critical path that have a choice, and count them."""
    count, op = 0, -1
    while True:
        cause, latest = -1, -1.0
        for other in range(shop.operations):
            is_before = op < 0 or (
                board.machine[other] == board.machine[op] and board.start[other] < board.start[op]
            )
            if is_before or (other == op - 1 and shop.job[other] == shop.job[op]):
                end = board.start[other] + board.time[other]
                drawn = end + 0.5 * rng.random() if end + 1 > latest else -1.0
                if drawn > latest:
                    cause, latest = other, drawn
        if cause < 0:
            return count
        op, found[count] = cause, cause
        count += option_count(shop, op) > 1


@kernel
def critical_search(shop: Shop, state: State, rng: Rng, first: int, last: int, target: int) -> int:
    """Like `harmony_search`. A harmony that is mutated is decoded twice."""
    settings, memory, board, scratch = state
    notes = Origins(board.start, board.work_left)  # the board is idle while a harmony is made
    for number in range(first, last):
        row = spare_row(state, number)
        mss, worst = memory.mss[row], memory.cost[memory.ranking[settings.hms - 1]]
        improvise(shop, state, rng, row, notes, None)
        _adjust_to_fastest(shop, mss, notes)
        assign(shop, mss, board)
        if rng.random() < settings.pim:
            decode(shop, memory.oss[row], board, NEVER)
            count = critical_choices(shop, board, rng, scratch.tally)
            relieve(shop, state, rng, mss, count, board.load[busiest_machine(shop, board)])
        memory.cost[row] = decode(shop, memory.oss[row], board, worst)
        if memory.cost[row] <= worst:
            index_positions(shop, memory, scratch, row)
        if close_turn(state, number, target):
            return number + 1
    return last
