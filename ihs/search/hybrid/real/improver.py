"""How much annealing each harmony of a sum goal gets, and how hot it is."""

import math

import numpy as np

from ihs.jit import COMPILED
from ihs.model.arrays import Floats
from ihs.search.chance import Rng
from ihs.search.engine import Brief
from ihs.search.hybrid.compose import Draft
from ihs.search.hybrid.real.anneal import anneal
from ihs.search.hybrid.real.chain import Chain, new_chain
from ihs.search.hybrid.tabu import Standing

#: Moves a second, times the shop's operations. It only sizes the memory and the walks.
_PACE = 2e8 if COMPILED else 5e5
_CALENDAR_SLOWDOWN = 3
#: With fewer moves for each pair of operations, each thread makes just one long walk.
_LEAST_FOR_A_MEMORY = 15
#: That walk is cooler, by this times the root of those moves, since it has no time to recover.
_COOLER, _COOLEST, _LEAST_COOL = 0.15, 0.03, 0.3
#: Walks, for the root of the moves for each operation. Machine choices need longer ones.
_WALKS, _FLEXIBLE_WALKS = 10, 3
#: Temperatures, in mean times of an operation times mean weights.
_HOT, _COLD = 0.75, 0.2
#: A first harmony tries one more rule for so many moves of its walk.
_MOVES_A_DRAFT = 160
#: Harmonies in the memory, for the root of the walks.
_MEMORY = 0.75
_THRIFT = 3
_LATE_SPAN = 15  # in mean times of an operation


class Annealing:
    def __init__(self, brief: Brief) -> None:
        self._brief, shop = brief, brief.shop
        operations, walks = shop.operations, brief.params.iterations
        self._warmth = 1.0
        if walks is None:
            pace = _PACE / (1 if shop.real.is_simple else _CALENDAR_SLOWDOWN) / (operations + 50)
            each = (brief.time_limit or 0) * brief.threads * pace / operations
            factor = _FLEXIBLE_WALKS if len(shop.time) > 1.2 * operations else _WALKS
            self._is_single = each / operations < _LEAST_FOR_A_MEMORY
            if self._is_single:
                self._warmth = min(max(_COOLER * (each / operations) ** 0.5, _COOLEST), _LEAST_COOL)
            walks = brief.threads if self._is_single else round(factor * each**0.5)
            self._moves = operations * each / walks
        else:
            self._is_single = False
            self._moves = operations * min(max(walks / 10, 20), 200)
        self.size = min(max(round(_MEMORY * walks**0.5), 2), 60)
        most = 1000 if self._is_single else 0 if shop.real.is_simple else 10
        self.drafts = min(int(self._moves / _MOVES_A_DRAFT), most)
        self._time = float(np.minimum.reduceat(shop.time, shop.first_option[:-1]).mean()) or 1.0
        self._weight = max(float(shop.real.aim.weight.mean()), 1.0)

    def new_walk(self) -> Chain:
        return new_chain(self._brief.shop)

    def begin(self, walk: Chain, draft: Draft, toll: Floats) -> None:
        walk.graph.option[:-1] = draft.plan.option
        walk.graph.order[:] = np.argsort(draft.plan.start, kind="stable")
        walk.toll[:] = _THRIFT * toll * self._weight / self._brief.shop.machines
        walk.heat.fill(0)
        walk.heat["temperature"] = _HOT * self._time * self._weight * self._warmth
        walk.heat["cooling"], walk.heat["late_span"] = (
            math.log(_COLD / _HOT),
            _LATE_SPAN * self._time,
        )

    def walk_on(
        self, walk: Chain, rng: Rng, standing: Standing, count: int, moves_left: float
    ) -> Standing:
        """It cools faster where it would otherwise still be hot when the time is up."""
        hurried = (1 - walk.heat[0]["progress"]) / max(moves_left, 1)
        step = float(max(0 if self._is_single else 1 / self._moves, hurried))
        moves, cost, ended = anneal(
            self._brief.shop, walk, rng, standing, count, step, self._brief.target
        )
        return Standing(moves, cost, ended=ended)
