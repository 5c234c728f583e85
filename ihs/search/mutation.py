"""Step 3 of the paper: intelligent mutation, which balances the machines' loads."""

from ihs.jit import jitable
from ihs.model.arrays import Ids, Shop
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
    busiest = 0
    for machine in range(shop.machines):
        if board.load[machine] > board.load[busiest]:
            busiest = machine
    count = 0
    for op in range(shop.operations):
        movable[count] = op
        count += 1 if (board.machine[op] == busiest) & (option_count(shop, op) > 1) else 0

    for untried in range(count, 0, -1):
        pick = below(rng, untried)
        op, movable[pick] = movable[pick], movable[untried - 1]
        chosen, least = -1, board.load[busiest]
        for option in range(shop.first_option[op], shop.first_option[op + 1]):
            load = board.load[shop.machine[option]] + shop.time[option]
            if load < least:
                chosen, least = option, load
        if chosen >= 0:
            mss[op] = chosen - shop.first_option[op]
            board.load[busiest] -= board.time[op]
            board.machine[op], board.time[op] = shop.machine[chosen], shop.time[chosen]
            board.load[shop.machine[chosen]] = least
            return
