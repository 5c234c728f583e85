"""Discrete particle swarm optimisation.

Velocity has no meaning for sequences, so its three terms become operators: inertia is a random
change, and the pulls towards a particle's own best and the swarm's are crossovers. The memory holds
the particles' own bests, and its extra rows their positions.
"""

from ihs.jit import kernel
from ihs.model.arrays import Shop, signed
from ihs.search.chance import Rng
from ihs.search.memory import State, close_turn
from ihs.search.rivals.variation import challenge, copy, cross, disturb

FIRST_INERTIA, LAST_INERTIA = 0.9, 0.4
OWN_PULL = 0.8
SWARM_PULL = 0.2


@kernel
def search(shop: Shop, state: State, rng: Rng, first: int, last: int, target: int) -> int:
    settings = state.settings
    for number in range(first, last):
        own_best = number % settings.hms
        position = settings.hms + settings.nhm + own_best
        if number < settings.hms:
            copy(shop, state, position, own_best)
        if rng.random() < OWN_PULL:
            cross(shop, state, rng, position, own_best, 0.8)
        if rng.random() < SWARM_PULL:
            cross(shop, state, rng, position, signed(state.memory.ranking[0]), 0.2)
        progress = number % settings.budget / settings.budget
        if rng.random() < FIRST_INERTIA + (LAST_INERTIA - FIRST_INERTIA) * progress:
            disturb(shop, state, rng, position)
        challenge(shop, state, position, own_best)
        if close_turn(state, number, target):
            return number + 1
    return last
