"""Grow partial schedules by one operation, and bound what they can come to."""

import numpy as np

from ihs.model.arrays import NEVER, Floats, Ints, ints, zeros
from ihs.model.exact.placing import Placing
from ihs.model.exact.states import States


class Steps:
    """`chosen` has rows of an option for each operation. Each schedule keeps to one, if given."""

    def __init__(self, placing: Placing, chosen: Ints | None = None) -> None:
        self._placing, self._shop = placing, placing.shop
        self._job, self._counts = ints(placing.shop.job), np.diff(placing.shop.first_option)
        # A state's choices are the digits of one number.
        self._digit = np.cumprod(np.append(1, self._counts[:-1]))
        self._is_free = chosen is None
        self._choices = (
            zeros(1) if chosen is None else (chosen - placing.shop.first_option[:-1]) @ self._digit
        )

    def first(self) -> States:
        shop, none = self._shop, 0 * self._choices
        ready, free = zeros(len(none), shop.jobs), zeros(len(none), shop.machines + 1)
        following, before = ready + shop.first_operation[:-1], free + len(shop.time)
        value = np.zeros(len(none))
        return States(following, self._choices, ready, free, before, value, none, none, none)

    def _options(self, choices: Ints, op: int) -> Ints:
        """What an operation may use, in a row for each state."""
        first, count = self._shop.first_option[op], self._counts[op]
        if self._is_free:
            return np.broadcast_to(np.arange(first, first + count), (len(choices), count))
        return ints(first + choices[:, None] // self._digit[op] % count)

    def moves(self, states: States) -> tuple[Ints, Ints]:
        """Each state's row with each option that could come next."""
        rows, options = [], []
        for op, job in enumerate(self._job):
            row = np.flatnonzero(states.following[:, job] == op)
            own = self._options(states.choices[row], op)
            rows.append(np.repeat(row, own.shape[1]))
            options.append(own.ravel())
        return np.concatenate(rows), np.concatenate(options)

    def grown(self, states: States, row: Ints, option: Ints) -> States:
        placing, shop = self._placing, self._shop
        op, machine = placing.op[option], placing.machine[option]
        job = self._job[op]
        start, end, is_kept = placing.placed(
            option, states.ready[row, job], states.before[row, machine], states.free[row, machine]
        )
        if not placing.changes_over:  # it is no use to start after other work could have ended
            soonest = zeros(len(states.value)) + NEVER
            np.minimum.at(soonest, row, np.maximum(end, start + 1))
            is_kept &= start < soonest[row]
        row, option, op, job, machine, start, end = (
            column[is_kept] for column in (row, option, op, job, machine, start, end)
        )
        following, choices, ready, free, before, value, *_ = states.only(row)
        each, finish = np.arange(len(row)), end + placing.wait[op]
        following[each, job] += 1
        if not self._is_free:
            choices -= (option - shop.first_option[op]) * self._digit[op]
        ready[each, job], free[each, machine], before[each, machine] = finish, end, option
        free[:, -1], before[:, -1] = 0, len(shop.time)
        is_open = following < shop.first_operation[1:]
        ready = np.maximum(ready, start[:, None]) * is_open
        if not placing.changes_over:
            free = np.maximum(free, start[:, None])
        value = np.where(
            is_open[each, job], value, placing.combine(value, placing.cost(job, finish))
        )
        return States(following, choices, ready, free, before, value, row, option, start)

    def bounds(self, states: States) -> Floats:
        """The least value that each can come to: each job goes on as if it were the only one."""
        placing, shop, value = self._placing, self._shop, states.value.copy()
        for job in range(shop.jobs):
            ready, last = states.ready[:, job].copy(), shop.first_operation[job + 1]
            for op in range(shop.first_operation[job], last):
                rows = np.flatnonzero(states.following[:, job] <= op)
                options = self._options(states.choices[rows], op)
                row, option = np.repeat(rows, options.shape[1]), options.ravel()
                start, end = placing.soonest(
                    option, ready[row], states.free[row, shop.machine[option]]
                )
                value[row[start > shop.deadline[op]]] = np.inf
                ready[rows] = end.reshape(options.shape).min(axis=1) + placing.wait[op]
            is_open = states.following[:, job] < last
            value = np.where(is_open, placing.combine(value, placing.cost(job, ready)), value)
        return value if shop.has_sum_goal else np.maximum(value, self._load_bounds(states))

    def _load_bounds(self, states: States) -> Floats:
        """The machines must do what is left together, and each what only it can do."""
        shop, each = self._shop, np.arange(len(states.value))
        times = shop.time * (shop.machine < shop.machines)
        left, own = np.zeros(len(each)), states.free.astype(float)
        for op, job in enumerate(self._job):
            options = self._options(states.choices[:1] if self._is_free else states.choices, op)
            time = times[options].min(axis=1) * (states.following[:, job] <= op)
            left += time
            if options.shape[1] == 1:
                own[each, shop.machine[options[:, 0]]] += time
        together = np.ceil((states.free[:, :-1].sum(axis=1) + left) / shop.machines)
        bounds: Floats = np.maximum(together, own.max(axis=1)) * (left > 0)
        return bounds
