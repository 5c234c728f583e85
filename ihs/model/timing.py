"""When an operation may run, and when it ends. Every method asks here.

`earliest` and `latest` serve all shops. They are told the neighbour on the machine by its option,
which is `len(shop.time)` where there is none.
"""

import numpy as np

from ihs.jit import jitable, unless_real
from ihs.model.arrays import Ints, Shop, ints, zeros
from ihs.model.real.calendar import end_after, start_after, time_for, work_by, worked


@jitable
def earliest_start(shop: Shop, operation: int, machine: int, ready: int, time: int) -> int:
    """The first start from `ready` on that keeps the release and crosses no closed period."""
    start: int = max(ready, shop.release[operation])
    for period in range(shop.first_closed[machine], shop.first_closed[machine + 1]):
        if start + time <= shop.closed_from[period]:
            break
        start = max(start, shop.closed_to[period])
    return start


@jitable
def latest_start(shop: Shop, operation: int, machine: int, due: int, time: int) -> int:
    """The last start that ends by `due`, keeps the deadline and crosses no closed period."""
    start: int = min(due - time, shop.deadline[operation])
    for period in range(shop.first_closed[machine + 1] - 1, shop.first_closed[machine] - 1, -1):
        if start >= shop.closed_to[period]:
            break
        start = min(start, shop.closed_from[period] - time)
    return start


@jitable
def cost_of(shop: Shop, makespan: int, lateness: int) -> int:
    """The number to minimise. A plan that misses a pinned start ranks behind all that do not."""
    return makespan if lateness == 0 else shop.horizon + lateness


@jitable
def changeover(shop: Shop, before: int, after: int) -> int:
    """The working time between two options on one machine of a real shop."""
    time: int = shop.real.changeover[shop.real.row[before] + shop.real.column[after]]
    return time


@jitable
def _closed_after(shop: Shop, machine: int, time: int) -> int:
    """The machine's first closed period that ends after a time."""
    low: int = shop.first_closed[machine]
    high: int = shop.first_closed[machine + 1]
    while low < high:
        middle = (low + high) >> 1
        if shop.closed_to[middle] > time:
            high = middle
        else:
            low = middle + 1
    return low


@jitable
def fit(shop: Shop, op: int, option: int, ready: int, before: int, free: int) -> tuple[int, int]:
    """`earliest` in a real shop, with the machine's working time so far in place of the start."""
    real, machine, time = shop.real, shop.machine[option], shop.time[option]
    ready = max(ready, free, shop.release[op])
    if real.is_simple or machine == shop.machines:
        return ready, ready + time
    hours, period = real.calendars, _closed_after(shop, machine, ready)
    while True:  # try the stretch in front of `period`
        pin = real.last_pin[period - 1] if period > shop.first_closed[machine] else -1
        if pin >= 0 and shop.closed_to[pin] > free:
            before, free = real.closed_option[pin], shop.closed_to[pin]
        work = worked(hours, machine, ready)
        needed = changeover(shop, before, option)
        if needed > 0:
            work = max(work, needed + (work if free == ready else worked(hours, machine, free)))
        end = end_after(hours, machine, work + time)
        if period == shop.first_closed[machine + 1]:
            return work, end
        pin = real.next_pin[period]
        if end <= shop.closed_from[period] and (
            pin < 0 or has_room(shop, option, end, real.closed_option[pin], shop.closed_from[pin])
        ):
            return work, end
        ready, period = shop.closed_to[period], period + 1


def _earliest(
    shop: Shop, op: int, option: int, ready: int, before: int, free: int
) -> tuple[int, int]:
    work, end = fit(shop, op, option, ready, before, free)
    return start_after(shop.real.calendars, shop.machine[option], work), end


@unless_real(_earliest)
def earliest(
    shop: Shop, op: int, option: int, ready: int, before: int, free: int
) -> tuple[int, int]:
    """The first start and end from `ready` on, behind the option `before`, which ends at `free`.

    It leaves room to change over to the machine's next pinned work, even if more comes between.
    """
    start = earliest_start(shop, op, shop.machine[option], max(ready, free), shop.time[option])
    return start, start + shop.time[option]


@jitable
def has_room(shop: Shop, option: int, end: int, after: int, until: int) -> bool:
    """Whether work that ends then lets the option `after` start at `until`."""
    needed, hours, machine = (
        changeover(shop, option, after),
        shop.real.calendars,
        shop.machine[option],
    )
    if end + needed > until:
        return False
    return needed == 0 or worked(hours, machine, end) + needed <= worked(hours, machine, until)


