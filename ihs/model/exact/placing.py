"""Where the exact search may place an operation, and what a job's end then costs."""

import numpy as np
from numpy.typing import NDArray

from ihs.model.arrays import Floats, Ints, Shop, ints, zeros
from ihs.model.real.calendar import work_by
from ihs.model.timing import earliest_of_many


class Placing:
    def __init__(self, shop: Shop) -> None:
        self.shop = self._relaxed = shop
        #: By option.
        self.op = np.repeat(np.arange(shop.operations), np.diff(shop.first_option))
        self.machine = ints(shop.machine)
        #: Options of one kind are alike to the work that follows them.
        self.kind = shop.real.row if shop.is_real else zeros(len(shop.time) + 1)
        self.wait = shop.real.wait[:-1] if shop.is_real else zeros(shop.operations)
        #: Two amounts of the goal as one.
        self.combine: np.ufunc = np.add if shop.has_sum_goal else np.maximum
        self.changes_over = shop.is_real and bool(shop.real.changeover.any())
        if self.changes_over:
            # Pinned work takes its turn on its machine, so that other work may come just before it.
            real, none = shop.real, zeros(len(shop.closed_to)) - 1
            lanes = np.repeat(np.arange(shop.machines + 1), np.diff(shop.first_closed))
            is_pin = real.closed_option >= 0
            self.machine[real.closed_option[is_pin]] = lanes[is_pin]
            self.shop = shop._replace(real=real._replace(last_pin=none, next_pin=none))
            self._relaxed = shop._replace(
                real=self.shop.real._replace(changeover=0 * real.changeover)
            )

    def placed(
        self, option: Ints, ready: Ints, before: Ints, free: Ints
    ) -> tuple[Ints, Ints, NDArray[np.bool_]]:
        """Each start and end, and whether that keeps the pins."""
        op = self.op[option]
        start, end = earliest_of_many(self.shop, op, option, ready, before, free)
        is_kept = start <= self.shop.deadline[op]
        if self.changes_over:
            is_kept &= self._has_room(option, before, free, start)
        return start, end, is_kept

    def soonest(self, option: Ints, ready: Ints, free: Ints) -> tuple[Ints, Ints]:
        """Each start and end if there were no changeovers."""
        none = zeros(len(option)) + len(self.shop.time)
        return earliest_of_many(self._relaxed, self.op[option], option, ready, none, free)

    def _has_room(self, option: Ints, before: Ints, free: Ints, start: Ints) -> NDArray[np.bool_]:
        """For the changeover to pinned work. That between two pins is taken for granted."""
        real, machine = self.shop.real, self.machine[option]
        is_pin = np.append(self.machine != self.shop.machine, False)
        needed = real.changeover[real.row[before] + real.column[option]]
        had, has = work_by(real.calendars, machine, np.stack([free, start]))
        has_room: NDArray[np.bool_] = ~is_pin[option] | is_pin[before] | (had + needed <= has)
        return has_room

    def cost(self, job: Ints | int, finish: Ints) -> Floats:
        if not self.shop.has_sum_goal:
            return finish.astype(float)
        aim = self.shop.real.aim
        overdue = np.maximum(0, finish - aim.due[job]).astype(float)
        cost: Floats = aim.weight[job] * (1.0 * (overdue > 0) if aim.counts_late else overdue)
        return cost

    def likeness(self, machine: int) -> tuple[bytes, ...]:
        """It is equal for machines that could swap all their work."""
        if machine == self.shop.machines:
            return ()
        shop, options = self.shop, np.flatnonzero(self.machine == machine)
        closed = slice(*shop.first_closed[machine : machine + 2])
        facts = [self.op[options], shop.time[options]]
        facts += [shop.closed_from[closed], shop.closed_to[closed]]
        if shop.is_real:
            real = shop.real
            facts.append(real.calendars.machines[machine : machine + 1])
            facts.append(real.changeover[real.row[options, None] + real.column[options]])
        return tuple(fact.tobytes() for fact in facts)
