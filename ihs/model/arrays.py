"""A shop as flat integer arrays, which is all that the search sees of it, and the way back."""

import math
from collections.abc import Iterable
from functools import cached_property
from typing import Any, NamedTuple, cast

import numpy as np

from ihs.model.goals import LATE_JOBS, MAKESPAN, weighted_time
from ihs.model.instance import Instance
from ihs.model.pins import pinned_end
from ihs.model.real.arrays import Real, further_times, real_arrays
from ihs.model.real.calendar import ends_of
from ihs.model.real.costs import cost_from, cost_of_finishes, leading_digit, weight_unit
from ihs.model.schedule import Schedule, Task
from ihs.model.times import TICKS, Time, from_ticks, to_ticks
from ihs.model.vectors import NEVER, Floats, Ids, Ints, ids, ints, offsets, signed, zeros

__all__ = [
    "NEVER", "Flattened", "Floats", "Ids", "Ints", "Orders", "Plan", "Shop", "ids", "ints",
    "offsets", "signed", "zeros",
]  # fmt: skip


class Shop(NamedTuple):
    """Operations are numbered in job order, and their options in machine order.

    An option that needs no place on a machine is on the extra machine numbered `machines`. Such
    are options of length 0, and operations pinned to a start, whose machine is closed for them.
    """

    jobs: int
    operations: int
    machines: int
    horizon: int  # no schedule without needless waiting ends later
    constrained: bool  # whether it is real, or has any release, deadline or closed period
    first_operation: Ints  # by job
    job: Ids  # by operation
    release: Ints  # by operation: its earliest start
    deadline: Ints  # by operation: its latest start
    first_option: Ints  # by operation
    machine: Ids  # by option
    time: Ints  # by option
    first_closed: Ints  # by machine
    closed_from: Ints  # by closed period; sorted and apart on each machine
    closed_to: Ints
    #: None for a plain shop, whose kernels are compiled without the code that reads it.
    real: Real = cast(Real, None)

    @property
    def is_real(self) -> bool:
        return self.real is not None

    @property
    def has_sum_goal(self) -> bool:
        return self.worst_cost > self.horizon

    @property
    def worst_cost(self) -> int:
        """Only a plan that misses a pinned start costs more."""
        return self.real.aim.worst if self.is_real else self.horizon


class Plan(NamedTuple):
    """A schedule in the search's terms: each operation's option and start."""

    option: Ints
    start: Ints


class Orders(NamedTuple):
    """By job, whatever the goal."""

    due: Floats  # infinite where it has none
    weight: Floats


def ends(shop: Shop, plan: Plan) -> Ints:
    time = shop.time[plan.option]
    if not shop.is_real:
        return plan.start + time
    return ends_of(shop.real.calendars, ints(shop.machine[plan.option]), plan.start, time)


def plan_finishes(shop: Shop, plan: Plan) -> Ints:
    last = shop.first_operation[1:] - 1
    return ends(shop, plan)[last] + (shop.real.wait[last] if shop.is_real else 0)


def plan_cost(shop: Shop, plan: Plan) -> int:
    """The cost of a plan that keeps every pin."""
    finish = plan_finishes(shop, plan)
    return int(cost_of_finishes(shop.real.aim, finish, 0) if shop.is_real else finish.max())


def goal_cost(shop: Shop, finish: Ints) -> int:
    """The cost of these finishes, without the makespan as a tie-break of another goal."""
    if not shop.has_sum_goal:
        return int(finish.max())
    aim = shop.real.aim
    overdue = np.maximum(finish - aim.due, 0)
    return int(cost_from(aim, aim.weight @ (overdue > 0), aim.weight @ overdue, 0, 0))


