"""Bring a new plan back towards an old one without making it worse, by simulated annealing."""

from collections.abc import Iterator
from time import perf_counter
from typing import NamedTuple

import numpy as np

from ihs.interrupts import uninterrupted
from ihs.jit import jitable, kernel
from ihs.model.arrays import Ids, Ints, Plan, Shop, plan_finishes, signed, zeros
from ihs.model.timing import earliest, latest, wait_after
from ihs.search.chance import Rng, below
from ihs.search.start import option_count

# An operation that moves costs 1. These lesser costs lead the search towards putting it back.
_OTHER_MACHINE = 0.3
_PER_MAKESPAN_AWAY = 2.0
_FIRST_TEMPERATURE = 0.35
_TRIALS_PER_OPERATION = 1500


class Desk(NamedTuple):
    old: Plan  # -1 where an operation is new, or its machine is gone
    makespan: int
    limit: Ints  # by job: the latest finish that costs no more
    order: Ids  # the operations of `current`, by start
    current: Plan
    nearest: Plan
    start: Ints  # of the plan on trial
    job_time: Ints
    machine_time: Ints
    neighbour: Ints  # by machine: the option that was timed last


def calm(
    shop: Shop, plan: Plan, old: Plan, seed: int, seconds: float, until: int = 0
) -> Iterator[Plan]:
    """Yield the nearest plan so far after each slice of work, for at most `seconds` of work.

    The makespan may grow up to `until`, where no job then costs more.
    """
    finish = plan_finishes(shop, plan)
    makespan = max(int(finish.max()), until)
    limit = np.full(shop.jobs, makespan)
    if shop.is_real:
        costly = np.minimum(limit, np.maximum(finish, shop.real.aim.due))
        limit = np.where(shop.real.aim.weight > 0, costly, limit)
    desk = Desk(
        old=old,
        makespan=makespan,
        limit=limit,
        order=np.argsort(plan.start, kind="stable").astype(np.uint16),
        current=Plan(plan.option.copy(), plan.start.copy()),
        nearest=Plan(plan.option.copy(), plan.start.copy()),
        start=zeros(shop.operations),
        job_time=zeros(shop.jobs),
        machine_time=zeros(shop.machines + 1),
        neighbour=zeros(shop.machines + 1),
    )
    rng, budget = np.random.default_rng(seed), _TRIALS_PER_OPERATION * shop.operations
    least, trials, batch, spent, progress = np.inf, 0, 1, 0.0, 0.0
    while progress < 1 and least > 0:
        began = perf_counter()
        with uninterrupted():
            least = _anneal(shop, desk, rng, batch, _FIRST_TEMPERATURE * (1 - progress), least)
        took = perf_counter() - began
        trials, spent = trials + batch, spent + took
        progress = max(trials / budget, spent / seconds)
        batch = min(budget // 20, 2 * batch) if took < min(0.02, seconds / 40) else batch
        yield desk.nearest


@jitable
def _distance(shop: Shop, desk: Desk) -> float:
    """Time the plan, keeping old starts where the limits allow. Infinite if it passes one."""
    option, start, old = desk.current.option, desk.start, desk.old
    _reset(shop, desk, backwards=True)
    for op in desk.order[::-1]:
        machine, job = shop.machine[option[op]], shop.job[op]
        due = desk.job_time[job] - wait_after(shop, op)
        start[op] = latest(
            shop, op, option[op], due, desk.neighbour[machine], desk.machine_time[machine]
        )
        if start[op] < shop.release[op]:
            return np.inf
        desk.job_time[job] = start[op]
        if machine < shop.machines:
            desk.neighbour[machine], desk.machine_time[machine] = option[op], start[op]
    _reset(shop, desk, backwards=False)
    distance = 0.0
    for op in desk.order:
        machine, job, last = shop.machine[option[op]], shop.job[op], start[op]
        ready, before, free = (
            desk.job_time[job],
            desk.neighbour[machine],
            desk.machine_time[machine],
        )
        is_home = option[op] == old.option[op]
        stays, end = is_home and max(ready, free) <= old.start[op] <= last, 0
        if stays:
            start[op], end = earliest(shop, op, option[op], old.start[op], before, free)
        if not stays or start[op] != old.start[op]:
            start[op], end = earliest(shop, op, option[op], ready, before, free)
            if start[op] > last:
                return np.inf
            if old.start[op] >= 0:
                away = abs(start[op] - old.start[op]) / (desk.makespan + 1)
                distance += 1 + _OTHER_MACHINE * (not is_home) + _PER_MAKESPAN_AWAY * away
        desk.job_time[job] = end + wait_after(shop, op)
        if machine < shop.machines:
            desk.neighbour[machine], desk.machine_time[machine] = option[op], end
    return distance


@jitable
def _reset(shop: Shop, desk: Desk, backwards: bool) -> None:
    for job in range(shop.jobs):
        desk.job_time[job] = desk.limit[job] * backwards
    for machine in range(shop.machines + 1):
        desk.neighbour[machine], desk.machine_time[machine] = (
            len(shop.time),
            desk.makespan * backwards,
        )


@jitable
def _slide(order: Ids, here: int, there: int) -> None:
    op, step = order[here], 1 if there > here else -1
    for place in range(here, there, step):
        order[place] = order[place + step]
    order[there] = op


@jitable
def _place_for(shop: Shop, desk: Desk, here: int, time: float) -> int:
    """The place in the order nearest to a time that keeps an operation's job in sequence."""
    order, start, job, there = desk.order, desk.current.start, shop.job[desk.order[here]], here
    while there > 0 and start[order[there - 1]] > time and shop.job[order[there - 1]] != job:
        there -= 1
    if there == here:
        last = shop.operations - 1
        while there < last and start[order[there + 1]] < time and shop.job[order[there + 1]] != job:
            there += 1
    return there


@jitable
def _accept(shop: Shop, desk: Desk, is_nearest: bool) -> None:
    for op in range(shop.operations):
        desk.current.start[op] = desk.start[op]
        if is_nearest:
            desk.nearest.option[op], desk.nearest.start[op] = (
                desk.current.option[op],
                desk.start[op],
            )
    for here in range(1, shop.operations):  # an insertion sort: little is out of order
        there = here
        while there > 0 and desk.start[desk.order[there - 1]] > desk.start[desk.order[here]]:
            there -= 1
        _slide(desk.order, here, there)


@kernel
def _anneal(
    shop: Shop, desk: Desk, rng: Rng, trials: int, temperature: float, least: float
) -> float:
    """Move single operations, often to their old place. Return the least distance so far."""
    option, old = desk.current.option, desk.old
    distance = _distance(shop, desk)
    if distance == np.inf:
        return 0.0  # it has less room before a pin than `earliest` leaves, so it stays as it is
    _accept(shop, desk, distance < least)
    least = min(least, distance)
    for _ in range(trials):
        here = below(rng, shop.operations)
        op = signed(desk.order[here])
        was, time = option[op], float(desk.current.start[op])
        if shop.deadline[op] == shop.release[op]:
            continue  # pinned
        is_away = was != old.option[op] or time != old.start[op]
        if not is_away and rng.random() < 0.8:
            continue
        if is_away and old.option[op] >= 0 and rng.random() < 0.5:
            option[op], time = old.option[op], float(old.start[op])
        elif rng.random() < 0.5:
            option[op] = shop.first_option[op] + below(rng, option_count(shop, op))
        time += (rng.random() - 0.5) * rng.random() * 8 * (shop.time[was] + 1)
        there = _place_for(shop, desk, here, time)
        _slide(desk.order, here, there)
        trial = _distance(shop, desk)
        if trial <= distance - temperature * np.log(1 - rng.random()):
            _accept(shop, desk, trial < least)
            distance, least = trial, min(least, trial)
        else:
            option[op] = was
            _slide(desk.order, there, here)
    return least
