"""A goal as one whole number that the search minimises.

A plan in which no job costs anything is worth its makespan. Any other lies above the horizon, with
three digits in a mixed radix: the late jobs' weight, the weighted time past due, and the makespan.
A digit is exact up to a size that suits the shop and logarithmic beyond, so all fits in 64 bits.
"""

import math
from typing import NamedTuple

import numpy as np

from ihs.jit import jitable
from ihs.model.goals import LATE_JOBS, MAKESPAN, costs_from
from ihs.model.instance import Instance
from ihs.model.times import to_ticks
from ihs.model.vectors import NEVER, Floats, Ints, ints

_BITS = 57
_MOST_LATE_BITS = 18
#: No sum of weights times times is e to this power times its digit's exact range.
_LOG_RANGE = 64


class Aim(NamedTuple):
    weight: Floats  # by job: whole numbers, and 0 for one that can never cost
    due: Ints  # by job: from when on it costs
    counts_late: bool
    exact_late: int
    exact_overdue: int
    exact_makespan: int
    horizon: int
    worst: int  # only a plan that misses a pinned start costs more


def weight_unit(instance: Instance) -> int:
    """The ticks of weight that the search counts as 1."""
    return math.gcd(*(to_ticks(job.weight) for job in instance.jobs)) or 1


def aim_of(instance: Instance, goal: str, unit: int, horizon: int) -> Aim:
    limits, step = [costs_from(job, goal) for job in instance.jobs], weight_unit(instance)
    weights = [
        0 if limit is None else to_ticks(job.weight) // step
        for job, limit in zip(instance.jobs, limits, strict=True)
    ]
    late_bits = min(sum(weights).bit_length(), _MOST_LATE_BITS) * (goal == LATE_JOBS)
    left = _BITS - late_bits
    makespan_bits = min(horizon.bit_length(), left * 2 // 5)
    overdue_bits = min((sum(weights) * horizon).bit_length(), left - makespan_bits)
    exact = [2**late_bits, 2**overdue_bits, 2 ** min(horizon.bit_length(), left - overdue_bits)]
    return Aim(
        np.array(weights, dtype=np.float64),
        ints([NEVER if limit is None else to_ticks(limit) // unit for limit in limits]),
        goal == LATE_JOBS,
        exact[0],
        exact[1],
        exact[2],
        horizon,
        horizon if goal == MAKESPAN else horizon + 8 * math.prod(exact),
    )


@jitable
def _digit(value: float, exact: int) -> int:
    """Below twice `exact`."""
    if value < exact:
        return int(value)
    return exact + int(math.log(value / exact) * exact / _LOG_RANGE)


@jitable
def cost_from(aim: Aim, late: float, overdue: float, makespan: int, missed: int) -> int:
    """`missed` is the time by which pinned starts are missed."""
    if missed > 0:
        return aim.worst + min(missed, NEVER // 8)
    if overdue == 0:
        return makespan
    cost = _digit(late, aim.exact_late) if aim.counts_late else 0
    cost = 2 * aim.exact_overdue * cost + _digit(overdue, aim.exact_overdue)
    return aim.horizon + 2 * aim.exact_makespan * cost + _digit(makespan, aim.exact_makespan)


@jitable
def cost_of_finishes(aim: Aim, finish: Ints, missed: int) -> int:
    late = overdue = 0.0
    makespan = 0
    for job in range(len(finish)):
        makespan = max(makespan, finish[job])
        if finish[job] > aim.due[job]:
            late += aim.weight[job]
            overdue += aim.weight[job] * (finish[job] - aim.due[job])
    return cost_from(aim, late, overdue, makespan, missed)


def leading_digit(aim: Aim, cost: float) -> float:
    """What a cost says of a sum goal's value, in the search's units. It may be a mean of costs."""
    exact, below = aim.exact_overdue, 2 * aim.exact_makespan
    if aim.counts_late:
        exact, below = aim.exact_late, below * 2 * exact
    digit = max(0, min(cost, aim.worst) - aim.horizon) // below
    return digit if digit < exact else exact * math.exp((digit - exact) * _LOG_RANGE / exact)
