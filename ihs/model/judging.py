"""Work out afresh what a result is worth."""

from dataclasses import replace

from ihs.model.arrays import Flattened
from ihs.model.bounds import bound_of
from ihs.model.exact.known import best_schedule
from ihs.model.goals import MAKESPAN, worth
from ihs.model.instance import Instance
from ihs.model.result import ESTIMATE, EXACT_SEARCH, Result
from ihs.model.times import Time


def least_makespan(instance: Instance) -> Time:
    """The bound that a result of this shop has, unless a prover lifts it."""
    flat = Flattened(instance)
    bound = bound_of(flat.shop).value
    return best.makespan if (best := best_schedule(flat, bound)) else flat.time(bound)


def judged(instance: Instance, result: Result) -> Result:
    """The result with its value and our own bounds. Its schedule must be feasible.

    A prover's bound cannot be worked out again here, so it is dropped.
    """
    flat = Flattened(instance, goal=result.goal)
    bound = bound_of(flat.shop)
    own = replace(
        result,
        schedule=result.schedule.of(instance),
        lower_bound=flat.time(bound.value),
        value=worth(instance, result.schedule, result.goal).value,
        bound=flat.value(bound.goal),
        bound_source=ESTIMATE,
    )
    if own.value > own.bound and (best := best_schedule(flat, bound.goal)):
        own = with_bound(own, worth(instance, best, own.goal).value, EXACT_SEARCH)
    is_unproven = result.status == "optimal" and own.value > own.bound
    return replace(own, status="finished" if is_unproven else result.status)


def with_bound(result: Result, bound: float, source: str) -> Result:
    """The result with a bound on its goal, if that is above its own."""
    if bound <= result.bound:
        return result
    return replace(
        result,
        lower_bound=bound if result.goal == MAKESPAN else result.lower_bound,
        bound=bound,
        bound_source=source,
        status="optimal" if result.value <= bound else result.status,
    )
