"""Partial schedules, many at once, and which of them are beaten by others."""

from typing import Any, NamedTuple

import numpy as np

from ihs.model.arrays import Floats, Ints

#: A state is compared with so many of the best of its kind, and as many just ahead of it.
_RIVALS = 6


class States(NamedTuple):
    """A row each. Operations are placed in the order of their starts."""

    following: Ints  # by job: its next operation
    choices: Ints  # the options that the rest must use, in the code of `Steps`
    ready: Ints  # by job, and no earlier than the last start. It is 0 once the job is done.
    free: Ints  # by machine
    before: Ints  # by machine: its last option
    value: Floats  # of the goal, for the jobs that are done
    #: The step that led here: the row that it came from, and what it placed.
    parent: Ints
    option: Ints
    start: Ints

    def only(self, rows: Any) -> "States":
        return States(*(column[rows] for column in self))


def undominated(states: States, option_kind: Ints) -> States:
    """Drop most states that another equals or beats in everything."""
    kind = np.hstack([states.following, states.choices[:, None], option_kind[states.before]])
    times = np.hstack([states.ready, states.free, states.value[:, None]])
    key = kind @ np.random.default_rng(0).integers(2**62, size=kind.shape[1])  # only for sorting
    order = np.lexsort((times.sum(axis=1), key))
    for _ in range(2):
        own_kind, own_times, places = kind[order], times[order], np.arange(len(order))
        is_first = np.append(True, (own_kind[1:] != own_kind[:-1]).any(axis=1))[: len(order)]
        first = np.maximum.accumulate(np.where(is_first, places, 0))
        is_kept = np.ones(len(order), dtype=bool)
        for step in range(_RIVALS):
            for rival in (first + step, places - step - 1):
                own = np.flatnonzero(is_kept & (rival >= first) & (rival < places))
                is_kept[own] = (own_times[rival[own]] > own_times[own]).any(axis=1)
        order = order[is_kept]
    return states.only(order)
