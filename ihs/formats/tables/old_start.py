"""Tell when a recipe's start was meant for an earlier file than the one that is read."""

from dataclasses import replace
from datetime import date, datetime, timedelta

from ihs.formats.reading import Context, Tables
from ihs.model.clock import day_text

_WEEK = timedelta(days=7)


def check_start(tables: Tables, context: Context) -> None:
    """A chosen start is kept with the orders' dates, and one from a recipe is held against them."""
    choices, days = context.choices, tables.order_days
    if choices.plan_start is None:
        return
    if choices.recipe is None or not choices.has_recipes_start:
        tables.recipe = replace(tables.recipe, order_days=days)
        return
    tables.recipe = replace(tables.recipe, order_days=choices.recipe.order_days)
    start = datetime.fromisoformat(choices.plan_start)
    note = f"The plan starts at {choices.plan_start.replace('T', ' ')}, as the recipe says."
    if _has_moved_on(tables, start.date(), choices.recipe.order_days):
        span = " to ".join(dict.fromkeys(day_text(day, True) for day in days))
        dates = f" ({span})" if span else ""
        note += (
            f" But this file's dates have moved on{dates}, so late orders may seem on time. "
            "Set a new start with --plan-start."
        )
    context.note(note)


def _has_moved_on(tables: Tables, start: date, earlier_days: tuple[date, ...]) -> bool:
    days = tables.order_days
    if days and earlier_days:
        return days[0] > earlier_days[0] or days[-1] > earlier_days[-1]
    # The recipe does not say which orders it was made for, so the start alone must tell.
    is_released_later = tables.own_start is not None and tables.own_start.date() > start
    return is_released_later or bool(days and days[0] >= start + _WEEK)
