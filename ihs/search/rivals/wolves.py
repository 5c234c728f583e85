"""Discrete grey wolf optimisation.

A wolf closes in on one of the three leaders by crossover. The coefficient a falls from 2 to 0 over
the run, and while a draw of |A| from 0 to a exceeds 1 the wolf follows a random packmate instead.
"""

from ihs.jit import kernel
from ihs.model.arrays import Shop, signed
from ihs.search.chance import Rng, below
from ihs.search.memory import State, close_turn, spare_row
from ihs.search.rivals.variation import challenge, copy, cross, disturb

LEADERS = 3
MUTATION_RATE = 0.5


@kernel
def search(shop: Shop, state: State, rng: Rng, first: int, last: int, target: int) -> int:
    settings = state.settings
    for number in range(first, last):
        wolf, trial = number % settings.hms, spare_row(state, number)
        a = 2 * (1 - number % settings.budget / settings.budget)
        among = settings.hms if a * rng.random() > 1 else min(LEADERS, settings.hms)
        copy(shop, state, trial, wolf)
        cross(shop, state, rng, trial, signed(state.memory.ranking[below(rng, among)]), 0.5)
        if rng.random() < MUTATION_RATE:
            disturb(shop, state, rng, trial)
        challenge(shop, state, trial, wolf)
        if close_turn(state, number, target):
            return number + 1
    return last
