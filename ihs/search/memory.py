"""The harmony memory, and step 4 of the paper: keep the best HMS of HMS + NHM."""

from typing import NamedTuple

import numpy as np

from ihs.jit import jitable
from ihs.model.arrays import NEVER, Floats, Ids, Ints, Shop, ids, signed, zeros
from ihs.search.decoding import Board, new_board
from ihs.search.params import PAPER_HARMONIES, Params

#: The most iterations that one call of a kernel may report.
LOG_LENGTH = 4096


class Settings(NamedTuple):
    """Params as kernels take them, with the switches applied."""

    hms: int
    nhm: int
    hmcr: float
    par: float
    pim: float
    mixed_start: bool
    budget: int  # the harmonies planned, for methods that change their ways over a run


class Memory(NamedTuple):
    """Harmonies stay in their rows; only `ranking` moves. Its first HMS rows are the memory."""

    mss: Ids  # by row and operation
    oss: Ids  # by row and position
    position: Ids  # by row and operation: where its note stands in the OSS
    cost: Ints  # by row
    ranking: Ids  # rows, best first
    best_log: Ints  # by iteration, modulo LOG_LENGTH
    mean_log: Floats


class Scratch(NamedTuple):
    """The operators' working space."""

    jobs: Ids  # the jobs, in shuffled order
    operations: Ids  # the operations, fewest eligible machines first
    column: Ids  # by operation: a column of the transformation matrix
    tally: Ids  # by column, job or anything else that is counted


class State(NamedTuple):
    """All that a run of a population method works on."""

    settings: Settings
    memory: Memory
    board: Board
    scratch: Scratch


def new_state(shop: Shop, params: Params, spare_rows: int = 0) -> State:
    hms, nhm, length = params.hms, params.per_iteration, shop.operations
    rows = hms + nhm + spare_rows
    settings = Settings(
        hms=hms,
        nhm=nhm,
        hmcr=params.hmcr,
        par=params.par,
        pim=params.pim if params.mutation else 0.0,
        mixed_start=params.mixed_start,
        budget=nhm * params.iterations if params.iterations else PAPER_HARMONIES,
    )
    memory = Memory(
        mss=ids(rows, length),
        oss=ids(rows, length),
        position=ids(rows, length),
        cost=zeros(rows) + NEVER,
        ranking=np.arange(hms + nhm, dtype=np.uint16),
        best_log=zeros(LOG_LENGTH),
        mean_log=np.zeros(LOG_LENGTH),
    )
    scratch = Scratch(
        jobs=np.arange(shop.jobs, dtype=np.uint16),
        operations=np.argsort(np.diff(shop.first_option), kind="stable").astype(np.uint16),
        column=ids(length),
        tally=ids(length + 1),
    )
    return State(settings, memory, new_board(shop), scratch)


@jitable
def index_positions(shop: Shop, memory: Memory, scratch: Scratch, row: int) -> None:
    """Note where each operation stands in a harmony's OSS, for new harmonies to copy."""
    for job in range(shop.jobs):
        scratch.tally[job] = shop.first_operation[job]
    for position in range(shop.operations):
        job = memory.oss[row, position]
        memory.position[row, scratch.tally[job]] = position
        scratch.tally[job] += 1


@jitable
def rank(memory: Memory, place: int) -> None:
    """Move the harmony at this place of the ranking up, past all that are no better."""
    row = memory.ranking[place]
    while place > 0 and memory.cost[memory.ranking[place - 1]] >= memory.cost[row]:
        memory.ranking[place] = memory.ranking[place - 1]
        place -= 1
    memory.ranking[place] = row


@jitable
def update_memory(settings: Settings, memory: Memory, iteration: int) -> None:
    """Let each new harmony replace the worst if it is no worse, and log the iteration."""
    ranking, worst = memory.ranking, settings.hms - 1
    for place in range(settings.hms, settings.hms + settings.nhm):
        if memory.cost[ranking[place]] <= memory.cost[ranking[worst]]:
            ranking[place], ranking[worst] = ranking[worst], ranking[place]
            rank(memory, worst)
    total = 0.0
    for place in range(settings.hms):
        total += memory.cost[ranking[place]]
    memory.best_log[iteration % LOG_LENGTH] = memory.cost[ranking[0]]
    memory.mean_log[iteration % LOG_LENGTH] = total / settings.hms


@jitable
def spare_row(state: State, number: int) -> int:
    """The row for the run's new harmony of this number."""
    return signed(state.memory.ranking[state.settings.hms + number % state.settings.nhm])


@jitable
def close_turn(state: State, number: int, target: int) -> bool:
    """After an iteration's last harmony, update the memory. Say whether that met the target."""
    if (number + 1) % state.settings.nhm:
        return False
    update_memory(state.settings, state.memory, number // state.settings.nhm)
    return bool(state.memory.cost[state.memory.ranking[0]] <= target)
