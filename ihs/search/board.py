"""The decoder's working space."""

from typing import NamedTuple

import numpy as np

from ihs.model.arrays import Ids, Ints, Shop, ids, offsets, zeros


class Board(NamedTuple):
    """It is reused for every harmony."""

    machine: Ids  # by operation
    time: Ints
    start: Ints
    work_left: Ints  # by operation: its own time and that of the rest of its job
    next_operation: Ids  # by job
    job_ready: Ints
    load: Ints  # by machine
    free_from: Ints  # the end of the machine's last work or closed period
    first_gap: Ints
    last_gap: Ints  # the machine's idle gaps are first_gap + 1 to last_gap, in order of time
    gap_from: Ints
    gap_to: Ints
    gap_behind: Ints  # in a real shop: the option of the work that ends where the gap begins


def new_board(shop: Shop) -> Board:
    lanes = shop.machines + 1
    # Each operation or closed period makes at most one gap. The first of each machine is a stopper.
    first_gap = offsets(np.bincount(shop.machine, minlength=lanes) + np.diff(shop.first_closed) + 2)
    return Board(
        machine=ids(shop.operations),
        time=zeros(shop.operations),
        start=zeros(shop.operations),
        work_left=zeros(shop.operations),
        next_operation=ids(shop.jobs),
        job_ready=zeros(shop.jobs),
        load=zeros(lanes),
        free_from=zeros(lanes),
        first_gap=first_gap,
        last_gap=zeros(lanes),
        gap_from=zeros(first_gap[-1]),
        gap_to=zeros(first_gap[-1]),
        gap_behind=zeros(first_gap[-1] * shop.is_real),
    )
