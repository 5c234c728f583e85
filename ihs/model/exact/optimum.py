"""Search all of a small shop: a narrow pass finds a good plan, and a full one all better ones."""

from typing import NamedTuple

import numpy as np

from ihs.model.arrays import NEVER, Plan, Shop, zeros
from ihs.model.exact.states import States, undominated
from ihs.model.exact.steps import Steps

#: Operations that are free to move, and all.
_MOST_OPEN, _MOST_OPERATIONS = 14, 40
_MOST_OPTIONS = 200
_NARROW = 150
#: The search gives up past so many states. A count, not a time, so that its answer is repeatable.
_MOST_STATES = 300_000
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
    steps = Steps(shop)
    good = _best(shop, _layers(shop, steps, _MOST_EXACT, _NARROW))
    if good and good.amount <= least:
        return good
    layers = _layers(shop, steps, good.amount if good else _MOST_EXACT, None)
    return None if layers is None else _best(shop, layers) or good


def _layers(shop: Shop, steps: Steps, below: int, width: int | None) -> list[States] | None:
    """For each count of operations, the states that may end below a value. None gives up."""
    layers, made = [steps.first()], 0
    while len(layers) <= shop.operations and len(layers[-1].value):
        if width is None and made + len(layers[-1].value) * shop.jobs > _MOST_STATES:
            return None
        grown = steps.grown(layers[-1])
        made += len(grown.value)
        states = undominated(grown, steps.row)
        bounds = steps.bounds(states)
        order = np.lexsort((states.free.sum(axis=1), bounds))
        layers.append(states.only(order[bounds[order] < below][:width]))
    return layers


def _best(shop: Shop, layers: list[States] | None) -> Optimum | None:
    if not layers or len(layers[-1].value) == 0:
        return None
    plan, row = Plan(zeros(shop.operations), zeros(shop.operations)), layers[-1].value.argmin()
    amount = int(layers[-1].value[row])
    for states in layers[:0:-1]:
        op = shop.first_option.searchsorted(states.option[row], side="right") - 1
        plan.option[op], plan.start[op] = states.option[row], states.start[row]
        row = states.parent[row]
    return Optimum(amount, plan)