def _latest(shop: Shop, op: int, option: int, due: int, after: int, until: int) -> int:
    real, machine, time = shop.real, shop.machine[option], shop.time[option]
    due = min(due, until)
    if real.is_simple or machine == shop.machines:
        return int(min(due - time, shop.deadline[op]))
    hours, period = real.calendars, _closed_after(shop, machine, due)
    while True:  # try the stretch in front of `period`
        if period < shop.first_closed[machine + 1]:
            due, pin = min(due, shop.closed_from[period]), real.next_pin[period]
            if pin >= 0 and shop.closed_from[pin] < until:
                after, until = real.closed_option[pin], shop.closed_from[pin]
        work = worked(hours, machine, max(due, 0))
        needed = changeover(shop, option, after)
        if needed > 0:
            work = min(work, worked(hours, machine, max(until, 0)) - needed)
        if work < time:
            return int(min(due, 0) - time)
        start = start_after(hours, machine, work - time)
        if period == shop.first_closed[machine] or start >= shop.closed_to[period - 1]:
            return start
        period -= 1


@unless_real(_latest)
def latest(shop: Shop, op: int, option: int, due: int, after: int, until: int) -> int:
    """The last start that ends by `due`, in front of the option `after`, which starts at `until`.

    It is below the release if there is none.
    """
    return latest_start(shop, op, shop.machine[option], min(due, until), shop.time[option])


def earliest_of_many(
    shop: Shop, op: Ints, option: Ints, ready: Ints, before: Ints, free: Ints
) -> tuple[Ints, Ints]:
    """`earliest` for many options at once. It needs no compiling."""
    ready = np.maximum(np.maximum(ready, free), shop.release[op])
    start, end = _while_open(shop, option, ready, before, free)
    if len(shop.closed_to) == 0:
        return start, end
    machine = ints(shop.machine[option])
    period, last = _closed_after_many(shop, machine, ready), shop.first_closed[machine + 1]
    near = _near_pins(shop, machine, free)
    rows = np.setdiff1d(np.flatnonzero(period < last), near, assume_unique=True)
    while len(rows := rows[end[rows] > shop.closed_from[period[rows]]]):
        start[rows], end[rows] = _while_open(
            shop, option[rows], shop.closed_to[period[rows]], before[rows], free[rows]
        )
        period[rows] += 1
        rows = rows[period[rows] < last[rows]]
    cases = list(
        zip(*(own[near].tolist() for own in (op, option, ready, before, free)), strict=True)
    )
    found = {case: earliest(shop, *case) for case in set(cases)}
    start[near], end[near] = ints([found[case] for case in cases]).reshape(-1, 2).T
    return start, end


def _near_pins(shop: Shop, machine: Ints, free: Ints) -> Ints:
    """The places of work that may change over from or to pinned work, which `earliest` times."""
    if not shop.is_real or len(shop.real.changeover) == 1 or shop.real.next_pin.max() < 0:
        return zeros(0)
    period = _closed_after_many(shop, machine, free)
    places = np.flatnonzero(period < shop.first_closed[machine + 1])
    return ints(places[shop.real.next_pin[period[places]] >= 0])


def _while_open(
    shop: Shop, option: Ints, ready: Ints, before: Ints, free: Ints
) -> tuple[Ints, Ints]:
    """Each start and end if no period were closed."""
    time = shop.time[option]
    if not shop.is_real or shop.real.is_simple:
        return ready.copy(), ready + time
    real, hours, machine = shop.real, shop.real.calendars, ints(shop.machine[option])
    needed = real.changeover[real.row[before] + real.column[option]] * (machine < shop.machines)
    work, done = work_by(hours, machine, np.stack([ready, free]))
    work = np.maximum(work, done + needed)
    start, end = time_for(hours, machine, np.stack([work + 1, work + time]))
    return start - 1, np.where(time > 0, end, start - 1)


def _closed_after_many(shop: Shop, machine: Ints, time: Ints) -> Ints:
    low, high = shop.first_closed[machine], shop.first_closed[machine + 1]
    while (is_open := low < high).any():
        middle = (low + high) >> 1
        is_over = shop.closed_to[np.minimum(middle, len(shop.closed_to) - 1)] <= time
        low, high = np.where(is_open & is_over, middle + 1, low), np.where(is_over, high, middle)
    return low


def _wait_after(shop: Shop, op: int) -> int:
    return int(shop.real.wait[op])


@unless_real(_wait_after)
def wait_after(shop: Shop, op: int) -> int:
    return 0