class Flattened:
    """An instance with its arrays. Their unit is the longest that divides every time.

    `also_exact` are further times that the unit must divide.
    """

    def __init__(
        self, instance: Instance, also_exact: Iterable[Time] = (), goal: str = MAKESPAN
    ) -> None:
        self.instance, self.goal = instance, goal
        is_real = needs_real_arrays(instance, goal)
        self._keys = [(job.name, number) for job, number, _ in instance.operations()]
        self._machine_number = {name: number for number, name in enumerate(instance.machines)}
        owner, self._named_machine, time, fixed_start = self._options()
        fixed = fixed_start >= 0
        sizes = [len(job.operations) for job in instance.jobs]
        job_release = [to_ticks(max(job.release, instance.now)) for job in instance.jobs]
        release = np.where(fixed, fixed_start, np.repeat(job_release, sizes))

        held = np.flatnonzero(fixed[owner] & (time > 0))
        held_from = fixed_start[owner[held]]
        pinned = np.column_stack(
            [self._named_machine[held], held_from, held_from + time[held], held]
        )
        down = [
            (self._machine_number[period.machine], to_ticks(period.start), to_ticks(period.end))
            for period in instance.downtime
        ]
        now = to_ticks(instance.now)
        if is_real:
            closed = _apart(pinned, down, now)
        else:
            closed = _merged([*map(tuple, pinned[:, :3].tolist()), *down], now)
        every_time = np.concatenate([time, release, closed[:, 1:3].ravel()])
        further = [*map(to_ticks, also_exact), *(further_times(instance, goal) if is_real else ())]
        self.unit = math.gcd(int(np.gcd.reduce(every_time)), *further) or TICKS

        machines = len(instance.machines)
        first_option = offsets(np.bincount(owner))
        longest = np.maximum.reduceat(time, first_option[:-1]).sum()
        self.shop = Shop(
            jobs=len(sizes),
            operations=len(self._keys),
            machines=machines,
            horizon=int(longest + max(release.max(), closed[:, 2].max(initial=0))) // self.unit,
            constrained=bool(release.any() or fixed.any() or len(closed)),
            first_operation=offsets(sizes),
            job=np.repeat(np.arange(len(sizes), dtype=np.uint16), sizes),
            release=release // self.unit,
            deadline=np.where(fixed, fixed_start // self.unit, NEVER),
            first_option=first_option,
            machine=np.where(fixed[owner] | (time == 0), machines, self._named_machine).astype(
                np.uint16
            ),
            time=time // self.unit,
            first_closed=offsets(np.bincount(closed[:, 0], minlength=machines + 1)),
            closed_from=closed[:, 1] // self.unit,
            closed_to=closed[:, 2] // self.unit,
        )
        if is_real:
            real = real_arrays(instance, goal, self.unit, owner, self._named_machine, closed)
            self.shop = self.shop._replace(horizon=real.aim.horizon, constrained=True, real=real)

    def _options(self) -> tuple[Ints, Ints, Ints, Ints]:
        """Each option's operation, machine and ticks, and each operation's pinned start or -1."""
        pins = {(pin.job, pin.operation): pin for pin in self.instance.pins}
        fixed_start = np.full(len(self._keys), -1, dtype=np.int64)
        counts: list[int] = []
        names: list[str] = []
        times: list[Time] = []
        for index, (job, number, operation) in enumerate(self.instance.operations()):
            options: dict[str, Time] = operation
            if pin := pins.get((job.name, number)):
                options = {pin.machine: operation[pin.machine]}
                if pin.start is not None:
                    fixed_start[index] = to_ticks(pin.start)
                    options[pin.machine] = pinned_end(self.instance, pin) - pin.start
            counts.append(len(options))
            names += options.keys()
            times += options.values()
        owner = np.repeat(np.arange(len(counts)), counts)
        machine = ints([self._machine_number[name] for name in names])
        order = np.argsort(owner * len(self._machine_number) + machine, kind="stable")
        ticks = ints(np.rint(np.array(times, dtype=np.float64) * TICKS))
        return owner, machine[order], ticks[order], fixed_start

    def time(self, units: int) -> Time:
        """Convert a time of the search to the user's units."""
        return from_ticks(int(units) * self.unit)

    def value(self, amount: int) -> float:
        """Convert an amount of the goal from the search's units to the user's."""
        if self.goal == MAKESPAN:
            return self.time(amount)
        weighted = amount * self._weight_unit
        return (
            from_ticks(weighted) if self.goal == LATE_JOBS else weighted_time(weighted * self.unit)
        )

    def amount(self, value: float) -> int:
        """The reverse of `value`."""
        return round(value / self.value(1))

    def value_at(self, cost: float) -> float:
        """The goal's value at a cost, or at a mean of costs."""
        if self.goal == MAKESPAN:
            amount = min(cost, self.shop.horizon)
        else:
            amount = leading_digit(self.shop.real.aim, cost)
        if isinstance(cost, int):
            return self.value(round(amount))
        return amount * self.unit / TICKS if self.goal == MAKESPAN else amount * self.value(1)

    @cached_property
    def _weight_unit(self) -> int:
        return weight_unit(self.instance)

    def orders(self) -> Orders:
        jobs = self.instance.jobs
        due = [math.inf if job.due is None else to_ticks(job.due) / self.unit for job in jobs]
        return Orders(np.array(due), np.array([float(job.weight) for job in jobs]))

    def machine_name(self, option: int) -> str:
        return self.instance.machines[int(self._named_machine[option])]

    def schedule(self, plan: Plan) -> Schedule:
        names = self.instance.machines
        rows = zip(
            self._keys,
            self._named_machine[plan.option].tolist(),
            (plan.start * self.unit).tolist(),
            (ends(self.shop, plan) * self.unit).tolist(),
            strict=True,
        )
        return Schedule(
            [
                Task(job, number, names[machine], from_ticks(start), from_ticks(end))
                for (job, number), machine, start, end in rows
            ]
        ).of(self.instance)

    def plan(self, schedule: Schedule) -> Plan:
        """Convert a schedule. What it lacks, or has on a machine that is no option, gets -1."""
        plan = Plan(zeros(len(self._keys)) - 1, zeros(len(self._keys)) - 1)
        machines = self._named_machine.tolist()
        bounds = self.shop.first_option.tolist()
        for index, key in enumerate(self._keys):
            if task := schedule.by_key.get(key):
                plan.start[index] = to_ticks(task.start) // self.unit
                eligible = machines[bounds[index] : bounds[index + 1]]
                if (machine := self._machine_number.get(task.machine)) in eligible:
                    plan.option[index] = bounds[index] + eligible.index(machine)
        return plan


def needs_real_arrays(instance: Instance, goal: str) -> bool:
    """Reported work counts, since it may have begun before its job's release or in downtime."""
    return goal != MAKESPAN or instance.is_timed or any(p.end is not None for p in instance.pins)


def _apart(pinned: Ints, down: list[tuple[int, int, int]], now: int) -> Ints:
    """Rows of machine, from, to and option, which is -1 for downtime.

    Of the past only each machine's last work stays, for the changeover after it. Reported work
    that is under way may reach across downtime, which then counts from that work's end.
    """
    under_way = pinned[(pinned[:, 1] < now) & (pinned[:, 2] > now)]
    free = {machine: end for machine, _, end, _ in under_way.tolist()}
    ahead = [(machine, max(start, free.get(machine, now)), end) for machine, start, end in down]
    stops = _merged([period for period in ahead if period[1] < period[2]], now)
    rows = np.concatenate([pinned, np.column_stack([stops, zeros(len(stops)) - 1])])
    rows = rows[np.lexsort((rows[:, 1], rows[:, 0]))]
    is_superseded = np.append((rows[1:, 0] == rows[:-1, 0]) & (rows[1:, 2] <= now), False)
    return ints(rows[~is_superseded[: len(rows)]])


def _merged(periods: list[Any], after: int) -> Ints:
    """Join the (machine, from, to) periods that touch, and drop those that are over."""
    merged: list[list[int]] = []
    for machine, start, end in sorted(period for period in periods if period[2] > after):
        if merged and merged[-1][0] == machine and start <= merged[-1][2]:
            merged[-1][2] = max(merged[-1][2], end)
        else:
            merged.append([machine, start, end])
    return ints(merged).reshape(-1, 3)
