"""Tabu search in a large shop: one window of time after another, so that a move costs the window.

A window is a stretch of the topological order. The heads before it and the tails after it stay
true whatever happens inside, so the longest path through it is the makespan's. The other heads and
tails are put out of reach, which keeps every move inside.
"""

import math
from dataclasses import dataclass

import numpy as np

from ihs.model.arrays import NEVER, Floats, Plan, Shop
from ihs.search.chance import Rng
from ihs.search.engine import Brief
from ihs.search.hybrid.compose import Draft
from ihs.search.hybrid.improver import proportions
from ihs.search.hybrid.tabu import Standing, Walk, begin_walk, new_walk, walk_on

_LEAST_OPERATIONS = 1500
_OPERATIONS_A_MACHINE, _LEAST_WIDTH = 15, 200
#: A window is left after so many moves of no gain, for each of its operations. Early in a walk,
#: when gains are easy, it is only this share of the moves so far.
_PATIENCE, _EARLY_SHARE = 4, 0.05
_MOST_FLEXIBILITY = 1.5
#: A walk ends after so many windows of no gain, for each that fits into the shop.
_IDLE_ROUNDS = 10
_OUT_OF_REACH = NEVER // 8


@dataclass
class Sweep:
    walk: Walk
    best: Plan
    inner: Standing | None = None  # of the window that is open
    idle_windows: int = 0


class WindowSearch:
    drafts = 0

    @staticmethod
    def suits(shop: Shop) -> bool:
        """Closed periods tie every tail to the makespan, so that none outside would stay true.

        With much choice of machines, evening out their loads over all time gains more.
        """
        is_rigid = len(shop.time) <= _MOST_FLEXIBILITY * shop.operations
        return shop.operations >= _LEAST_OPERATIONS and is_rigid and not shop.constrained

    def __init__(self, brief: Brief) -> None:
        self._shop, self._target = brief.shop, brief.target
        self.size = proportions(brief)[0]
        width = max(_LEAST_WIDTH, _OPERATIONS_A_MACHINE * brief.shop.machines)
        self._width = int(min(width, brief.shop.operations // 2))

    def new_walk(self) -> Sweep:
        walk = new_walk(self._shop)
        return Sweep(walk, Plan(walk.best.option.copy(), walk.best.start.copy()))

    def begin(self, sweep: Sweep, draft: Draft, toll: Floats) -> None:
        sweep.best.option[:], sweep.best.start[:] = draft.plan
        begin_walk(sweep.walk, draft.plan, toll)
        sweep.inner, sweep.idle_windows = None, 0

    def walk_on(
        self, sweep: Sweep, rng: Rng, standing: Standing, count: int, moves_left: float
    ) -> Standing:
        moves, cost, found_at, ended = standing
        pause = moves + count
        rounds = _IDLE_ROUNDS * math.ceil(self._shop.operations / self._width)
        if cost == NEVER:
            cost = self._settle(sweep, rng)
        while moves < pause and not (ended := cost <= self._target or sweep.idle_windows > rounds):
            before = sweep.inner or self._open(sweep, rng)
            patience = int(min(_PATIENCE * self._width, 20 + _EARLY_SHARE * (moves - before.moves)))
            inner = walk_on(
                self._shop, sweep.walk, rng, before, pause - moves, patience, self._target
            )
            sweep.inner = Standing(*inner)
            moves += sweep.inner.moves - before.moves
            if sweep.inner.ended:
                old, cost = cost, self._close(sweep, rng)
                sweep.inner = None
                sweep.idle_windows += 1
                if cost < old:
                    sweep.idle_windows, found_at = 0, moves
        return Standing(moves, cost, found_at, ended)

    def _open(self, sweep: Sweep, rng: Rng) -> Standing:
        """Sort by a time between each earliest and latest start, and cut a stretch from that."""
        graph, count, share = sweep.walk.graph, self._shop.operations, rng.random()
        turn = share * sweep.best.start - (1 - share) * graph.tails.reach[:-1]
        graph.order[:] = np.argsort(turn, kind="stable")
        low = int(rng.integers(-self._width // 2, count - self._width // 2))
        low = min(max(low, 0), count - self._width)
        graph.window[:] = low, low + self._width
        graph.tails.reach[graph.order[:low]] = _OUT_OF_REACH
        graph.heads.reach[graph.order[low + self._width :]] = _OUT_OF_REACH
        for marks in sweep.walk.tabu:
            marks.fill(0)
        return Standing()

    def _close(self, sweep: Sweep, rng: Rng) -> int:
        graph, found = sweep.walk.graph, sweep.walk.best
        inside = np.sort(graph.order[slice(*graph.window)])
        graph.order[slice(*graph.window)] = inside[np.argsort(found.start[inside], kind="stable")]
        graph.option[inside] = found.option[inside]
        return self._settle(sweep, rng)

    def _settle(self, sweep: Sweep, rng: Rng) -> int:
        """Time the whole graph, and keep its plan."""
        walk = sweep.walk
        walk.graph.window[:] = 0, self._shop.operations
        cost = walk_on(self._shop, walk, rng, Standing(), 0, 1, -1)[1]
        sweep.best.option[:], sweep.best.start[:] = walk.best
        return cost
