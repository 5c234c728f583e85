"""The operators that the rivals share. They work on rows of the memory."""

from ihs.jit import jitable
from ihs.model.arrays import NEVER, Shop
from ihs.search.chance import Rng, below
from ihs.search.decoding import assign, decode
from ihs.search.memory import State, rank
from ihs.search.start import option_count


@jitable
def copy(shop: Shop, state: State, row: int, source: int) -> None:
    mss, oss = state.memory.mss, state.memory.oss
    for index in range(shop.operations):
        mss[row, index], oss[row, index] = mss[source, index], oss[source, index]


@jitable
def cross(shop: Shop, state: State, rng: Rng, row: int, donor: int, share: float) -> None:
    """Take about `share` of a row from a donor.

    The MSS gets uniform crossover. The OSS gets POX: some jobs keep their places, and the others
    fill the remaining places in the donor's order.
    """
    mss, oss, is_taken = state.memory.mss, state.memory.oss, state.scratch.tally
    for op in range(shop.operations):
        mss[row, op] = mss[donor if rng.random() < share else row, op]
    for job in range(shop.jobs):
        is_taken[job] = rng.random() < share
    taken, count = state.scratch.column, 0
    for job in oss[donor]:
        taken[count] = job
        count += 1 if is_taken[job] else 0
    count = 0
    for position in range(shop.operations):
        if is_taken[oss[row, position]]:
            oss[row, position] = taken[count]
            count += 1


@jitable
def disturb(shop: Shop, state: State, rng: Rng, row: int) -> None:
    """Give one operation the faster of two random machines, and swap two notes of the OSS."""
    op = below(rng, shop.operations)
    first, count = shop.first_option[op], option_count(shop, op)
    one, other = below(rng, count), below(rng, count)
    state.memory.mss[row, op] = one if shop.time[first + one] <= shop.time[first + other] else other
    oss = state.memory.oss[row]
    here, there = below(rng, shop.operations), below(rng, shop.operations)
    oss[here], oss[there] = oss[there], oss[here]


@jitable
def rate(shop: Shop, state: State, row: int, rival: int) -> int:
    """A row's cost, or NEVER if it is worse than that of the row `rival`."""
    assign(shop, state.memory.mss[row], state.board)
    return decode(shop, state.memory.oss[row], state.board, state.memory.cost[rival])


@jitable
def challenge(shop: Shop, state: State, row: int, member: int) -> None:
    """Let a row take a member's place in the population if it is no worse."""
    memory = state.memory
    cost = rate(shop, state, row, member)
    if cost < NEVER and cost <= memory.cost[member]:
        copy(shop, state, member, row)
        memory.cost[member] = cost
        place = 0
        while memory.ranking[place] != member:
            place += 1
        rank(memory, place)
