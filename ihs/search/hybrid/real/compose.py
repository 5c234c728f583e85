"""The harmonies that a real shop's local search starts from."""

import numpy as np

from ihs.model.arrays import Floats, Ints, Plan, Shop, plan_finishes
from ihs.model.bounds import Bound
from ihs.search.chance import Rng
from ihs.search.hybrid.compose import Composer, Draft, first_thrift
from ihs.search.hybrid.real.dispatch import Dispatcher, Rule

_FIRST_RULE = Rule(urgency=0.01, changeover=0.3, brevity=0.05, thrift=2.0, lead=1.5)
#: How widely the first harmonies' favour varies between jobs, as a logarithm. Which jobs are late
#: is the choice that a local search revises least, so the memory must begin with many.
_FAVOUR_SPREAD = 1.0
#: Harmonies that are made afresh differ more with their number, up to this one.
_MOST_RANDOM = 4
_RULE_STEP = 0.6
_FAVOURING_SHARE = 0.4
#: A harmony takes this share of its jobs from its first parent, or now and then blends the two.
_FIRST_PARENT, _BLEND_SHARE = 0.6, 0.3
#: Jobs that a new harmony shifts in time, and by what share of the plan.
_SHIFTED_JOBS, _SHIFT = 0.3, 0.2


class RuleSearch:
    """Try rules near the best so far, or the same with more favour for some late jobs."""

    def __init__(
        self, shop: Shop, dispatcher: Dispatcher, rng: Rng, number: int, steps: int
    ) -> None:
        self._shop, self._dispatcher, self._rng, self._steps_left = shop, dispatcher, rng, steps
        self._logs = np.log(_FIRST_RULE) + rng.normal(0, min(number, 1), len(_FIRST_RULE))
        spread = _FAVOUR_SPREAD * min(max(number - 1, 0) / (_MOST_RANDOM - 1), 1)
        self._favour = np.exp(rng.normal(0, spread, shop.jobs))
        self.cost, self.plan = self._dispatched(self._logs, self._favour)

    @property
    def is_done(self) -> bool:
        return self._steps_left <= 0

    def step(self) -> None:
        self._steps_left -= 1
        shop, rng, logs, favour = self._shop, self._rng, self._logs, self._favour
        if shop.has_sum_goal and rng.random() < _FAVOURING_SHARE:
            is_late = plan_finishes(shop, self.plan) > shop.real.aim.due
            favour = favour * np.where(
                is_late & (rng.random(shop.jobs) < rng.random() ** 2), 1.5, 1
            )
        else:
            steps = rng.normal(0, _RULE_STEP, len(logs)) * (rng.random(len(logs)) < 0.6)
            logs = np.clip(logs + steps, -7, 5)
        cost, plan = self._dispatched(logs, favour)
        if cost <= self.cost:
            self.cost, self.plan, self._logs, self._favour = cost, plan, logs, favour

    def _dispatched(self, logs: Floats, favour: Floats) -> tuple[int, Plan]:
        return self._dispatcher.plan(Rule(*np.exp(logs).tolist()), favour)


class RuleComposer(Composer):
    def __init__(self, shop: Shop, bound: Bound, drafts: int = 0) -> None:
        super().__init__(shop, bound)
        self._drafts = drafts
        self._dispatcher = Dispatcher(shop, self.work, bound.value)

    def afresh(self, rng: Rng, number: int) -> Draft:
        rules = RuleSearch(self._shop, self._dispatcher, rng, number, self._drafts)
        return Draft(rules.plan, first_thrift(number), rules)

    def _stranger(self, rng: Rng) -> Plan:
        return self.afresh(rng, _MOST_RANDOM).plan

    def _mixed(self, rng: Rng, first: Plan, second: Plan) -> tuple[Ints, Ints | Floats]:
        shop = self._shop
        if not shop.has_sum_goal:
            return super()._mixed(rng, first, second)
        from_first = (rng.random(shop.jobs) < _FIRST_PARENT)[shop.job]
        share = rng.uniform(0.3, 0.7) if rng.random() < _BLEND_SHARE else from_first
        shifts = rng.normal(0, _SHIFT * first.start.max(), shop.jobs)
        shifts *= rng.random(shop.jobs) < _SHIFTED_JOBS / shop.jobs
        turn = share * first.start + (1 - share) * second.start + shifts[shop.job]
        return np.where(from_first, first.option, second.option), turn
