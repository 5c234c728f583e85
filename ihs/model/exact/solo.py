"""The least that each set of operations costs on one machine, if no other machine delays them.

Where every job has one operation left, that is exact. Otherwise it is a lower bound.
"""

from typing import Any, NamedTuple

import numpy as np

from ihs.model.arrays import NEVER, Floats, Ints, ints, zeros
from ihs.model.bounds import plain_work
from ihs.model.exact.placing import Placing
from ihs.model.real.bounds import least_work


class Runs(NamedTuple):
    """Sequences of operations on one machine, a row each."""

    done: Ints  # a bit for each operation
    option: Ints  # the last
    start: Ints
    end: Ints
    value: Floats
    parent: Ints

    def only(self, rows: Any) -> "Runs":
        return Runs(*(column[rows] for column in self))


class Solo:
    def __init__(self, placing: Placing) -> None:
        self._placing, shop = placing, placing.shop
        self._job, self._is_open = ints(shop.job), shop.deadline == NEVER
        #: The operations that are free to move have the low bits.
        self.bit = 1 << np.argsort(np.argsort(~self._is_open, kind="stable"))
        self.everything = int(self.bit[self._is_open].sum())
        work = least_work(shop, may_compile=False)[0] if shop.is_real else plain_work(shop)
        self._head, self._tail, self._latest = work.head, work.tail, self._latest_ends(work.time)
        self._alone = self._cost_alone()
        #: What the jobs cost if none waits for another. A sum's runs count only what they add.
        self.least = float(placing.combine.reduce(self._alone))
        # A job's cost is split among its operations, so that it counts only once.
        size = (work.time + 1.0) * self._is_open
        self._part = size / np.maximum(1, np.bincount(self._job, size))[self._job]
        self._kind = np.unique(placing.kind, return_inverse=True)[1]
        ops = np.arange(shop.operations)
        #: By operation: the bits of itself and the rest of its job.
        self._from_here = ((self._job == self._job[:, None]) & (ops >= ops[:, None])) @ self.bit

    def _cost_alone(self) -> Floats:
        """By job, were it the only one."""
        placing, shop = self._placing, self._placing.shop
        options = np.arange(len(shop.time))
        _, end = placing.soonest(options, self._head[placing.op], zeros(len(options)))
        finish = np.minimum.reduceat(end, shop.first_option[:-1]) + placing.wait
        return placing.cost(np.arange(shop.jobs), finish[shop.first_operation[1:] - 1])

    def _latest_ends(self, time: Ints) -> Ints:
        """By operation: the last end that keeps its job's later pins."""
        shop = self._placing.shop
        latest, due = zeros(shop.operations), zeros(shop.jobs) + NEVER
        for op in reversed(range(shop.operations)):
            job = self._job[op]
            latest[op] = due[job] - self._placing.wait[op]
            due[job] = min(latest[op] - time[op], shop.deadline[op])
        return latest

    def options(self, machine: int) -> Ints:
        """Pinned work that needs no turn is left out, and so is a second option of no time."""
        placing = self._placing
        options = np.flatnonzero(placing.machine == machine)
        if machine < placing.shop.machines:
            return options
        options = options[self._is_open[placing.op[options]]]
        return ints(options[np.unique(placing.op[options], return_index=True)[1]])

    def runs(self, machine: int, below: int, most: int) -> list[Runs] | None:
        """By their length, the runs that no other beats. None if over `most` must be tried."""
        options, one = self.options(machine), zeros(1)
        layers = [Runs(one, one + len(self._placing.op), one, one, np.zeros(1), one)]
        while len(layers[-1].done):
            is_next = layers[-1].done[:, None] & self._from_here[self._placing.op[options]] == 0
            row, place = np.nonzero(is_next)
            if (most := most - len(row)) < 0:
                return None
            longer = self._longer(layers[-1], row, options[place], machine, below)
            layers.append(self._unbeaten(longer))
        return layers

    def _longer(self, runs: Runs, row: Ints, option: Ints, machine: int, below: int) -> Runs:
        placing, op = self._placing, self._placing.op[option]
        free = runs.end[row] * (machine < placing.shop.machines)
        start, end, is_kept = placing.placed(option, self._head[op], runs.option[row], free)
        cost = placing.cost(self._job[op], end + self._tail[op])
        if placing.shop.has_sum_goal:
            cost = np.floor(self._part[op] * np.maximum(0, cost - self._alone[self._job[op]]))
        done, value = runs.done[row] | self.bit[op], placing.combine(runs.value[row], cost)
        is_kept &= (end <= self._latest[op]) & (placing.combine(value, self.least) < below)
        for pin in self._pins(machine):
            is_kept &= (done & self.bit[pin] > 0) | (end <= placing.shop.deadline[pin])
        return Runs(done, option, start, end, value, row).only(np.flatnonzero(is_kept))

    def _pins(self, machine: int) -> Ints:
        ops = self._placing.op[self.options(machine)]
        return ints(ops[~self._is_open[ops]])

    def _unbeaten(self, runs: Runs) -> Runs:
        """Of runs with the same work and last family, a dearer one must end sooner."""
        kind = runs.done * len(self._kind) + self._kind[runs.option]
        order = np.lexsort((runs.end, runs.value, kind))
        group = np.cumsum(np.diff(kind[order], prepend=-1) > 0)
        # Each group's ends lie below those of the one before, so one running minimum serves all.
        end = np.unique(runs.end, return_inverse=True)[1][order] - group * len(order)
        return runs.only(order[np.diff(np.minimum.accumulate(end), prepend=NEVER) < 0])

    def costs(self, machine: int, layers: list[Runs]) -> Floats:
        """By set of open operations. A run counts once it has all the machine's pinned work."""
        costs, pins = np.full(self.everything + 1, np.inf), self.bit[self._pins(machine)].sum()
        for runs in layers:
            is_whole = runs.done & pins == pins
            np.minimum.at(costs, runs.done[is_whole] - pins, runs.value[is_whole])
        return costs

    def best_run(self, machine: int, layers: list[Runs], work: int) -> tuple[Ints, Ints]:
        """The operations and starts of the cheapest run of a set."""
        done = work + int(self.bit[self._pins(machine)].sum())
        length = done.bit_count()
        row = np.where(layers[length].done == done, layers[length].value, np.inf).argmin()
        ops, starts = zeros(2, length)
        for place, runs in enumerate(layers[length:0:-1]):
            ops[place], starts[place] = self._placing.op[runs.option[row]], runs.start[row]
            row = runs.parent[row]
        return ops, starts
