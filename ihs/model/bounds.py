"""Lower bounds on the makespan, and with `real/bounds.py` on every goal."""

import heapq
from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ihs.model.arrays import NEVER, Flattened, Floats, Ints, Shop, ints, zeros
from ihs.model.instance import Instance
from ihs.model.real.bounds import Work, done_at, least_work, sum_bounds, worked_by
from ihs.model.real.costs import cost_from
from ihs.model.times import Time
from ihs.model.timing import earliest_start

# These cap the effort on large shops, in options visited. Less effort only weakens the bound.
_PRICING_EFFORT = 3_000_000
_SET_EFFORT = 2_000_000
_MOST_SETS = 80


class Bound(NamedTuple):
    value: int
    #: What a unit of each machine's time is worth, 1 on average. Bottlenecks are dear.
    prices: Floats
    #: The least value of the goal, in the search's units.
    goal: int
    #: No plan costs less.
    cost: int


def lower_bound(instance: Instance) -> Time:
    flat = Flattened(instance)
    return flat.time(bound_of(flat.shop).value)


def bound_of(shop: Shop, may_compile: bool = True) -> Bound:
    work, finish = least_work(shop, may_compile) if shop.is_real else (plain_work(shop), zeros(1))
    prices = _machine_prices(shop)
    value = max(
        int(finish.max()),
        int((work.head + work.time + work.tail).max()),
        _priced_load_bound(shop, work, np.ones(shop.machines)),
        _priced_load_bound(shop, work, prices),
        *_sole_machine_bounds(shop, work),
        *_machine_set_bounds(shop, work),
    )
    if not shop.has_sum_goal:
        return Bound(value, prices, value, value)
    aim = shop.real.aim
    late, overdue = sum_bounds(shop, work, finish)
    cost = cost_from(aim, float(late), float(overdue), value, 0)
    return Bound(value, prices, late if aim.counts_late else overdue, cost)


def plain_work(shop: Shop) -> Work:
    time = np.minimum.reduceat(shop.time, shop.first_option[:-1])
    done = np.cumsum(time)
    head = done - time - (done - time)[shop.first_operation[:-1]][shop.job]
    tail = done[shop.first_operation[1:] - 1][shop.job] - done
    if shop.constrained:
        for job in range(shop.jobs):
            ready = 0
            for op in range(shop.first_operation[job], shop.first_operation[job + 1]):
                options = range(shop.first_option[op], shop.first_option[op + 1])
                starts = [
                    earliest_start(shop, op, shop.machine[k], ready, shop.time[k]) for k in options
                ]
                head[op] = min(starts)
                ready = min(s + shop.time[k] for s, k in zip(starts, options, strict=True))
    return Work(head, time, tail)


