"""The loop of the improved harmony search, steps 2 to 5 of the paper."""

from ihs.jit import jitable, kernel
from ihs.model.arrays import Shop
from ihs.search.chance import Rng
from ihs.search.decoding import assign, decode
from ihs.search.improvise import Origins, improvise_mss, improvise_oss
from ihs.search.memory import State, close_turn, index_positions, spare_row
from ihs.search.mutation import mutate


@jitable
def improvise(
    shop: Shop, state: State, rng: Rng, row: int, notes: Origins | None, jobs: Origins | None
) -> None:
    """Write a new harmony into a spare row of the memory."""
    improvise_mss(shop, state, rng, state.memory.mss[row], notes)
    improvise_oss(shop, state, rng, state.memory.oss[row], jobs)


@jitable
def mutate_and_rate(shop: Shop, state: State, rng: Rng, row: int) -> None:
    """Perhaps mutate a new harmony, and decode it for as long as it can still enter the memory."""
    settings, memory, board, scratch = state
    assign(shop, memory.mss[row], board)
    if rng.random() < settings.pim:
        mutate(shop, state, rng, memory.mss[row])
    worst = memory.cost[memory.ranking[settings.hms - 1]]
    memory.cost[row] = decode(shop, memory.oss[row], board, worst)
    if memory.cost[row] <= worst:
        index_positions(shop, memory, scratch, row)


@kernel
def harmony_search(shop: Shop, state: State, rng: Rng, first: int, last: int, target: int) -> int:
    """Make the run's new harmonies from number `first` up to `last`, or until `target` is met.

    Returns the number reached. A call may end within an iteration, so that even the largest shop
    can be stopped at once.
    """
    for number in range(first, last):
        row = spare_row(state, number)
        improvise(shop, state, rng, row, None, None)
        mutate_and_rate(shop, state, rng, row)
        if close_turn(state, number, target):
            return number + 1
    return last
