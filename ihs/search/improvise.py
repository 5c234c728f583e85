"""Step 2 of the paper: improvise the two sections of a new harmony from the memory.

Each operator can note in `origins` what it did. Given None, that code is not even compiled.
"""

from typing import NamedTuple

from ihs.jit import jitable
from ihs.model.arrays import Ids, Ints, Shop
from ihs.search.chance import Rng, below, shuffle
from ihs.search.memory import State
from ihs.search.start import option_count

#: The source of a note that was drawn at random.
CHANCE = -1


class Origins(NamedTuple):
    """Where each note of an MSS, or each job's row of the matrix, came from."""

    source: Ints  # a place in the memory's ranking, or CHANCE
    adjusted: Ints  # 0, or 1 for a redrawn note, or the shift of a row


@jitable
def improvise_mss(shop: Shop, state: State, rng: Rng, mss: Ids, origins: Origins | None) -> None:
    """Copy each note from a harmony drawn afresh, and now and then redraw it."""
    settings, memory = state.settings, state.memory
    to_place = settings.hms / settings.hmcr if settings.hmcr > 0 else 0.0
    for op in range(shop.operations):
        # One draw decides all three: whether to copy, from which harmony, and whether to adjust.
        draw = rng.random()
        place, adjusted = CHANCE, False
        if draw < settings.hmcr:
            place = min(int(draw * to_place), settings.hms - 1)
            adjusted = draw * to_place - place < settings.par
        if place == CHANCE or adjusted:
            mss[op] = below(rng, option_count(shop, op))
        else:
            mss[op] = memory.mss[memory.ranking[place], op]
        if origins is not None:
            origins.source[op], origins.adjusted[op] = place, adjusted


@jitable
def improvise_oss(shop: Shop, state: State, rng: Rng, oss: Ids, origins: Origins | None) -> None:
    """Fill the transformation matrix, a row a job, and read it."""
    settings, memory, _, scratch = state
    last_column = shop.operations - 1
    shuffle(rng, scratch.jobs, 0, shop.jobs)
    for job in scratch.jobs:
        first, last = shop.first_operation[job], shop.first_operation[job + 1]
        place, shift = CHANCE, 0
        if rng.random() < settings.hmcr:
            place = below(rng, settings.hms)
            if rng.random() < settings.par:
                shift = 2 * below(rng, 2) - 1
            positions = memory.position[memory.ranking[place]]
            for op in range(first, last):
                scratch.column[op] = min(max(int(positions[op]) + shift, 0), last_column)
        else:
            for op in range(first, last):
                scratch.column[op] = below(rng, shop.operations)
        if origins is not None:
            origins.source[job], origins.adjusted[job] = place, shift
    _read_matrix(shop, state, oss)


@jitable
def _read_matrix(shop: Shop, state: State, oss: Ids) -> None:
    """Read column by column, rows in shuffled order. This is a counting sort: no matrix is kept."""
    jobs, _, column, tally = state.scratch
    for index in range(shop.operations + 1):
        tally[index] = 0
    for op in range(shop.operations):
        tally[column[op] + 1] += 1
    total = 0
    for index in range(shop.operations):
        total += tally[index]
        tally[index] = total
    for job in jobs:
        for op in range(shop.first_operation[job], shop.first_operation[job + 1]):
            oss[tally[column[op]]] = job
            tally[column[op]] += 1
