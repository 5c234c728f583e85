"""A schedule that grows at its end, one operation at a time."""

import numpy as np

from ihs.model.arrays import NEVER, Ints, Plan, Shop, ints, zeros
from ihs.model.timing import earliest_of_many, wait_after


class Floor:
    def __init__(self, shop: Shop) -> None:
        self._shop = shop
        self.plan = Plan(zeros(shop.operations), zeros(shop.operations))
        self.misses_a_pin = False
        #: By option: its operation, and when it would start and end if it were placed now.
        self.operation = np.repeat(np.arange(shop.operations), np.diff(shop.first_option))
        self.start, self.end = zeros(len(shop.time)), zeros(len(shop.time))
        #: By job: when its next operation may begin.
        self.ready = shop.release[shop.first_operation[:-1]]
        #: The options of each job's next operation, in rising order.
        self.open = np.flatnonzero(np.isin(self.operation, shop.first_operation))
        self._job = shop.job[self.operation]
        self._before = zeros(shop.machines + 1) + len(shop.time)
        self._free = zeros(shop.machines + 1)
        self._retime(self.open)

    def offers(self) -> Ints:
        """For each job, the option that ends its next operation first."""
        job, end = self._job[self.open], self.end[self.open]
        least = zeros(self._shop.jobs) + NEVER
        np.minimum.at(least, job, end)
        fastest = self.open[end == least[job]]
        jobs, is_first = self._job[fastest], np.ones(len(fastest), dtype=bool)
        is_first[1:] = jobs[1:] != jobs[:-1]
        return ints(fastest[is_first])

    def place(self, option: int) -> None:
        shop = self._shop
        op, job, machine = int(self.operation[option]), self._job[option], shop.machine[option]
        self.plan.option[op], self.plan.start[op] = option, self.start[option]
        self.misses_a_pin |= bool(self.start[option] > shop.deadline[op])
        self.ready[job] = self.end[option] + wait_after(shop, op)
        if machine < shop.machines:
            self._before[machine], self._free[machine] = option, self.end[option]
        following = zeros(0)
        if op + 1 < shop.first_operation[job + 1]:
            following = np.arange(shop.first_option[op + 1], shop.first_option[op + 2])
        first, last = self.open.searchsorted(shop.first_option[op : op + 2])
        self.open = np.concatenate([self.open[:first], following, self.open[last:]])
        is_stale = (shop.machine[self.open] == machine) & (machine < shop.machines)
        is_stale[first : first + len(following)] = True
        self._retime(self.open[is_stale])

    def _retime(self, options: Ints) -> None:
        machine, ready = self._shop.machine[options], self.ready[self._job[options]]
        self.start[options], self.end[options] = earliest_of_many(
            self._shop,
            self.operation[options],
            options,
            ready,
            self._before[machine],
            self._free[machine],
        )
