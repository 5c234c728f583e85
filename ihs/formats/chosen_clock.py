"""The flags for dates and shifts, for a shop that comes from no table."""

from dataclasses import replace
from datetime import datetime, time

from ihs.formats.choices import HOURS_ARE_ADDED
from ihs.formats.reading import Context, Guess
from ihs.formats.tables.cells.hours import read_shift
from ihs.model.clock import UNIT_SECONDS, Clock, day_text
from ihs.model.instance import Instance


def with_chosen_clock(shop: Instance, context: Context) -> Instance:
    choices, clock = context.choices, shop.clock
    if choices.columns or choices.header_row or choices.dates:
        context.note("This shop is no table, so what was said of its columns was not used.")
    if not (choices.unit or choices.plan_start or choices.shift):
        return shop
    if clock is None and choices.unit is None:
        context.guess(Guess("unit", "minute", tuple(UNIT_SECONDS)), "Times were read as minutes.")
    elif clock and choices.unit not in (None, clock.unit):
        context.note(f"The shop says that its times are in {clock.unit}s, and they stay so.")
    start = choices.plan_start or (clock.start if clock else None)
    if choices.shift and not start:
        start = datetime.combine(context.today, time.min)
        context.note(f"The plan starts on {day_text(start, True)}, today.")
    if choices.shift and shop.shifts:
        context.note(HOURS_ARE_ADDED)
    clock = Clock(start, clock.unit if clock else choices.unit or "minute")
    return replace(shop, clock=clock, shifts=[*shop.shifts, *map(read_shift, choices.shift)])
