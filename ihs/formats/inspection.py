"""A reading in words, so that a person can tell whether it is their shop."""

from collections.abc import Iterator
from datetime import time, timedelta

from ihs.formats.tables.recipe import IGNORE, Recipe
from ihs.model.clock import day_text
from ihs.model.errors import counted
from ihs.model.instance import Instance, Job, Operation

_MOST_STEPS, _MOST_MACHINES = 12, 4


def spelled_out(shop: Instance, job: Job) -> str:
    """ "4711: Saw 1 h, then Lathe 1 or Lathe 2 7 h 10 min"."""
    steps = [_step(shop, operation) for operation in job.operations[:_MOST_STEPS]]
    if rest := len(job.operations) - len(steps):
        steps.append(f"{rest:,} more")
    facts = [f"quantity {job.quantity:,}"] if job.quantity else []
    facts += [f"from {shop.when(job.release)}"] * bool(job.release)
    facts += [f"due {_due(shop, job.due)}"] if job.due is not None else []
    ending = f". {', '.join(facts)[0].upper()}{', '.join(facts)[1:]}." if facts else ""
    return f"{job.name}: {', then '.join(steps)}{ending}"


def _due(shop: Instance, due: float) -> str:
    clock = shop.dated_clock
    if clock and 0 < due <= clock.latest and (moment := clock.date_of(due)).time() == time.min:
        return f"by the end of {day_text(moment - timedelta(days=1), True)}"
    return shop.when(due)


def _step(shop: Instance, operation: Operation) -> str:
    machines = list(operation)[:_MOST_MACHINES]
    if len(operation) > len(machines):
        machines.append(counted(len(operation) - len(machines), "other"))
    least, most = (shop.how_long(pick(operation.values()), True) for pick in (min, max))
    wait = f" and a wait of {shop.how_long(operation.wait)}" * bool(operation.wait)
    return f"{' or '.join(machines)} {least}" + f" to {most}" * (least != most) + wait


def facts_of(shop: Instance) -> list[str]:
    """What it has besides jobs and machines."""
    facts = [f"times in {shop.clock.unit}s"] if shop.clock else []
    if clock := shop.dated_clock:
        facts.append(f"starts {day_text(clock.date_of(0), True)} {clock.date_of(0):%H:%M}")
    counts = {
        "due date": sum(job.due is not None for job in shop.jobs),
        "shift": len(shop.shifts),
        "holiday": len(shop.holidays),
        "stoppage": len(shop.downtime),
        "changeover rule": len(shop.changeovers),
        "pin": len(shop.pins),
    }
    return facts + [counted(count, noun) for noun, count in counts.items() if count]


def recipe_lines(recipe: Recipe) -> Iterator[str]:
    for sheet in recipe.sheets:
        parts = [sheet.kind, sheet.layout and f"layout {sheet.layout}"]
        if sheet.kind != IGNORE:
            parts.append(f"titles in row {sheet.header}" if sheet.header else None)
            parts += [
                sheet.dates and f"dates {sheet.dates}",
                sheet.decimal and f"decimal {sheet.decimal}",
            ]
        yield f"{sheet.name}: {', '.join(filter(None, parts))}"
        width = min(40, max((len(column.title) for column in sheet.columns), default=0))
        for column in sheet.columns if sheet.kind != IGNORE else ():
            yield f"  {column.title:<{width}}  {column.role}" + f" ({column.unit})" * bool(
                column.unit
            )
