"""The hybrid's loop: improvise a harmony, improve it by local search, offer it to the memory.

An iteration is one harmony, and an evaluation one move. Threads improve several harmonies at once.
With an iteration count, harmony k is made from the memory as it stood after harmony k - window, and
harmonies enter in their order, so that the number of threads cannot change the run.
"""

import math
import threading
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from statistics import fmean
from time import perf_counter

import numpy as np

from ihs.model.arrays import NEVER, Plan, plan_cost
from ihs.search.chance import Rng
from ihs.search.engine import Brief, Engine
from ihs.search.hybrid.compose import Composer, Draft
from ihs.search.hybrid.elite import Elite, Member, new_member
from ihs.search.hybrid.improver import Improver, TabuSearch
from ihs.search.hybrid.real.chain import Chain
from ihs.search.hybrid.real.compose import RuleComposer
from ihs.search.hybrid.real.improver import Annealing
from ihs.search.hybrid.squeeze import SqueezingComposer, is_rigid
from ihs.search.hybrid.tabu import Standing, Walk
from ihs.search.hybrid.windows import Sweep, WindowSearch

_LEAST_WINDOW = 8
_CALL_SECONDS = 0.03
#: Of the time limit. The rest is for checking the schedule.
_USABLE_SHARE = 0.97
#: The search is stale when its best is older than half the run, and than so many harmonies.
_STALE_AFTER = 500


@dataclass(eq=False)
class _Attempt:
    """A harmony on its way to the memory."""

    number: int
    parents: Sequence[Member]
    rng: Rng
    is_thrifty: bool  # whether its local search shuns added work
    is_taken: bool = False  # by a thread, just now
    draft: Draft | None = None
    drafts_tried: int = 0
    walk: Walk | Sweep | Chain | None = None
    standing: Standing = field(default_factory=Standing)
    outcome: Member | None = None

    @property
    def evaluations(self) -> int:
        return self.standing.moves + self.drafts_tried + bool(self.draft and self.draft.redrafting)


