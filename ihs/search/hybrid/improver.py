"""What improves the hybrid's harmonies, and the tabu search that does so for the makespan."""

from typing import Any, Protocol

from ihs.jit import COMPILED
from ihs.model.arrays import Floats
from ihs.search.chance import Rng
from ihs.search.engine import Brief
from ihs.search.hybrid.compose import Draft
from ihs.search.hybrid.tabu import Standing, Walk, begin_walk, new_walk, walk_on

#: Moves a second, times the shop's operations. It only sizes the memory and the walks.
_PACE = 9e7 if COMPILED else 3e5
_REAL_SLOWDOWN = 6
_LARGE = 500


class Improver(Protocol):
    """A walk is the working space of one local search, with its best plan in `best`."""

    size: int  # of the memory
    drafts: int  # the further rules that a real shop's first harmonies try

    def new_walk(self) -> Any: ...

    def begin(self, walk: Any, draft: Draft, toll: Floats) -> None: ...

    def walk_on(
        self, walk: Any, rng: Rng, standing: Standing, count: int, moves_left: float
    ) -> Standing:
        """Make up to `count` moves. About `moves_left` fit into the time that is left."""


def _pace(brief: Brief) -> float:
    return _PACE / (_REAL_SLOWDOWN if brief.shop.is_real else 1)


def proportions(brief: Brief) -> tuple[int, int]:
    """The size of the memory and the patience of a walk. Both grow with the budget."""
    operations, iterations = brief.shop.operations, brief.params.iterations
    # An effort of 1 is about 6,000 moves for each operation, or 1,000 harmonies.
    if iterations is not None:
        effort = (iterations / 1000) ** (1 / 0.6)
    else:
        effort = (brief.time_limit or 0) * brief.threads * _pace(brief) / operations**2 / 6000
    size = min(max(round(9.7 * effort**0.35), 2), 30)
    return size, round(operations * min(max(3.5 * effort**0.4, 1), 20))


class TabuSearch:
    def __init__(self, brief: Brief) -> None:
        self._brief = brief
        self.size, self._patience = proportions(brief)
        seconds = (brief.time_limit or 0) if brief.params.iterations is None else 0
        moves = seconds * brief.threads * _pace(brief) / brief.shop.operations / self.size
        # In a large shop a rule gains more than moves do, so rules get about a third of the time.
        self.drafts = min(int(moves / 80), 300) if brief.shop.operations > _LARGE else 3

    def new_walk(self) -> Walk:
        return new_walk(self._brief.shop)

    def begin(self, walk: Walk, draft: Draft, toll: Floats) -> None:
        begin_walk(walk, draft.plan, toll)

    def walk_on(
        self, walk: Walk, rng: Rng, standing: Standing, count: int, moves_left: float
    ) -> Standing:
        shop, target = self._brief.shop, self._brief.target
        return Standing(*walk_on(shop, walk, rng, standing, count, self._patience, target))
