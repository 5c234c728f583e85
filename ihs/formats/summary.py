"""A result in words, for reports, workbooks and the terminal."""

from collections.abc import Iterator

from ihs.model.analysis import late_jobs
from ihs.model.errors import listed
from ihs.model.goals import GOALS, MAKESPAN
from ihs.model.instance import Instance
from ihs.model.orders import open_orders
from ihs.model.result import ESTIMATE, Result
from ihs.model.wording import phrase

_SYMBOLS = ("hms", "hmcr", "par", "nhm", "pim")


def verdict(result: Result, shop: Instance | None = None) -> str:
    if result.value <= result.bound:
        if result.goal == MAKESPAN:
            return "Proven optimal: no schedule is shorter."
        return f"Proven optimal for the goal “{GOALS[result.goal].title}”."
    ending = f"No proof in {result.seconds:.0f} s. " if result.params.get("prove") else ""
    ending = "Stopped early. " if result.status == "stopped" else ending
    if result.goal == MAKESPAN:
        return f"{ending}At most {result.gap:.1%} longer than the best possible."
    if result.bound == 0:
        return f"{ending}A better schedule may exist."
    least = phrase(shop, result.goal, result.bound) if shop else result.bound
    return f"{ending}No schedule can have less than {least}."


def assurance(shop: Instance, result: Result) -> str:
    """What the checker vouches for."""
    count = f"Checked: all {len(result.schedule):,} operations"
    if shop.left_out:
        return f"{count} keep the rules that were read. Some of your data is left out."
    if any(pin.end is not None for pin in shop.pins):
        return (
            "Checked: the work still to be done keeps every rule. Reported work stands as it ran."
        )
    return f"{count} keep every rule."


def provenance(result: Result) -> str:
    """Where a bound comes from, unless that is the usual place."""
    return "" if result.bound_source == ESTIMATE else f"The bound is from {result.bound_source}."


def setting_text(name: str, value: float | bool | None) -> str:
    words = name.upper() if name in _SYMBOLS else name.replace("_", " ")
    if value is None or isinstance(value, bool):
        return f"{'with' if value else 'no'} {words}"
    return f"{words} {value:,.10g}" + " s" * (name == "time_limit")


def settings_text(result: Result) -> str:
    """The settings that a run heeded. Switches are named only when they are off."""
    return ", ".join(
        f"{name.replace('_', ' ')} off" if value is False else setting_text(name, value)
        for name, value in result.params.items()
        if value is not None and value is not True
    )


def _figures(shop: Instance, result: Result) -> Iterator[tuple[str, object]]:
    if (goal := result.goal) != MAKESPAN:
        yield "Goal", f"{goal}. {GOALS[goal].meaning}"
        yield "Value", phrase(shop, goal, result.value)
    if shop.has_due_dates and (shop.extras or goal != MAKESPAN):
        late = late_jobs(shop, result.schedule)
        yield (
            "Late orders",
            f"{len(late)} of {open_orders(shop)}" + f": {listed(late)}" * bool(late),
        )
    if shop.dated_clock:
        yield "All done", shop.when(result.makespan)
    yield "Makespan", shop.how_long(result.makespan) if shop.clock else result.makespan
    if goal == MAKESPAN:
        yield "Lower bound", shop.how_long(result.lower_bound) if shop.clock else result.lower_bound


def summary(instance: Instance, result: Result) -> list[tuple[str, object]]:
    return [
        ("Shop", instance.name),
        ("Size", instance.size),
        *(("Left out", text) for text in instance.left_out),
        *_figures(instance, result),
        ("Status", f"{result.status}. {verdict(result, instance)}"),
        ("Bound from", result.bound_source),
        ("Method", result.method),
        ("Settings", settings_text(result)),
        ("Seed", str(result.seed)),
        ("Iterations", result.iterations),
        ("Evaluations", result.evaluations),
        ("Seconds", round(result.seconds, 2)),
    ]
