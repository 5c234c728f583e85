"""Answer a what-if: repair the baseline, replan, and keep the new plan close to the old."""

from collections.abc import Generator, Iterator, Sequence
from dataclasses import replace
from time import perf_counter
from typing import TypeVar

from ihs.model.analysis import late_jobs
from ihs.model.arrays import Flattened, Plan, goal_cost, plan_finishes
from ihs.model.changes import apply_scenario
from ihs.model.errors import InputError
from ihs.model.goals import GOALS, MAKESPAN, goal_for, worth
from ihs.model.instance import Instance, Pin
from ihs.model.judging import judged
from ihs.model.result import Result
from ihs.model.scenario import Scenario, Unpin, is_from_the_floor
from ihs.model.schedule import Schedule
from ihs.model.times import Time
from ihs.search.calm import calm
from ihs.search.run import Request, Search, checked
from ihs.search.warmup import kind_of, warm_up_replanning
from ihs.studies.outcome import WhatIf
from ihs.studies.shifting import pins_out_of_reach, shifted

__all__ = ["DEFAULT_SECONDS", "WhatIf", "answer", "replan", "scaled", "shifted", "with_work_kept"]

DEFAULT_SECONDS = 2.0
#: The share of the time limit that is kept for moving operations back to where they were.
_CALMING_SHARE = 0.15
_Found = TypeVar("_Found")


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
    steps: Generator[float, None, _Found], first: float, last: float
) -> Generator[float, None, _Found]:
    """Report a part's progress as that of the whole."""
    while True:
        try:
            yield first + (last - first) * next(steps)
        except StopIteration as end:
            result: _Found = end.value
            return result


def answer(
    instance: Instance,
    baseline: Schedule,
    scenario: Scenario,
    seconds: float = DEFAULT_SECONDS,
    seed: int = 1,
    threads: int | None = None,
    goal: str = MAKESPAN,
    control: Schedule | None = None,
) -> Iterator[float | WhatIf]:
    """Yield the share that is done after each slice of work, and at last the answer.

    `control` is what the same search gives without the changes, if that is known already.
    """
    Request(
        instance=instance, method="hybrid", seed=seed, time_limit=seconds, goal=goal
    )  # checks them
    changed = apply_scenario(instance, baseline, scenario).instance
    goal = goal_for(changed, goal)
    warm_up_replanning(kind_of(changed, goal))
    search_seconds = seconds * (1 - _CALMING_SHARE)
    repaired = shifted(changed, baseline)
    held = with_work_kept(changed, baseline, repaired, scenario.keep)
    plans = [repaired] if repaired else []

    try:
        steps = replan(held, repaired, search_seconds, seed, threads, goal)
        result = yield from scaled(steps, 0, 0.45)
    except InputError:
        # No plan keeps the pins. They give way to what has happened, but not to a mere idea.
        has_happened = any(is_from_the_floor(change, changed.now) for change in scenario.changes)
        if not has_happened or not (pins := pins_out_of_reach(changed, baseline)):
            raise
        lifted = [*scenario.changes, *(Unpin(pin.job, pin.operation) for pin in pins)]
        scenario = replace(scenario, changes=lifted)
        yield from answer(instance, baseline, scenario, seconds, seed, threads, goal, control)
        return
    plans.append(result.schedule)
    unchanged = result.value
    if scenario.changes:
        # The search ends at once where the bound proves the baseline optimal.
        same = apply_scenario(instance, baseline, replace(scenario, changes=())).instance
        if control is None:
            same_held = with_work_kept(same, baseline, baseline, scenario.keep)
            steps = replan(same_held, baseline, search_seconds, seed, threads, goal)
            control = (yield from scaled(steps, 0.45, 0.9)).schedule
        unchanged = worth(same, control, goal).value
        if borrowed := shifted(held, control):
            plans.append(borrowed)

    left = max(seconds - result.seconds, seconds * _CALMING_SHARE)
    schedule, spent = yield from nearest(held, plans, baseline, goal, seed, left)
    value = worth(changed, schedule, goal).value
    if held is not changed:  # the search's bound holds only while the kept work stays
        result = judged(changed, replace(result, schedule=schedule))
    result = replace(
        result,
        schedule=schedule.of(changed),
        status="optimal" if value <= result.bound else "finished",
        value=value,
        params={**result.params, "time_limit": seconds},
        seconds=round(result.seconds + spent, 4),
    )
    yield outcome(instance, baseline, scenario, result, unchanged)


def with_work_kept(
    shop: Instance, baseline: Schedule, repaired: Schedule | None, keep: Time
) -> Instance:
    """The shop with the baseline's next work pinned where it is if nobody replans.

    Work that a change pushes out of that period is free to move.
    """
    if not keep or repaired is None:
        return shop
    pins = {(pin.job, pin.operation): pin for pin in shop.pins}
    for task in repaired:
        is_fixed = task.key in pins and pins[task.key].start is not None
        if task.start < shop.now + keep and task.key in baseline.by_key and not is_fixed:
            pins[task.key] = Pin(*task.key, task.machine, task.start)
    return replace(shop, pins=list(pins.values()))


def nearest(
    shop: Instance,
    plans: Sequence[Schedule],
    baseline: Schedule,
    goal: str,
    seed: int,
    seconds: float,
) -> Generator[float, None, tuple[Schedule, float]]:
    """The best of the plans, with all moved back that costs nothing, and the seconds it took.

    Unless the makespan is the goal, fewer moves come before it.
    """
    starts = (task.start for schedule in (baseline, *plans) for task in schedule)
    flat = Flattened(shop, also_exact=starts, goal=goal)
    old = flat.plan(baseline)

    def merit(plan: Plan) -> tuple[int, int, int]:
        moved = ((plan.option != old.option) | (plan.start != old.start)) & (old.start >= 0)
        finish = plan_finishes(flat.shop, plan)
        return goal_cost(flat.shop, finish), int(moved.sum()), int(finish.max())

    candidates = [flat.plan(schedule) for schedule in plans]
    best, spent = min(candidates, key=merit), 0.0
    until = 0 if goal == MAKESPAN else max(merit(plan)[2] for plan in candidates)
    began = perf_counter()
    for calmed in calm(flat.shop, best, old, seed, seconds, until):
        spent += perf_counter() - began
        if merit(calmed) < merit(best):
            best = Plan(calmed.option.copy(), calmed.start.copy())
        yield 0.95
        began = perf_counter()
    return checked(flat, best), spent


def outcome(
    instance: Instance, baseline: Schedule, scenario: Scenario, result: Result, unchanged: float
) -> WhatIf:
    """A scenario's answer, once its plan is found."""
    changed, lost = apply_scenario(instance, baseline, scenario)
    repaired, goal = shifted(changed, baseline), result.goal
    return WhatIf(
        scenario=scenario,
        baseline=baseline.of(instance),
        instance=changed,
        result=result,
        do_nothing=worth(changed, repaired, goal).value if repaired else None,
        unchanged=unchanged,
        lost=lost,
        before=worth(instance, baseline, goal).value,
        late_if_nothing=len(late_jobs(changed, repaired))
        if repaired and GOALS[goal].needs_due_dates
        else None,
    )
