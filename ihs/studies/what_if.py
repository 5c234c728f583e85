"""Answer a what-if: repair the baseline, replan, and keep the new plan close to the old."""

from collections.abc import Generator, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from time import perf_counter

from ihs.model.arrays import Flattened, Plan
from ihs.model.changes import apply_scenario
from ihs.model.errors import quoted
from ihs.model.instance import Instance, OperationKey
from ihs.model.result import Result
from ihs.model.scenario import Scenario
from ihs.model.schedule import Schedule, Task
from ihs.model.times import Time
from ihs.search.calm import calm
from ihs.search.repair import repair
from ihs.search.run import Request, Search, checked
from ihs.search.warmup import warm_up_replanning

DEFAULT_SECONDS = 2.0
#: The share of the time limit that is kept for moving operations back to where they were.
_CALMING_SHARE = 0.15


@dataclass(frozen=True, kw_only=True)
class WhatIf:
    """A scenario's answer."""

    scenario: Scenario
    baseline: Schedule = field(repr=False)
    #: The changed shop, with the work that had started pinned.
    instance: Instance = field(repr=False)
    result: Result
    #: The makespan if nobody replans. None if shifting work cannot keep the pins.
    do_nothing: Time | None
    #: The makespan that the same search gives without the changes.
    unchanged: Time
    #: Attempts that a breakdown cut off.
    lost: Sequence[Task] = ()

    def __repr__(self) -> str:
        return f"<What if {quoted(self.scenario.name)}: {self.headline()}>"

    @cached_property
    def moved(self) -> frozenset[OperationKey]:
        """The operations whose machine or start differs from the baseline's."""
        return frozenset(
            task.key
            for task in self.result.schedule
            if (old := self.baseline.by_key.get(task.key))
            and (old.machine, old.start) != (task.machine, task.start)
        )

    @property
    def changed_machine(self) -> int:
        before, after = self.baseline.by_key, self.result.schedule.by_key
        return sum(before[key].machine != after[key].machine for key in self.moved)

    def movement(self) -> str:
        return (
            f"{len(self.moved)} of {len(self.result.schedule)} operations changed machine or "
            f"start; {self.changed_machine} changed machine."
        )

    def headline(self) -> str:
        nothing = "misses a pin" if self.do_nothing is None else self.do_nothing
        return f"Do nothing: {nothing}. Replan: {self.result.makespan}."

    def caveat(self) -> str | None:
        if self.unchanged >= self.baseline.makespan:
            return None
        return (
            f"More searching alone improves the baseline from {self.baseline.makespan} to "
            f"{self.unchanged}. Judge the changes against {self.unchanged}."
        )


def replan(
    instance: Instance, start: Schedule | None, seconds: float, seed: int, threads: int | None
) -> Generator[float, None, Result]:
    """Run `hybrid`, yielding the share that is done."""
    request = Request(
        instance=instance, method="hybrid", seed=seed, time_limit=seconds, start=start
    )
    search = Search(request, threads)
    while (progress := search.step()) is None or progress.result is None:
        yield progress.fraction if progress else 0.0
    return progress.result


def scaled(
    steps: Generator[float, None, Result], first: float, last: float
) -> Generator[float, None, Result]:
    """Report a part's progress as that of the whole."""
    while True:
        try:
            yield first + (last - first) * next(steps)
        except StopIteration as end:
            result: Result = end.value
            return result


def answer(
    instance: Instance,
    baseline: Schedule,
    scenario: Scenario,
    seconds: float = DEFAULT_SECONDS,
    seed: int = 1,
    threads: int | None = None,
) -> Iterator[float | WhatIf]:
    """Yield the share that is done after each slice of work, and at last the answer."""
    Request(instance=instance, method="hybrid", seed=seed, time_limit=seconds)  # checks them
    changed, lost = apply_scenario(instance, baseline, scenario)
    warm_up_replanning()
    search_seconds = seconds * (1 - _CALMING_SHARE)
    flat = Flattened(changed, also_exact=(task.start for task in baseline))
    old = flat.plan(baseline)
    shifted = repair(flat.shop, old)
    repaired = checked(flat, shifted) if shifted else None
    plans = [shifted] if shifted else []

    result = yield from scaled(replan(changed, repaired, search_seconds, seed, threads), 0, 0.45)
    plans.append(flat.plan(result.schedule))
    unchanged = result.makespan
    if scenario.changes:
        # The search ends at once where the bound proves the baseline optimal.
        same = apply_scenario(instance, baseline, replace(scenario, changes=())).instance
        control = yield from scaled(
            replan(same, baseline, search_seconds, seed, threads), 0.45, 0.9
        )
        unchanged = control.makespan
        if borrowed := repair(flat.shop, flat.plan(control.schedule)):
            plans.append(borrowed)

    def merit(plan: Plan) -> tuple[int, int]:
        moved = ((plan.option != old.option) | (plan.start != old.start)) & (old.start >= 0)
        return int((plan.start + flat.shop.time[plan.option]).max()), int(moved.sum())

    nearest, spent = min(plans, key=merit), result.seconds
    steps = calm(flat.shop, nearest, old, seed, max(seconds - spent, seconds * _CALMING_SHARE))
    began = perf_counter()
    for calmed in steps:
        spent += perf_counter() - began
        if merit(calmed) < merit(nearest):
            nearest = Plan(calmed.option.copy(), calmed.start.copy())
        yield 0.95
        began = perf_counter()
    schedule = checked(flat, nearest)
    yield WhatIf(
        scenario=scenario,
        baseline=baseline,
        instance=changed,
        result=replace(
            result,
            schedule=schedule,
            status="optimal" if schedule.makespan <= result.lower_bound else "finished",
            params={**result.params, "time_limit": seconds},
            seconds=round(spent, 4),
        ),
        do_nothing=repaired.makespan if repaired else None,
        unchanged=unchanged,
        lost=lost,
    )
