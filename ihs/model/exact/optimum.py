"""Search all of a small shop: a narrow pass finds a good plan, and a full one all better ones.

A few long jobs are soon searched in the order of time. Many short ones have too many orders, so
there the work is first split among the machines in every way that could still be better.
"""

from typing import NamedTuple

import numpy as np

from ihs.model.arrays import NEVER, Plan, Shop, ends, zeros
from ihs.model.exact.placing import Placing
from ihs.model.exact.splits import splits_below
from ihs.model.exact.states import States, undominated
from ihs.model.exact.steps import Steps

#: Operations that are free to move, and all.
_MOST_OPEN, _MOST_OPERATIONS = 14, 40
_MOST_OPTIONS = 200
_NARROW = 150
#: A pass gives up past so many states. A count, not a time, so that its answer is repeatable.
_FEW_STATES, _MOST_STATES = 30_000, 300_000
_MOST_SPLITS = 2_000
#: Sums are floats, which are exact up to here.
_MOST_EXACT = 2**53


class Optimum(NamedTuple):
    amount: int  # of the goal, in the search's units
    plan: Plan


def is_small(shop: Shop) -> bool:
    is_few = (shop.deadline == NEVER).sum() <= _MOST_OPEN and shop.operations <= _MOST_OPERATIONS
    return bool(is_few) and max(len(shop.time), shop.machines) <= _MOST_OPTIONS


def optimum(shop: Shop, least: int = 0) -> Optimum | None:
    """None if the shop is too large, or has no schedule. `least` is a known lower bound."""
    if not is_small(shop):
        return None
    search = ExactSearch(shop)
    search.narrow()
    is_proven = (
        search.below <= least
        or search.by_time(_FEW_STATES)
        or search.by_splits()
        or search.by_time(_MOST_STATES)
    )
    return search.best if is_proven else None


class ExactSearch:
    """Each pass looks for plans that beat `best`. A full one tells whether it got to its end."""

    def __init__(self, shop: Shop) -> None:
        self._shop, self._placing = shop, Placing(shop)
        self.best: Optimum | None = None

    @property
    def below(self) -> int:
        return self.best.amount if self.best else _MOST_EXACT

    def narrow(self) -> None:
        self._pass(Steps(self._placing), width=_NARROW)

    def by_time(self, most: int) -> bool:
        return self._pass(Steps(self._placing), most)

    def by_splits(self) -> bool:
        if (splits := splits_below(self._placing, self.below)) is None:
            return False
        cheapest = splits.ways(self.below, _NARROW)
        if cheapest is not None and len(cheapest):
            self._consider(splits.plan(cheapest[0]))
            self._pass(Steps(self._placing, splits.options(cheapest)), width=_NARROW)
        ways = splits.ways(self.below)
        if ways is None or len(ways) > _MOST_SPLITS:
            return False
        return self._pass(Steps(self._placing, splits.options(ways)))

    def _consider(self, plan: Plan) -> None:
        """Take a plan that is better, unless a job's operations overlap in it."""
        shop, placing = self._shop, self._placing
        finish = ends(shop, plan) + placing.wait
        overlaps = (shop.job[1:] == shop.job[:-1]) & (plan.start[1:] < finish[:-1])
        costs = placing.cost(np.arange(shop.jobs), finish[shop.first_operation[1:] - 1])
        amount = int(placing.combine.reduce(costs))
        if amount < self.below and not overlaps.any():
            self.best = Optimum(amount, plan)

    def _pass(self, steps: Steps, most: int = _MOST_STATES, width: int | None = None) -> bool:
        """Place one operation after another, in all states or in the `width` most promising."""
        layers, states = [], steps.first()
        while True:
            bounds = steps.bounds(states)
            order = np.lexsort((states.free.sum(axis=1), bounds))
            layers.append(states.only(order[bounds[order] < self.below][:width]))
            row, option = steps.moves(layers[-1])
            if len(row) == 0:
                break
            if width is None and len(row) > most:
                return False
            grown = steps.grown(layers[-1], row, option)
            most -= len(grown.value)
            states = undominated(grown, self._placing.kind)
        if len(layers[-1].value):
            self.best = self._traced(layers)
        return True

    def _traced(self, layers: list[States]) -> Optimum:
        plan, row = Plan(*zeros(2, self._shop.operations)), layers[-1].value.argmin()
        amount = int(layers[-1].value[row])
        for states in layers[:0:-1]:
            op = self._placing.op[states.option[row]]
            plan.option[op], plan.start[op] = states.option[row], states.start[row]
            row = states.parent[row]
        return Optimum(amount, plan)
