"""What a method is told, and what it must offer to be run in slices."""

from abc import ABC, abstractmethod
from enum import IntEnum
from typing import NamedTuple

from ihs.model.arrays import NEVER, Orders, Plan, Shop
from ihs.model.bounds import Bound
from ihs.search.params import Params


class Compiled(IntEnum):
    NOTHING = 0
    LOOP = 1
    ALL = 2


class Brief(NamedTuple):
    """All that a method knows. `params.iterations` is None only if there is a time limit."""

    shop: Shop
    bound: Bound
    params: Params
    seed: int
    time_limit: float | None = None
    threads: int = 1
    start: Plan | None = None
    orders: Orders | None = None

    @property
    def target(self) -> int:
        """The cost at which the run may end early."""
        return self.bound.cost if self.params.stop_at_bound else -1


class Engine(ABC):
    """One run of one method."""

    def __init__(self, brief: Brief) -> None:
        self.brief = brief
        self.iterations = 0
        self.evaluations = 0
        #: Whether the iteration count or the target has been reached.
        self.done = False
        #: False while a first plan is being built, which neither a limit nor Stop may cut short.
        self.has_plan = True
        #: What is not compiled yet runs as plain Python, with the same outcome.
        self.compiled = Compiled.ALL
        #: Evaluations, best cost and mean cost, thinned out as the run goes on.
        self.curve: list[tuple[int, int, float]] = []

    @abstractmethod
    def advance(self, seconds: float, elapsed: float) -> None:
        """Search for about `seconds` more. How a run is sliced must not change its course."""

    @abstractmethod
    def costs(self) -> tuple[int, float]:
        """The best cost so far, and the mean of the memory."""

    @abstractmethod
    def plan(self) -> Plan:
        """The best plan so far."""

    def record(self, evaluations: int, best: int, mean: float) -> None:
        """Add a point to the curve if it is a new best, or 4 % further on than the last."""
        last_evaluations, last_best, _ = self.curve[-1] if self.curve else (0, NEVER, 0)
        if best < last_best or evaluations >= 1.04 * last_evaluations:
            self.curve.append((evaluations, best, mean))
