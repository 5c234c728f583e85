"""Step 3 of the paper: intelligent mutation, which balances the machines' loads."""

from ihs.jit import jitable
from ihs.model.arrays import Ids, Shop
from ihs.search.board import Board
from ihs.search.chance import Rng, below
from ihs.search.memory import State
from ihs.search.start import option_count


@jitable
def mutate(shop: Shop, state: State, rng: Rng, mss: Ids) -> None:
    """Move a random operation off the busiest machine, to the one whose load would then be least.

    Only moves that leave that load below the busiest machine's count. The board must hold this MSS,
    and is kept up to date.
    """
    board, movable = state.board, state.scratch.tally
    busiest, count = busiest_machine(shop, board), 0
    for op in range(shop.operations):
        movable[count] = op
        count += 1 if (board.machine[op] == busiest) & (option_count(shop, op) > 1) else 0
    relieve(shop, state, rng, mss, count, board.load[busiest])


@jitable
def busiest_machine(shop: Shop, board: Board) -> int:
    busiest = 0
    for machine in range(shop.machines):
        if board.load[machine] > board.load[busiest]:
            busiest = machine
    return busiest


@jitable
def relieve(shop: Shop, state: State, rng: Rng, mss: Ids, count: int, peak: int) -> None:
    """Move one of the first operations of the tally to another machine that stays below a peak."""
    board, movable = state.board, state.scratch.tally
    for untried in range(count, 0, -1):
        pick = below(rng, untried)
        op, movable[pick] = movable[pick], movable[untried - 1]
        chosen, least = -1, peak
        for option in range(shop.first_option[op], shop.first_option[op + 1]):
            load = board.load[shop.machine[option]] + shop.time[option]
            if load < least and shop.machine[option] != board.machine[op]:
                chosen, least = option, load
        if chosen >= 0:
            mss[op] = chosen - shop.first_option[op]
            board.load[board.machine[op]] -= board.time[op]
            board.machine[op], board.time[op] = shop.machine[chosen], shop.time[chosen]
            board.load[shop.machine[chosen]] = least
            return
