"""Grow partial schedules by one operation, and bound what they can come to."""

from typing import Any

import numpy as np

from ihs.model.arrays import NEVER, Floats, Ints, Shop, ints, zeros
from ihs.model.exact.states import States
from ihs.model.real.calendar import work_by
from ihs.model.timing import earliest_of_many


class Steps:
    def __init__(self, shop: Shop) -> None:
        self._shop = self._relaxed = shop
        self._op = np.repeat(np.arange(shop.operations), np.diff(shop.first_option))
        self._job, self._machine = ints(shop.job[self._op]), ints(shop.machine)
        self._wait = shop.real.wait if shop.is_real else zeros(shop.operations)
        self.row = shop.real.row if shop.is_real else zeros(len(shop.time) + 1)
        self._changes_over = shop.is_real and bool(shop.real.changeover.any())
        if self._changes_over:
            # Pinned work takes its turn on its machine, so that other work may come just before it.
            real, none = shop.real, zeros(len(shop.closed_to)) - 1
            lanes = np.repeat(np.arange(shop.machines + 1), np.diff(shop.first_closed))
            self._machine[real.closed_option[real.closed_option >= 0]] = lanes[
                real.closed_option >= 0
            ]
            self._shop = shop._replace(real=real._replace(last_pin=none, next_pin=none))
            self._relaxed = shop._replace(
                real=self._shop.real._replace(changeover=0 * real.changeover)
            )

    def first(self) -> States:
        shop, lanes, one = self._shop, zeros(1, self._shop.machines + 1), zeros(1)
        following, before = shop.first_operation[None, :-1], lanes + len(shop.time)
        return States(following, zeros(1, shop.jobs), lanes, before, np.zeros(1), one, one, one)

    def grown(self, states: States) -> States:
        shop = self._shop
        row, option = np.nonzero(states.following[:, self._job] == self._op)
        op, job, machine = self._op[option], self._job[option], self._machine[option]
        before, free = states.before[row, machine], states.free[row, machine]
        start, end = earliest_of_many(shop, op, option, states.ready[row, job], before, free)
        is_kept = start <= shop.deadline[op]
        if self._changes_over:
            is_kept &= self._has_room(option, before, free, start)
        else:  # it is no use to start after other work could have ended
            soonest = zeros(len(states.value)) + NEVER
            np.minimum.at(soonest, row, np.maximum(end, start + 1))
            is_kept &= start < soonest[row]
        row, option, op, job, machine, start, end = (
            column[is_kept] for column in (row, option, op, job, machine, start, end)
        )
        following, ready, free, before, value, *_ = states.only(row)
        each, finish = np.arange(len(row)), end + self._wait[op]
        following[each, job] += 1
        ready[each, job], free[each, machine], before[each, machine] = finish, end, option
        free[:, -1], before[:, -1] = 0, len(shop.time)
        is_open = following < shop.first_operation[1:]
        ready = np.maximum(ready, start[:, None]) * is_open
        if not self._changes_over:
            free = np.maximum(free, start[:, None])
        value = np.where(is_open[each, job], value, self._with(value, job, finish))
        return States(following, ready, free, before, value, row, option, start)

    def _has_room(self, option: Ints, before: Ints, free: Ints, start: Ints) -> Any:
        """For the changeover to pinned work. That between two pins is taken for granted."""
        real, machine = self._shop.real, self._machine[option]
        is_pin = np.append(self._machine != self._shop.machine, False)
        needed = real.changeover[real.row[before] + real.column[option]]
        had, has = work_by(real.calendars, machine, np.stack([free, start]))
        return ~is_pin[option] | is_pin[before] | (had + needed <= has)

    def _with(self, value: Floats, job: Ints | int, finish: Ints) -> Floats:
        if not self._shop.has_sum_goal:
            return np.maximum(value, finish)
        aim = self._shop.real.aim
        overdue = np.maximum(0, finish - aim.due[job])
        total: Floats = value + aim.weight[job] * (overdue > 0 if aim.counts_late else overdue)
        return total

    def bounds(self, states: States) -> Floats:
        """The least value that each can come to: each job goes on as if it were the only one."""
        shop, value = self._relaxed, states.value.copy()
        for job in range(shop.jobs):
            ready, last = states.ready[:, job].copy(), shop.first_operation[job + 1]
            for op in range(shop.first_operation[job], last):
                rows = np.flatnonzero(states.following[:, job] <= op)
                options = np.arange(shop.first_option[op], shop.first_option[op + 1])
                row, option = np.repeat(rows, len(options)), np.tile(options, len(rows))
                free = states.free[row, shop.machine[option]]
                none = zeros(len(row)) + len(shop.time)
                start, end = earliest_of_many(
                    shop, self._op[option], option, ready[row], none, free
                )
                value[row[start > shop.deadline[op]]] = np.inf
                ready[rows] = end.reshape(-1, len(options)).min(axis=1) + self._wait[op]
            is_open = states.following[:, job] < last
            value = np.where(is_open, self._with(value, job, ready), value)
        return value if shop.has_sum_goal else np.maximum(value, self._load_bounds(states))

    def _load_bounds(self, states: States) -> Floats:
        """The machines must do what is left together, and each what only it can do."""
        shop, firsts = self._shop, self._shop.first_option[:-1]
        times = np.minimum.reduceat(shop.time * (shop.machine < shop.machines), firsts)
        left = (states.following[:, shop.job] <= np.arange(shop.operations)) * times.astype(float)
        is_sole = np.diff(shop.first_option) == 1
        own = left @ ((shop.machine[firsts, None] == np.arange(shop.machines)) & is_sole[:, None])
        free = states.free[:, :-1]
        together = np.ceil((free.sum(axis=1) + left.sum(axis=1)) / shop.machines)
        bounds: Floats = np.maximum(together, (free + own).max(axis=1)) * left.any(axis=1)
        return bounds
