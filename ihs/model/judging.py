"""Work out afresh what a result from outside is worth."""

from dataclasses import replace

from ihs.model.bounds import lower_bounds
from ihs.model.goals import worth
from ihs.model.instance import Instance
from ihs.model.result import Result


def judged(instance: Instance, result: Result) -> Result:
    """The result with its value and bounds. Its schedule must be feasible."""
    lower_bound, bound = lower_bounds(instance, result.goal)
    value = worth(instance, result.schedule, result.goal).value
    return replace(
        result,
        schedule=result.schedule.of(instance),
        status="finished" if result.status == "optimal" and value > bound else result.status,
        lower_bound=lower_bound,
        value=value,
        bound=bound,
    )
