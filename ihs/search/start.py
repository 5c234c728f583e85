"""Step 1 of the paper: fill the memory."""

from ihs.jit import jitable, kernel
from ihs.model.arrays import NEVER, Ids, Shop
from ihs.search.chance import Rng, below, shuffle
from ihs.search.decoding import Board, assign, decode
from ihs.search.memory import Scratch, State, index_positions, rank


@jitable
def option_count(shop: Shop, op: int) -> int:
    return int(shop.first_option[op + 1] - shop.first_option[op])


@jitable
def select_at_random(shop: Shop, rng: Rng, mss: Ids) -> None:
    for op in range(shop.operations):
        mss[op] = below(rng, option_count(shop, op))


@jitable
def select_globally(shop: Shop, board: Board, scratch: Scratch, rng: Rng, mss: Ids) -> None:
    """Least flexible operations first, give each the machine whose load would then be least."""
    order, tie_begins = scratch.operations, 0
    for place in range(1, shop.operations + 1):
        if place == shop.operations or (
            option_count(shop, order[place]) != option_count(shop, order[tie_begins])
        ):
            shuffle(rng, order, tie_begins, place)
            tie_begins = place

    for machine in range(shop.machines + 1):
        board.load[machine] = 0
    for op in order:
        chosen, least = 0, NEVER
        for option in range(shop.first_option[op], shop.first_option[op + 1]):
            load = board.load[shop.machine[option]] + shop.time[option]
            if load < least:
                chosen, least = option, load
        mss[op] = chosen - shop.first_option[op]
        if shop.machine[chosen] < shop.machines:
            board.load[shop.machine[chosen]] = least


@jitable
def start_harmony(shop: Shop, state: State, rng: Rng, row: int) -> None:
    """Make one of the first harmonies, and rank it among those before it."""
    settings, memory, board, scratch = state
    mss, oss = memory.mss[row], memory.oss[row]
    if settings.mixed_start:
        select_globally(shop, board, scratch, rng, mss)
    else:
        select_at_random(shop, rng, mss)
    for op in range(shop.operations):
        oss[op] = shop.job[op]
    shuffle(rng, oss, 0, shop.operations)
    assign(shop, mss, board)
    memory.cost[row] = decode(shop, oss, board, NEVER)
    index_positions(shop, memory, scratch, row)
    rank(memory, row)


@kernel
def fill_memory(shop: Shop, state: State, rng: Rng, first: int, last: int) -> None:
    """Make the memory's rows from `first` up to `last`."""
    for row in range(first, last):
        start_harmony(shop, state, rng, row)
