"""First harmonies for a shop with little choice of machines, squeezed into too short a horizon.

That gives a schedule its overall shape, which a local search would hardly revise.
"""

import math
from time import perf_counter

import numpy as np

from ihs.jit import COMPILED
from ihs.model.arrays import Plan, Shop, plan_cost
from ihs.search.chance import Rng
from ihs.search.decoding import decode_by_turn
from ihs.search.engine import Brief
from ihs.search.hybrid.compose import Composer, Draft, first_thrift
from ihs.search.hybrid.reflection import new_cloud, reflect

_LEAST_OPERATIONS, _MOST_FLEXIBILITY = 150, 1.5
#: A first plan this near to the bound has one bottleneck, and the local search ends it sooner.
_NEAR_ENOUGH = 1.1
#: A squeeze ends after its rounds, or sooner when this share of the time limit is spent.
_ROUNDS_AN_OPERATION, _ROUNDS_WITHOUT_LIMIT, _TIME_SHARE = 6, 600, 0.4
#: The horizon starts this far from the bound, on the way to the first plan's makespan.
_FIRST_HORIZON = 0.3
#: Much strife keeps the order fluid. It sets as the strife is lowered.
_FIRST_STRIFE, _LAST_STRIFE = 0.6, 0.2
#: A stride of 1 never settles, so the last rounds take a shorter one.
_STRIDE, _SETTLING_STRIDE, _SETTLING_SHARE = 0.99, 0.5, 0.1
#: A step takes at most about 30 ms, in which its one decoding counts for little.
_ROUNDS_A_STEP, _REFLECTIONS_A_STEP = 40, 300_000
_PYTHON_SLOWDOWN = 50


def is_rigid(operations: int, options: int) -> bool:
    """Whether a shop is large enough to squeeze, with few enough choices of machine."""
    return operations >= _LEAST_OPERATIONS and options <= _MOST_FLEXIBILITY * operations


class SqueezingComposer(Composer):
    def __init__(self, brief: Brief, size: int) -> None:
        """`size` harmonies share the time."""
        super().__init__(brief.shop, brief.bound)
        self._bound, self._seconds = brief.bound.value, math.inf
        if brief.params.iterations is None:
            self._seconds = _TIME_SHARE * (brief.time_limit or 0) * min(1, brief.threads / size)

    def afresh(self, rng: Rng, number: int) -> Draft:
        cost, plan = self._balanced(rng)
        squeeze = None
        if cost > _NEAR_ENOUGH * self._bound:
            squeeze = Squeeze(self._shop, plan, self._bound, self._seconds, rng)
        return Draft(plan, first_thrift(number), squeeze)


class Squeeze:
    """Keeps the machines of a plan. With endless `seconds`, the clock does not bear on it."""

    def __init__(self, shop: Shop, plan: Plan, bound: int, seconds: float, rng: Rng) -> None:
        self.cost, self.plan = plan_cost(shop, plan), plan
        self._shop, self._seconds, self._progress = shop, seconds, 0.0
        timed = seconds < math.inf
        self._rounds = _ROUNDS_AN_OPERATION * shop.operations if timed else _ROUNDS_WITHOUT_LIMIT
        pace = _REFLECTIONS_A_STEP // (_PYTHON_SLOWDOWN if timed and not COMPILED else 1)
        self._rounds_a_step = min(_ROUNDS_A_STEP, math.ceil(pace / shop.operations))
        time = shop.time[plan.option]
        least = float(max(1, bound, np.bincount(shop.machine[plan.option], time).max()))
        self._horizon = least + _FIRST_HORIZON * (self.cost - least)
        # Each job starts out spread evenly over the horizon.
        work = np.bincount(shop.job, time)
        done = np.cumsum(time) - time / 2 - (np.cumsum(work) - work)[shop.job]
        points = self._horizon * done / np.maximum(work, 1)[shop.job]
        points += rng.normal(0, 0.1 * time.mean(), len(time))
        self._cloud = new_cloud(shop, plan.option, points, least)

    @property
    def is_done(self) -> bool:
        return self._progress >= 1

    def step(self) -> None:
        began = perf_counter()
        strife = _FIRST_STRIFE + (_LAST_STRIFE - _FIRST_STRIFE) * self._progress
        stride = _STRIDE if self._progress < 1 - _SETTLING_SHARE else _SETTLING_STRIDE
        rounds = self._rounds_a_step
        self._horizon = reflect(self._cloud, rounds, self._horizon, stride, strife)
        cost, plan = decode_by_turn(self._shop, self.plan.option, self._cloud.mean)
        if cost <= self.cost:
            self.cost, self.plan = cost, plan
        self._progress += max(rounds / self._rounds, (perf_counter() - began) / self._seconds)
