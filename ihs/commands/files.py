"""ihs check, ihs convert and ihs library"""

import math
from pathlib import Path
from typing import Annotated

import typer

from ihs.commands import options
from ihs.commands.common import complain, emit, open_result, open_shop
from ihs.commands.reading_flags import with_reading_flags
from ihs.formats.library import BOUNDS_SOURCE, GROUPS, entries
from ihs.formats.reading import Choices
from ihs.formats.samples import SAMPLES, sample
from ihs.formats.shop_files import SHOP_FORMATS, dropped
from ihs.model import checker
from ihs.model.errors import InputError, listed, quoted
from ihs.model.goals import MAKESPAN, worth
from ihs.model.wording import phrase


@with_reading_flags
def check(
    file: options.File,
    result: Annotated[Path, typer.Argument(help="A result file in JSON.")],
    *,
    choices: Choices,
) -> None:
    """Check a schedule. Exits with 0 if it is feasible, else with 1 and the violations."""
    instance = open_shop(file, choices).reading.instance
    content, claimed = open_result(result)
    violations = checker.check(instance, content.schedule)
    makespan, goal = content.schedule.of(instance).makespan, content.goal
    verdict = f"Feasible, with makespan {instance.how_long(makespan)}."
    if instance.dated_clock:
        verdict += f" All is done by {instance.when(makespan)}."
    if goal != MAKESPAN and not violations:
        value = worth(instance, content.schedule, goal).value
        verdict += f" It has {phrase(instance, goal, value)}."
        if not math.isclose(value, content.value, abs_tol=1e-4):
            violations.append(
                f"The value of {quoted(goal)} is {value}, but the file says {content.value}."
            )
    if claimed not in (None, makespan):
        violations.append(f"The makespan is {makespan}, but the file says {claimed}.")
    print("\n".join(violations) or verdict)
    raise typer.Exit(1 if violations else 0)


@with_reading_flags
def convert(
    file: options.File,
    to: Annotated[str, typer.Option(help=f"One of {', '.join(SHOP_FORMATS)}.")],
    *,
    choices: Choices,
) -> None:
    """Print a shop in another format."""
    if to not in SHOP_FORMATS:
        raise InputError(f"--to must be one of {listed(SHOP_FORMATS)}, not {quoted(to)}.")
    instance = open_shop(file, choices).reading.instance
    if loss := dropped(instance, to):
        complain(f"Warning: {loss}")
    emit(SHOP_FORMATS[to].write(instance))


def library() -> None:
    """List the samples and the library of standard instances."""
    print("Made-up samples:")
    for name in SAMPLES:
        print(f"  {name:<14} {sample(name).size}")
    print(f"Library, with the best known makespans of {BOUNDS_SOURCE}:")
    for group in GROUPS:
        print(f"{group}:")
        for entry in (entry for entry in entries().values() if entry.group == group):
            size = f"{entry.jobs} x {entry.machines}"
            print(f"  {entry.name:<14} {size:<9} {entry.upper:>7}  {entry.authors}")
