"""Make the harmonies that the tabu search starts from: afresh, or from two of the memory."""

import math
from collections.abc import Sequence
from typing import NamedTuple, Protocol

import numpy as np

from ihs.jit import kernel
from ihs.model.arrays import Floats, Ints, Plan, Shop
from ihs.model.bounds import Bound
from ihs.search.chance import Rng
from ihs.search.decoding import decode_by_turn
from ihs.search.hybrid.elite import Member

# Shops with tight loads want a thrift near 8 and others near 0.3. So the first harmonies span that
# range, and each later one inherits a parent's thrift with a little change.
_LEAST_THRIFT, _MOST_THRIFT, _THRIFT_DRIFT = 0.3, 8.0, 0.3
_GOLDEN_RATIO = 0.618
#: The chance that a parent is made afresh, so that no schedule is out of reach.
_STRANGER_RATE = 0.02


class Redrafting(Protocol):
    """Makes whole plans step by step, before the local search, and keeps the best."""

    cost: int
    plan: Plan

    @property
    def is_done(self) -> bool: ...

    def step(self) -> None: ...


class Draft(NamedTuple):
    plan: Plan
    thrift: float
    redrafting: Redrafting | None = None


def first_thrift(number: int) -> float:
    return float(_LEAST_THRIFT * (_MOST_THRIFT / _LEAST_THRIFT) ** (number * _GOLDEN_RATIO % 1))


class Composer:
    """Any number of threads may use one."""

    def __init__(self, shop: Shop, bound: Bound) -> None:
        self._shop, self._level = shop, float(max(1, bound.value))
        #: By option: its time at its machine's price.
        self.work: Floats = np.append(bound.prices, 0)[shop.machine] * shop.time
        self._step = np.arange(shop.operations) - shop.first_operation[shop.job]
        self._steps = np.diff(shop.first_operation)[shop.job]

    def given(self, plan: Plan) -> Draft:
        """An option of length 0 beats all others, and the tabu search relies on its being taken."""
        option = plan.option.copy()
        free = np.flatnonzero(self._shop.time == 0)
        option[np.searchsorted(self._shop.first_option, free, side="right") - 1] = free
        return Draft(Plan(option, plan.start), 1.0)

    def afresh(self, rng: Rng, number: int) -> Draft:
        return Draft(self._balanced(rng)[1], first_thrift(number))

    def improvise(self, rng: Rng, members: Sequence[Member]) -> Draft:
        one, other = (members[index] for index in rng.permutation(len(members))[:2])
        second = self._stranger(rng) if rng.random() < _STRANGER_RATE else other.plan
        option, start = self._mixed(rng, one.plan, second)
        thrift = one.thrift * math.exp(rng.normal(0, _THRIFT_DRIFT))
        thrift = min(max(thrift, _LEAST_THRIFT / 1.5), _MOST_THRIFT * 1.5)
        return Draft(decode_by_turn(self._shop, option, start)[1], thrift)

    def _stranger(self, rng: Rng) -> Plan:
        return self._balanced(rng)[1]

    def _balanced(self, rng: Rng) -> tuple[int, Plan]:
        """Cheap machines with even loads, in the best of a few kinds of order. With its cost."""
        shop = self._shop
        price = (0.9 * self.work + 0.1 * shop.time) * (1 + 0.2 * rng.random(len(shop.time)))
        option, load = shop.first_option[:-1].copy(), np.zeros(shop.machines + 1)
        _balance(shop, price, self._level, rng.permutation(shop.operations), option, load)
        drafts = []
        for job_by_job in (0.0, 0.3, 0.6, 0.9):  # 0 takes all first operations first
            within = (self._step + rng.random(shop.operations)) / self._steps
            turn = job_by_job * rng.random(shop.jobs)[shop.job] + (1 - job_by_job) * within
            drafts.append(decode_by_turn(self._shop, option, turn))
        return min(drafts, key=lambda draft: draft[0])

    def _mixed(self, rng: Rng, first: Plan, second: Plan) -> tuple[Ints, Ints | Floats]:
        """Each job takes its machines and its positions, which are start times, from one parent."""
        from_first = (rng.random(self._shop.jobs) < 0.5)[self._shop.job]
        option, start = (np.where(from_first, a, b) for a, b in zip(first, second, strict=True))
        return option, start


@kernel
def _balance(
    shop: Shop, price: Floats, level: float, order: Ints, option: Ints, load: Floats
) -> None:
    """Give each operation its cheapest option, where a load near `level` makes a machine dearer."""
    for op in order:
        load[shop.machine[option[op]]] += shop.time[option[op]]
    for _ in range(4):
        for op in order:
            load[shop.machine[option[op]]] -= shop.time[option[op]]
            least = np.inf
            for choice in range(shop.first_option[op], shop.first_option[op + 1]):
                fullness = (load[shop.machine[choice]] + shop.time[choice] / 2) / level
                cost = price[choice] * (1 + 2 * max(0.0, fullness - 0.9))
                if cost < least:
                    least, option[op] = cost, choice
            load[shop.machine[option[op]]] += shop.time[option[op]]
