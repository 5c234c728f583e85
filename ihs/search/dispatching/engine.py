"""Run a rule. Each job offers the machine that would end its next operation first, and among the
offers that start soonest the rule picks one. Ties go to the first job, and the first machine.
"""

from collections.abc import Iterator
from time import perf_counter

import numpy as np

from ihs.model.arrays import NEVER, Ints, Plan, Shop, plan_cost
from ihs.search.dispatching.floor import Floor
from ihs.search.dispatching.rules import Offers, Rule
from ihs.search.engine import Brief, Engine

#: The operations that may be placed in all tries at keeping the pins.
_MOST_PLACED_FOR_PINS = 4_000


class Dispatcher(Engine):
    def __init__(self, rule: Rule, brief: Brief) -> None:
        super().__init__(brief)
        shop, self._rule, self.has_plan = brief.shop, rule, False
        self._floor, self._cost, self._steps = Floor(shop), NEVER, self._build()
        self._work_left = _to_end_of_job(
            shop, np.minimum.reduceat(shop.time, shop.first_option[:-1])
        )

    def advance(self, seconds: float, elapsed: float) -> None:
        deadline = perf_counter() + seconds
        for _ in self._steps:
            if perf_counter() >= deadline:
                return
        self.evaluations, self.done, self.has_plan = 1, True, True

    def costs(self) -> tuple[int, float]:
        return self._cost, self._cost

    def plan(self) -> Plan:
        return self._floor.plan

    def _build(self) -> Iterator[None]:
        yield from self._dispatch()
        if self._floor.misses_a_pin:
            yield from self._keep_pins()
            yield from self._dispatch()
        if not self._floor.misses_a_pin:
            self._cost = plan_cost(self.brief.shop, self._floor.plan)

    def _dispatch(self) -> Iterator[None]:
        shop, floor, orders = self.brief.shop, self._floor, self.brief.orders
        assert orders is not None
        while len(floor.open) and not floor.misses_a_pin:
            options = floor.offers()
            now = floor.start[options].min()
            options = options[floor.start[options] == now]
            op = floor.operation[options]
            job = shop.job[op]
            offers = Offers(
                now=now,
                ready=np.maximum(floor.ready[job], shop.release[op]),
                time=shop.time[options],
                work_left=self._work_left[op],
                due=orders.due[job],
                weight=orders.weight[job],
            )
            floor.place(options[self._rule(offers).argmin()])
            yield

    def _keep_pins(self) -> Iterator[None]:
        """Begin again with the work that must come before a pin, the most pressing first.

        If that fails too, other orders and machines are tried, always the same ones.
        """
        shop, left = self.brief.shop, self._work_left
        latest = shop.deadline.copy()
        for op in range(shop.operations - 2, -1, -1):
            if shop.job[op] == shop.job[op + 1] and latest[op + 1] < NEVER:
                latest[op] = min(latest[op], latest[op + 1] - left[op] + left[op + 1])
        rng, count = np.random.default_rng(0), int((latest < NEVER).sum())
        for attempt in range(1 + _MOST_PLACED_FOR_PINS // count):
            floor = self._floor = Floor(shop)
            while not floor.misses_a_pin:
                options = floor.open if attempt % 2 else floor.offers()
                options = options[latest[floor.operation[options]] < NEVER]
                if len(options) == 0:
                    return
                turn = rng.random(len(options)) if attempt else latest[floor.operation[options]]
                floor.place(options[turn.argmin()])
                yield


def _to_end_of_job(shop: Shop, times: Ints) -> Ints:
    """By operation: its time and those of the rest of its job."""
    onward = np.append(np.cumsum(times[::-1])[::-1], 0)
    left: Ints = onward[:-1] - onward[shop.first_operation[1:]][shop.job]
    return left
