"""The arrays that the search needs for shifts, changeovers, waits and goals."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ihs.model.goals import costs_from
from ihs.model.instance import Instance
from ihs.model.pins import is_fact
from ihs.model.real.calendar import Calendars, calendars_of
from ihs.model.real.costs import Aim, aim_of
from ihs.model.times import to_ticks
from ihs.model.vectors import Ints, ints, zeros


class Real(NamedTuple):
    """The number of options stands for "no operation", and -1 for "no closed period"."""

    aim: Aim
    is_simple: bool  # whether no machine has shifts, changeovers or closed periods
    calendars: Calendars
    wait: Ints  # by operation, and 0 for one more
    changeover: Ints  # at the row of the option before, plus the column of the option after
    row: Ints  # by option
    column: Ints
    closed_option: Ints  # by closed period: the pinned work in it, or -1 for downtime
    last_pin: Ints  # by closed period: the nearest with pinned work, up to and with itself
    next_pin: Ints


def further_times(instance: Instance, goal: str) -> Iterator[int]:
    """Ticks that the search's unit must divide, besides those of a plain shop."""
    yield from (to_ticks(operation.wait) for _, _, operation in instance.operations())
    yield from (to_ticks(costs_from(job, goal) or 0) for job in instance.jobs)
    for table in instance.changeover_times.tables.values():
        yield int(np.gcd.reduce(table, axis=None))
    for hours in {id(own): own for own in instance.working_time.hours if own}.values():
        yield from (int(np.gcd.reduce(hours.opens)), int(np.gcd.reduce(hours.closes)))
        yield from (hours.regular_from, instance.working_time.week)


def real_arrays(
    instance: Instance, goal: str, unit: int, owner: Ints, machine: Ints, closed: Ints
) -> Real:
    """`owner` and `machine` are by option. `closed` has rows of machine, from, to and option."""
    hours = instance.working_time
    changeover, row, column = _changeovers(instance, owner, machine)
    periods = np.arange(len(closed))
    is_pin = closed[:, 3] >= 0
    last_pin = np.maximum.accumulate(np.where(is_pin, periods, -1))
    next_pin = np.minimum.accumulate(np.where(is_pin, periods, len(closed))[::-1])[::-1]
    machine_of = np.append(closed[:, 0], -1)
    return Real(
        aim=aim_of(instance, goal, unit, -(-instance.horizon // unit)),
        is_simple=not (any(hours.hours) or changeover.any() or len(closed)),
        calendars=calendars_of([*hours.hours, None], hours.week, unit),
        wait=np.append(_waits(instance) // unit, 0),
        changeover=changeover // unit,
        row=row,
        column=column,
        closed_option=closed[:, 3].copy(),
        last_pin=ints(np.where(machine_of[last_pin] == closed[:, 0], last_pin, -1)),
        next_pin=ints(np.where(machine_of[next_pin] == closed[:, 0], next_pin, -1)),
    )


def _waits(instance: Instance) -> Ints:
    facts = {(pin.job, pin.operation) for pin in instance.pins if is_fact(instance, pin)}
    return ints(
        [
            0 if (job.name, number + 1) in facts else to_ticks(operation.wait)
            for job, number, operation in instance.operations()
        ]
    )


def _changeovers(instance: Instance, owner: Ints, machine: Ints) -> tuple[Ints, Ints, Ints]:
    """All machines' tables, laid end to end behind a row of zeros for "no operation"."""
    times = instance.changeover_times
    row, column = zeros(len(owner) + 1), zeros(len(owner) + 1)
    tables = [zeros(max(map(len, times.tables.values()), default=1))]
    families = [operation.family or "" for _, _, operation in instance.operations()]
    offset = len(tables[0])
    for number, name in enumerate(instance.machines):
        if (table := times.tables.get(name)) is not None:
            options = np.flatnonzero(machine == number)
            column[options] = [times.places[name].get(families[op], 0) for op in owner[options]]
            row[options] = offset + column[options] * len(table)
            tables.append(table.ravel())
            offset += table.size
    return np.concatenate(tables), row, column
