"""A shop as flat integer arrays, which is all that the search sees of it, and the way back."""

import math
from collections.abc import Callable, Iterable
from typing import Any, NamedTuple, TypeAlias, cast

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ihs.model.instance import Instance
from ihs.model.schedule import Schedule, Task
from ihs.model.times import TICKS, Time, from_ticks, to_ticks

Ints: TypeAlias = NDArray[np.int64]
#: Numbers of operations, jobs or machines. Unsigned, so that indexing needs no test for "< 0".
Ids: TypeAlias = NDArray[np.uint16]
Floats: TypeAlias = NDArray[np.float64]

#: Later than any time, with room left to add times to it.
NEVER = 2**61

#: Widens one of the Ids to a signed number. In compiled code `int` would leave it unsigned.
signed = cast(Callable[[Any], int], np.int64)


def ints(values: ArrayLike) -> Ints:
    return np.array(values, dtype=np.int64)


def zeros(*shape: int) -> Ints:
    return np.zeros(shape, dtype=np.int64)


def ids(*shape: int) -> Ids:
    return np.zeros(shape, dtype=np.uint16)


def offsets(sizes: ArrayLike) -> Ints:
    """Where each of several lists begins when they are laid end to end, and where the last ends."""
    return ints(np.concatenate([[0], np.cumsum(sizes)]))


class Shop(NamedTuple):
    """Operations are numbered in job order, and their options in machine order.

    An option that needs no place on a machine is on the extra machine numbered `machines`. Such
    are options of length 0, and operations pinned to a start, whose machine is closed for them.
    """

    jobs: int
    operations: int
    machines: int
    horizon: int  # no schedule without needless waiting ends later
    constrained: bool  # whether there is any release, deadline or closed period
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


class Plan(NamedTuple):
    """A schedule in the search's terms: each operation's option and start."""

    option: Ints
    start: Ints


class Flattened:
    """An instance with its arrays. Their unit is the longest that divides every time.

    `also_exact` are further times that the unit must divide.
    """

    def __init__(self, instance: Instance, also_exact: Iterable[Time] = ()) -> None:
        self.instance = instance
        self._keys = [(job.name, number) for job, number, _ in instance.operations()]
        self._machine_number = {name: number for number, name in enumerate(instance.machines)}
        owner, self._named_machine, time, fixed_start = self._options()
        fixed = fixed_start >= 0
        sizes = [len(job.operations) for job in instance.jobs]
        job_release = [to_ticks(max(job.release, instance.now)) for job in instance.jobs]
        release = np.where(fixed, fixed_start, np.repeat(job_release, sizes))

        held = np.flatnonzero(fixed[owner] & (time > 0))
        held_from = fixed_start[owner[held]]
        closed = _merged(
            [*zip(self._named_machine[held], held_from, held_from + time[held], strict=True)]
            + [
                (self._machine_number[down.machine], to_ticks(down.start), to_ticks(down.end))
                for down in instance.downtime
            ],
            after=to_ticks(instance.now),
        )
        every_time = np.concatenate([time, release, closed[:, 1:].ravel()])
        self.unit = math.gcd(int(np.gcd.reduce(every_time)), *map(to_ticks, also_exact)) or TICKS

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

    def _options(self) -> tuple[Ints, Ints, Ints, Ints]:
        """Each option's operation, machine and ticks, and each operation's pinned start or -1."""
        pins = {(pin.job, pin.operation): pin for pin in self.instance.pins}
        fixed_start = np.full(len(self._keys), -1, dtype=np.int64)
        counts: list[int] = []
        names: list[str] = []
        times: list[Time] = []
        for index, (job, number, operation) in enumerate(self.instance.operations()):
            if pin := pins.get((job.name, number)):
                operation = {pin.machine: operation[pin.machine]}
                if pin.start is not None:
                    fixed_start[index] = to_ticks(pin.start)
            counts.append(len(operation))
            names += operation.keys()
            times += operation.values()
        owner = np.repeat(np.arange(len(counts)), counts)
        machine = ints([self._machine_number[name] for name in names])
        order = np.argsort(owner * len(self._machine_number) + machine, kind="stable")
        ticks = ints(np.rint(np.array(times, dtype=np.float64) * TICKS))
        return owner, machine[order], ticks[order], fixed_start

    def time(self, units: int) -> Time:
        """Convert a time of the search to the user's units."""
        return from_ticks(int(units) * self.unit)

    def machine_name(self, option: int) -> str:
        return self.instance.machines[int(self._named_machine[option])]

    def schedule(self, plan: Plan) -> Schedule:
        names = self.instance.machines
        rows = zip(
            self._keys,
            self._named_machine[plan.option].tolist(),
            (plan.start * self.unit).tolist(),
            ((plan.start + self.shop.time[plan.option]) * self.unit).tolist(),
            strict=True,
        )
        return Schedule(
            [
                Task(job, number, names[machine], from_ticks(start), from_ticks(end))
                for (job, number), machine, start, end in rows
            ]
        )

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


def _merged(periods: list[Any], after: int) -> Ints:
    """Join the (machine, from, to) periods that touch, and drop those that are over."""
    merged: list[list[int]] = []
    for machine, start, end in sorted(period for period in periods if period[2] > after):
        if merged and merged[-1][0] == machine and start <= merged[-1][2]:
            merged[-1][2] = max(merged[-1][2], end)
        else:
            merged.append([machine, start, end])
    return ints(merged).reshape(-1, 3)
