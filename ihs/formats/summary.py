"""A result in words, for reports, workbooks and the terminal."""

from ihs.model.instance import Instance
from ihs.model.result import Result

_SYMBOLS = ("hms", "hmcr", "par", "nhm", "pim")


def verdict(result: Result) -> str:
    if result.makespan <= result.lower_bound:
        return "Proven optimal: no schedule is shorter."
    ending = "Stopped early. " if result.status == "stopped" else ""
    return f"{ending}At most {result.gap:.1%} longer than the best possible."


def settings_text(result: Result) -> str:
    """The settings that a run heeded. Switches are named only when they are off."""
    parts = []
    for name, value in result.params.items():
        words = name.upper() if name in _SYMBOLS else name.replace("_", " ")
        if value is False:
            parts.append(f"{words} off")
        elif value is not None and value is not True:
            parts.append(f"{words} {value:,.10g}" + " s" * (name == "time_limit"))
    return ", ".join(parts)


def summary(instance: Instance, result: Result) -> list[tuple[str, object]]:
    return [
        ("Shop", instance.name),
        ("Size", instance.size),
        ("Makespan", result.makespan),
        ("Lower bound", result.lower_bound),
        ("Status", f"{result.status}. {verdict(result)}"),
        ("Method", result.method),
        ("Settings", settings_text(result)),
        ("Seed", str(result.seed)),
        ("Iterations", result.iterations),
        ("Evaluations", result.evaluations),
        ("Seconds", round(result.seconds, 2)),
    ]
