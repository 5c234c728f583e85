"""The hybrid's small memory, which is kept diverse: of two harmonies too alike, the worse goes."""

from itertools import combinations
from statistics import fmean
from typing import NamedTuple

import numpy as np

from ihs.model.arrays import Ints, Plan, Shop

#: At first harmonies must differ by this share of what the first ones did. It then falls to 0.
_FIRST_SPACING = 0.8


class Member(NamedTuple):
    number: int  # in the order of making
    cost: int
    plan: Plan
    thrift: float  # how much its tabu search weighed added work against makespan
    links: Ints  # by operation: its option and the operation before it on its machine, as one


def new_member(shop: Shop, number: int, cost: int, plan: Plan, thrift: float) -> Member:
    order = np.lexsort((plan.start, shop.machine[plan.option]))
    links = plan.option * shop.operations
    links[order[1:]] += order[:-1]
    return Member(number, cost, plan, thrift, links)


class Elite:
    def __init__(self, size: int) -> None:
        self.size = size
        self.members: tuple[Member, ...] = ()
        self._distances: dict[tuple[int, int], int] = {}
        self._first_distance: float | None = None

    def admit(self, newcomer: Member, progress: float) -> None:
        for member in self.members:
            distance = int(np.count_nonzero(member.links != newcomer.links))
            self._distances[member.number, newcomer.number] = distance
        members = {member.number: member for member in (*self.members, newcomer)}
        if len(members) > self.size:
            if self._first_distance is None:
                self._first_distance = fmean(self._distances.values())
            closest = min(self._distances, key=self._distances.__getitem__)
            spacing = _FIRST_SPACING * self._first_distance * max(0.0, 1 - progress)
            at_risk = closest if self._distances[closest] <= spacing else members
            del members[max(at_risk, key=lambda number: (members[number].cost, -number))]
            self._distances = {pair: self._distances[pair] for pair in combinations(members, 2)}
        self.members = tuple(members.values())
