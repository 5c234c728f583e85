"""Biogeography-based optimisation, with linear rates of migration.

The worse a habitat ranks, the more of it is replaced by immigrants. The better it ranks, the more
often it is their source.
"""

from ihs.jit import kernel
from ihs.model.arrays import Shop, signed
from ihs.search.chance import Rng, below
from ihs.search.memory import State, close_turn, spare_row
from ihs.search.rivals.variation import challenge, copy, cross, disturb

GREATEST_IMMIGRATION = 0.8
MUTATION_RATE = 0.5


@kernel
def search(shop: Shop, state: State, rng: Rng, first: int, last: int, target: int) -> int:
    size, ranking = state.settings.hms, state.memory.ranking
    for number in range(first, last):
        place, trial = number % size, spare_row(state, number)
        habitat = signed(ranking[place])
        copy(shop, state, trial, habitat)
        # The lesser of two draws has a chance that falls linearly with rank.
        source = signed(ranking[min(below(rng, size), below(rng, size))])
        cross(shop, state, rng, trial, source, GREATEST_IMMIGRATION * (place + 1) / size)
        if rng.random() < MUTATION_RATE:
            disturb(shop, state, rng, trial)
        challenge(shop, state, trial, habitat)
        if close_turn(state, number, target):
            return number + 1
    return last
