"""A genetic algorithm: tournaments choose parents, and the best of old and young survive."""

from ihs.jit import jitable, kernel
from ihs.model.arrays import Shop, signed
from ihs.search.chance import Rng, below
from ihs.search.memory import State, close_turn, spare_row
from ihs.search.rivals.variation import copy, cross, disturb, rate

CROSSOVER_RATE = 0.8
MUTATION_RATE = 0.3


@jitable
def _tournament(state: State, rng: Rng) -> int:
    size = state.settings.hms
    return signed(state.memory.ranking[min(below(rng, size), below(rng, size))])


@kernel
def search(shop: Shop, state: State, rng: Rng, first: int, last: int, target: int) -> int:
    memory = state.memory
    for number in range(first, last):
        child = spare_row(state, number)
        copy(shop, state, child, _tournament(state, rng))
        is_crossed = rng.random() < CROSSOVER_RATE
        if is_crossed:
            cross(shop, state, rng, child, _tournament(state, rng), 0.5)
        if not is_crossed or rng.random() < MUTATION_RATE:
            disturb(shop, state, rng, child)
        worst = signed(memory.ranking[state.settings.hms - 1])
        memory.cost[child] = rate(shop, state, child, worst)
        if close_turn(state, number, target):
            return number + 1
    return last
