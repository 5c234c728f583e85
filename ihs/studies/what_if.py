"""Answer a what-if: repair the baseline, replan, and keep the new plan close to the old."""

from collections.abc import Generator, Iterator
from dataclasses import replace
from time import perf_counter

from ihs.model.analysis import late_jobs
from ihs.model.arrays import Flattened, Plan, plan_cost
from ihs.model.changes import apply_scenario
from ihs.model.goals import GOALS, MAKESPAN, goal_for, worth
from ihs.model.instance import Instance
from ihs.model.result import Result
from ihs.model.scenario import Scenario
from ihs.model.schedule import Schedule
from ihs.search.calm import calm
from ihs.search.repair import repair
from ihs.search.run import Request, Search, checked
from ihs.search.warmup import kind_of, warm_up_replanning
from ihs.studies.outcome import WhatIf

__all__ = ["DEFAULT_SECONDS", "WhatIf", "answer", "replan", "scaled"]

DEFAULT_SECONDS = 2.0
#: The share of the time limit that is kept for moving operations back to where they were.
_CALMING_SHARE = 0.15


def replan(
    instance: Instance,
    start: Schedule | None,
    seconds: float,
    seed: int,
    threads: int | None,
    goal: str = MAKESPAN,
) -> Generator[float, None, Result]:
    """Run `hybrid`, yielding the share that is done."""
    request = Request(
        instance=instance, method="hybrid", seed=seed, time_limit=seconds, start=start, goal=goal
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
    goal: str = MAKESPAN,
) -> Iterator[float | WhatIf]:
    """Yield the share that is done after each slice of work, and at last the answer."""
    Request(
        instance=instance, method="hybrid", seed=seed, time_limit=seconds, goal=goal
    )  # checks them
    changed, lost = apply_scenario(instance, baseline, scenario)
    goal = goal_for(changed, goal)
    warm_up_replanning(kind_of(changed, goal))
    search_seconds = seconds * (1 - _CALMING_SHARE)
    flat = Flattened(changed, also_exact=(task.start for task in baseline), goal=goal)
    old = flat.plan(baseline)
    shifted = repair(flat.shop, old)
    repaired = checked(flat, shifted) if shifted else None
    plans = [shifted] if shifted else []

    result = yield from scaled(
        replan(changed, repaired, search_seconds, seed, threads, goal), 0, 0.45
    )
    plans.append(flat.plan(result.schedule))
    unchanged = result.value
    if scenario.changes:
        # The search ends at once where the bound proves the baseline optimal.
        same = apply_scenario(instance, baseline, replace(scenario, changes=())).instance
        control = yield from scaled(
            replan(same, baseline, search_seconds, seed, threads, goal), 0.45, 0.9
        )
        unchanged = worth(same, control.schedule, goal).value
        if borrowed := repair(flat.shop, flat.plan(control.schedule)):
            plans.append(borrowed)

    def merit(plan: Plan) -> tuple[int, int]:
        moved = ((plan.option != old.option) | (plan.start != old.start)) & (old.start >= 0)
        return plan_cost(flat.shop, plan), int(moved.sum())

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
    value = worth(changed, schedule, goal).value
    yield WhatIf(
        scenario=scenario,
        baseline=baseline.of(instance),
        instance=changed,
        result=replace(
            result,
            schedule=schedule,
            status="optimal" if value <= result.bound else "finished",
            value=value,
            params={**result.params, "time_limit": seconds},
            seconds=round(spent, 4),
        ),
        do_nothing=worth(changed, repaired, goal).value if repaired else None,
        unchanged=unchanged,
        lost=lost,
        before=worth(instance, baseline, goal).value,
        late_if_nothing=len(late_jobs(changed, repaired))
        if repaired and GOALS[goal].needs_due_dates
        else None,
    )