class Hybrid(Engine):
    def __init__(self, brief: Brief) -> None:
        super().__init__(brief)
        for_makespan = WindowSearch if WindowSearch.suits(brief.shop) else TabuSearch
        self._improver: Improver = (Annealing if brief.shop.has_sum_goal else for_makespan)(brief)
        self._composer = _composer_for(brief, self._improver)
        size = self._improver.size
        self._elite = Elite(size)
        self._count = None if brief.params.iterations is None else max(1, brief.params.iterations)
        self._window = brief.threads if self._count is None else max(_LEAST_WINDOW, size)
        self._attempts: list[_Attempt] = []
        self._made = 0
        self._merged_moves = 0
        self._best: Member | None = None
        self._idle_walks: list[Walk | Sweep | Chain] = []
        self._moves_a_second = 0.0
        self._began = 0.0
        self._changed = threading.Condition()
        self._refill()

    def advance(self, seconds: float, elapsed: float) -> None:
        self._began = perf_counter() - elapsed
        deadline, helpers = perf_counter() + seconds, min(self.brief.threads, self._window) - 1
        with ThreadPoolExecutor(max(1, helpers)) as pool:
            others = [pool.submit(self._work, deadline) for _ in range(helpers)]
            self._work(deadline)
        for other in others:
            other.result()
        unmerged = [] if self.done else self._attempts
        self.evaluations = self._merged_moves + sum(a.evaluations for a in unmerged)
        self.record(self.evaluations, *self.costs())

    def costs(self) -> tuple[int, float]:
        best = self._leader()[0]
        return best, fmean([member.cost for member in self._elite.members] or [best])

    def plan(self) -> Plan:
        return _copy(self._leader()[1])

    def _leader(self) -> tuple[int, Plan]:
        """The best plan, also among the walks that are still under way."""
        found = [(self._best.cost, self._best.plan)] if self._best else []
        for attempt in self._attempts:
            if attempt.outcome:
                found.append((attempt.outcome.cost, attempt.outcome.plan))
            elif attempt.walk:
                found.append((attempt.standing.cost, attempt.walk.best))
            elif attempt.draft and attempt.draft.redrafting:
                found.append((attempt.draft.redrafting.cost, attempt.draft.redrafting.plan))
        return min(found, key=lambda entry: entry[0])

    def _work(self, deadline: float) -> None:
        while attempt := self._take(deadline):
            try:
                self._improve(attempt, deadline)
            finally:
                with self._changed:
                    attempt.is_taken = False
                    self._merge()
                    self._changed.notify_all()
            if perf_counter() >= deadline:
                return

    def _take(self, deadline: float) -> _Attempt | None:
        with self._changed:
            while not self.done:
                for attempt in self._attempts:
                    if not attempt.is_taken and attempt.outcome is None:
                        attempt.is_taken = True
                        return attempt
                if not self._changed.wait(deadline - perf_counter()):
                    break
        return None

    def _improve(self, attempt: _Attempt, deadline: float) -> None:
        shop = self.brief.shop
        draft = attempt.draft = attempt.draft or self._draft(attempt)
        while draft.redrafting and not draft.redrafting.is_done:
            if draft.redrafting.cost <= self.brief.target:
                break
            draft.redrafting.step()  # before a look at the clock, or short slices would never end
            attempt.drafts_tried += 1
            if self.done or perf_counter() >= deadline:
                return
        walk = attempt.walk = attempt.walk or self._begin(attempt, draft)
        while True:
            began, before = perf_counter(), attempt.standing.moves
            count = max(1, int(self._moves_a_second * min(_CALL_SECONDS, deadline - began)))
            attempt.standing = standing = self._improver.walk_on(
                walk, attempt.rng, attempt.standing, count, self._moves_left()
            )
            if standing.ended:
                plan = _copy(walk.best)
                attempt.outcome = new_member(
                    shop, attempt.number, standing.cost, plan, draft.thrift
                )
                return
            self._moves_a_second = (standing.moves - before) / max(perf_counter() - began, 1e-6)
            if self.done or perf_counter() >= deadline:
                return

    def _moves_left(self) -> float:
        """For one thread. With an iteration count the clock must not bear on the run."""
        seconds = self._began + _USABLE_SHARE * (self.brief.time_limit or 0) - perf_counter()
        if self._count is not None or self._moves_a_second == 0 or seconds < -_CALL_SECONDS:
            return math.inf
        return self._moves_a_second * seconds

    def _draft(self, attempt: _Attempt) -> Draft:
        if attempt.number == 0 and self.brief.start:
            return self._composer.given(self.brief.start)
        if attempt.number < self._elite.size or len(attempt.parents) < 2:
            return self._composer.afresh(attempt.rng, attempt.number)
        return self._composer.improvise(attempt.rng, attempt.parents)

    def _begin(self, attempt: _Attempt, draft: Draft) -> Walk | Sweep | Chain:
        with self._changed:
            walk = self._idle_walks.pop() if self._idle_walks else self._improver.new_walk()
        if draft.redrafting:
            draft = draft._replace(plan=draft.redrafting.plan)
        self._improver.begin(walk, draft, attempt.is_thrifty * draft.thrift * self._composer.work)
        if attempt.number == 0 and (start := self.brief.start) and self.brief.shop.is_real:
            # Timed afresh it could be worse, where it has less room before a pin than we leave.
            walk.best.option[:], walk.best.start[:] = start
            attempt.standing = Standing(cost=plan_cost(self.brief.shop, start))
        return walk

    def _merge(self) -> None:
        """Offer finished harmonies to the memory, and begin as many new ones."""
        for attempt in list(self._attempts):
            if attempt.outcome and attempt.walk:
                self._idle_walks.append(attempt.walk)
                attempt.walk = None
        for attempt in list(self._attempts):
            if self.done or (attempt.outcome is None and self._count is not None):
                return
            if attempt.outcome:
                self._attempts.remove(attempt)
                self._admit(attempt.outcome, attempt.evaluations)
                self._refill()

    def _admit(self, member: Member, moves: int) -> None:
        self.iterations += 1
        self._merged_moves += max(1, moves)
        if self._count is None:
            progress = (perf_counter() - self._began) / (self.brief.time_limit or NEVER)
        else:
            progress = self.iterations / self._count
        self._elite.admit(member, progress)
        if self._best is None or member.cost < self._best.cost:
            self._best = member
        self.done = self._best.cost <= self.brief.target or self.iterations == self._count
        if not self.curve or self._merged_moves > self.curve[-1][0]:
            best = min(self._best.cost, self.curve[-1][1] if self.curve else NEVER)
            self.record(self._merged_moves, best, fmean(m.cost for m in self._elite.members))

    def _refill(self) -> None:
        while len(self._attempts) < self._window and self._made != self._count:
            rng = np.random.default_rng([self.brief.seed, self._made])
            # The optimum may need more work than thrift allows, so a stale search tries without.
            is_thrifty = self._made % 2 == 0 or not self._is_stale()
            self._attempts.append(_Attempt(self._made, self._elite.members, rng, is_thrifty))
            self._made += 1

    def _is_stale(self) -> bool:
        found = self._best.number if self._best else self._made
        return self._made - found > max(found, _STALE_AFTER)


def _composer_for(brief: Brief, improver: Improver) -> Composer:
    if brief.shop.is_real:
        return RuleComposer(brief.shop, brief.bound, improver.drafts)
    if is_rigid(brief.shop.operations, len(brief.shop.time)) and not brief.shop.constrained:
        return SqueezingComposer(brief, improver.size)
    return Composer(brief.shop, brief.bound)


def _copy(plan: Plan) -> Plan:
    return Plan(plan.option.copy(), plan.start.copy())