def _machine_prices(shop: Shop) -> Floats:
    """Raise the price of machines that are overloaded when all work goes where it is cheapest."""
    starts, counts = shop.first_option[:-1], np.diff(shop.first_option)
    machine, time = ints(shop.machine), shop.time.astype(np.float64)
    prices = np.append(np.ones(shop.machines), 0.0)
    best, best_value = prices, 0.0
    rounds = min(120, _PRICING_EFFORT // len(time))
    for round_number in range(rounds):
        cost = prices[machine] * time
        least = np.minimum.reduceat(cost, starts)
        if least.sum() > best_value:
            best, best_value = prices, least.sum()
        cheapest = cost <= np.repeat(least, counts)
        share = cheapest / np.repeat(np.add.reduceat(cheapest, starts, dtype=np.int64), counts)
        load = np.bincount(machine, time * share, shop.machines + 1)
        level = least.sum() / shop.machines
        if level == 0:
            break
        step = 0.5 * (1 - round_number / rounds) ** 2
        prices = prices * (1 + step * np.clip(load / level - 1, -1, 1))
        prices *= shop.machines / prices.sum()
    return best[:-1]


def _priced_load_bound(shop: Shop, work: Work, prices: Floats) -> int:
    """At any prices, the machines must supply time worth as much as the cheapest way to work."""
    # Whole weights keep the sums exact; the scale keeps them within 64 bits.
    scale = max(1.0, min(2.0**16, NEVER / (shop.horizon + 1) / shop.machines))
    weights = ints(np.append(np.rint(prices / prices.max() * scale), 0))
    cost = np.minimum.reduceat(weights[shop.machine] * shop.time, shop.first_option[:-1])
    counts = np.diff(shop.first_option)
    head, tail = np.full((2, shop.machines + 1), shop.horizon)
    np.minimum.at(head, shop.machine, np.repeat(work.head, counts))
    np.minimum.at(tail, shop.machine, np.repeat(work.tail, counts))
    return _time_to_supply(shop, int(cost.sum()), weights, head, tail)


def _time_to_supply(shop: Shop, demand: int, weights: Ints, head: Ints, tail: Ints) -> int:
    """The least makespan at which the machines' weighted open time reaches the demand."""
    owner = np.repeat(np.arange(shop.machines + 1), np.diff(shop.first_closed))
    machines = np.arange(shop.machines + 1)
    head = worked_by(shop, machines, head)
    closed_from, closed_to = (
        worked_by(shop, owner, at) for at in (shop.closed_from, shop.closed_to)
    )
    low, high = 0, shop.horizon
    while low < high:
        middle = (low + high) // 2
        until = worked_by(shop, machines, middle - tail)
        closed = np.minimum(closed_to, until[owner]) - np.maximum(closed_from, head[owner])
        supply = int(weights @ np.maximum(until - head, 0))
        supply -= int(weights[owner] @ np.maximum(closed, 0))
        low, high = (low, middle) if supply >= demand else (middle + 1, high)
    return low


def _sole_machine_bounds(shop: Shop, work: Work) -> Iterator[int]:
    """For each machine, Jackson's preemptive schedule of the work that only it can do."""
    queues: list[list[tuple[int, int, int]]] = [[] for _ in range(shop.machines + 1)]
    sole = np.flatnonzero(np.diff(shop.first_option) == 1)
    machines = ints(shop.machine[shop.first_option[sole]])
    columns = machines, worked_by(shop, machines, work.head[sole]), work.time[sole], work.tail[sole]
    for machine, head, time, tail in np.column_stack(columns).tolist():
        queues[machine].append((head, time, tail))
    for machine, queue in enumerate(queues[:-1]):
        queue.sort(reverse=True)
        waiting: list[tuple[int, int]] = []
        clock, ends, tails = 0, [0], [0]
        while queue or waiting:
            if not waiting:
                clock = max(clock, queue[-1][0])
            while queue and queue[-1][0] <= clock:
                _, time, tail = queue.pop()
                heapq.heappush(waiting, (-tail, time))
            minus_tail, time = heapq.heappop(waiting)
            run = min(time, queue[-1][0] - clock) if queue else time
            clock += run
            if run < time:
                heapq.heappush(waiting, (minus_tail, time - run))
            else:
                ends.append(clock)
                tails.append(-minus_tail)
        yield int((done_at(shop, machine, ints(ends)) + tails).max())


def _machine_set_bounds(shop: Shop, work: Work) -> Iterator[int]:
    """Bound each set of machines by the work that cannot leave it."""
    machines, limits = shop.machine.tolist(), shop.first_option.tolist()
    demand: Counter[tuple[int, ...]] = Counter()
    for op, time in enumerate(work.time.tolist()):
        eligible = tuple(machines[limits[op] : limits[op + 1]])
        if shop.machines not in eligible:
            demand[eligible] += time
    sets = sorted(demand, key=lambda members: -demand[members] / len(members))
    for members in [range(shop.machines), *sets[: min(_MOST_SETS, _SET_EFFORT // len(machines))]]:
        inside = np.zeros(shop.machines + 1, dtype=np.bool_)
        inside[list(members)] = True
        confined = np.logical_and.reduceat(inside[shop.machine], shop.first_option[:-1])
        if not confined.any():
            continue
        head, time, tail = (array[confined] for array in work)
        # Each machine that is used has its own first and its own last operation.
        most = min(len(members), len(time))
        waits = np.cumsum(np.sort(head)[:most] + np.sort(tail)[:most])
        yield int((-(-(waits + time.sum()) // np.arange(1, most + 1))).min())
        if len(shop.closed_from) or (shop.is_real and not shop.real.is_simple):
            first, last = np.full(len(inside), head.min()), np.full(len(inside), tail.min())
            yield _time_to_supply(shop, int(time.sum()), ints(inside), first, last)
