"""The ways to split the work among the machines that can still end below a value."""

from functools import cache

import numpy as np

from ihs.model.arrays import Floats, Ints, Plan, ints, zeros
from ihs.model.exact.placing import Placing
from ihs.model.exact.solo import Runs, Solo

#: Sets of so many operations are joined in one step, which bounds the memory.
_AT_ONCE = 9
_MOST_RUNS, _MOST_SUBSETS = 1_000_000, 1_000_000


class Splits:
    """A way has a column for each machine in `runs`, with a bit for each of its operations."""

    def __init__(self, placing: Placing, solo: Solo, runs: dict[int, list[Runs]]) -> None:
        self._placing, self._solo, self._runs = placing, solo, runs
        self._costs = [solo.costs(machine, layers) for machine, layers in runs.items()]
        #: By machine and set: the least that it costs on the machines after that one.
        self._rest = [np.append(0, np.full(solo.everything, np.inf))]
        for costs in self._costs[:0:-1]:
            self._rest.insert(0, _joined(costs, self._rest[0], placing.combine))

    def ways(self, below: int, width: int | None = None) -> Ints | None:
        """All of them or the first few, the cheapest first. None if there are too many."""
        combine, layers, most = self._placing.combine, list(self._runs.values()), _MOST_SUBSETS
        work, value = zeros(1, 0), np.array([self._solo.least])
        for place, (costs, rest) in enumerate(zip(self._costs, self._rest, strict=True)):
            left = self._solo.everything - work.sum(axis=1)
            can_wait = _union(rest)
            optional = left & _union(costs) & can_wait
            if (most := most - (2 ** np.bitwise_count(optional).astype(int)).sum()) < 0:
                return None
            row, own = _subsets(optional)
            own |= left[row] & ~can_wait
            value = combine(value[row], costs[own])
            bound = combine(value, rest[left[row] - own])
            is_kept = bound < below
            # It is no use to swap the work of machines that are alike, so they take it in order.
            if layers[place] is layers[-1]:
                is_kept &= own >= left[row] - own
            elif place and layers[place] is layers[place - 1]:
                is_kept &= own <= work[row, -1]
            kept = np.flatnonzero(is_kept)
            kept = kept[np.argsort(bound[kept], kind="stable")[:width]]
            work = np.column_stack([work[row[kept]], own[kept]])
            value = value[kept]
        return work

    def options(self, work: Ints) -> Ints:
        """By way and operation."""
        placing = self._placing
        chosen = np.tile(placing.shop.first_option[:-1], (len(work), 1))
        for place, machine in enumerate(self._runs):
            for option in self._solo.options(machine):
                op = placing.op[option]
                chosen[work[:, place] & self._solo.bit[op] > 0, op] = option
        return chosen

    def plan(self, work: Ints) -> Plan:
        """Each machine's best run of one way. A job's operations may overlap in it."""
        start = self._placing.shop.deadline.copy()
        for (machine, layers), own in zip(self._runs.items(), work, strict=True):
            ops, starts = self._solo.best_run(machine, layers, int(own))
            start[ops] = starts
        return Plan(self.options(work[None])[0], start)


def splits_below(placing: Placing, below: int) -> Splits | None:
    """None if the machines have too many runs."""
    solo = Solo(placing)
    alike: dict[tuple[bytes, ...], list[int]] = {}
    for machine in sorted({*placing.machine.tolist(), placing.shop.machines}):
        alike.setdefault(placing.likeness(machine), []).append(machine)
    runs: dict[int, list[Runs]] = {}
    most = _MOST_RUNS
    for machines in sorted(alike.values(), key=len):
        if (layers := solo.runs(machines[0], below, most)) is None:
            return None
        runs |= dict.fromkeys(machines, layers)
        most -= sum(len(layer.done) for layer in layers)
    return Splits(placing, solo, runs)


def _union(costs: Floats) -> int:
    """The operations that are in any possible set."""
    return int(np.bitwise_or.reduce(np.flatnonzero(costs < np.inf)))


def _subsets(sets: Ints) -> tuple[Ints, Ints]:
    """Every subset of each, and the row of the set that it is from."""
    row, subset = np.arange(len(sets)), zeros(len(sets))
    for place in range(int(sets.max(initial=0)).bit_length()):
        has = np.flatnonzero(sets[row] >> place & 1)
        row, subset = np.append(row, row[has]), np.append(subset, subset[has] | 1 << place)
    return row, subset


@cache
def _halves(bits: int) -> tuple[Ints, Ints, Ints]:
    """Every way to cut each set in two, and where each set's ways begin."""
    whole, part = _subsets(np.arange(1 << bits))
    order = np.argsort(whole, kind="stable")
    return part[order], (whole - part)[order], ints(whole[order].searchsorted(range(1 << bits)))


def _joined(ours: Floats, theirs: Floats, combine: np.ufunc) -> Floats:
    """By set: the cheapest way to cut it between two tables of costs."""
    bits = len(ours).bit_length() - 1
    low = min(bits, _AT_ONCE)
    ours, theirs = ours.reshape(-1, 1 << low), theirs.reshape(-1, 1 << low)
    joined, (part, other, firsts) = np.full(ours.shape, np.inf), _halves(low)
    for our, their in zip(*_halves(bits - low)[:2], strict=True):
        if max(ours[our].min(), theirs[their].min()) < np.inf:
            least = np.minimum.reduceat(combine(ours[our][part], theirs[their][other]), firsts)
            joined[our | their] = np.minimum(joined[our | their], least)
    return joined.ravel()
