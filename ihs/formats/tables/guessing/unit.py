"""Guess the unit of the times that name none."""

import re
from typing import NamedTuple

from ihs.formats.numerals import is_number
from ihs.formats.reading import Answer
from ihs.formats.tables import own_workbook
from ihs.formats.tables.cells.durations import units_in
from ihs.formats.tables.cells.units import (
    MINUTES_AND_SECONDS,
    UNIT_WORD,
    WHOLE_DAYS,
    time_unit_of,
    unit_named,
)
from ihs.formats.tables.grid import text_of
from ihs.formats.tables.guessing.asking import Asker
from ihs.formats.tables.guessing.draft import Candidate, Draft
from ihs.formats.tables.guessing.spelling import LENGTHS, moments_of
from ihs.formats.tables.guessing.titles import unit_in
from ihs.model.clock import UNIT_SECONDS
from ihs.model.errors import quoted

_IN_A_ROUTE = re.compile(rf"[0-9] ?({UNIT_WORD})\b|[0-9]:[0-5][0-9][)\]]", re.IGNORECASE)


class Timed(NamedTuple):
    """A column of times: the units that it names, and whether some of its times name none."""

    draft: Draft
    column: Candidate
    units: set[str]
    is_bare: bool


def guess_unit(asker: Asker) -> str | None:
    """None where no time needs one: all name theirs, or the shop has no units and no dates."""
    timed = [each for draft in asker.drafts for each in _timed_columns(asker, draft)]
    named = set().union(*(each.units for each in timed))
    bare = [each for each in timed if each.is_bare]
    if asker.choices.unit or not bare or any(map(_gives_unit, asker.of_kind("plan"))):
        return asker.choices.unit
    if not named and not _has_dates(asker):
        return None
    # Beside "1.5 h" in its own column, a bare 30 is hardly hours too.
    is_alike = len(named) == 1 and not any(each.units for each in bare)
    taken = min(named) if is_alike else _unit_above(bare[0].draft) or "minute"
    if not (is_alike and all(each.column.role not in LENGTHS for each in bare)):
        called = asker.called(*bare[0][:2]) if len(bare) == 1 or named else "the table"
        units = sorted(UNIT_SECONDS, key=lambda unit: unit != taken)
        answers = [Answer(f"{unit}s", [("unit", unit)]) for unit in units]
        asker.context.ask(f"In which unit are the times in {called}?", *answers)
    return taken


def _has_dates(asker: Asker) -> bool:
    has_hours = any(d.having("from", "days") for d in asker.of_kind("shifts", "machines"))
    moments = (column for draft in asker.drafts for column in moments_of(draft))
    is_dated = any(column.mostly("date") or column.unit == WHOLE_DAYS for column in moments)
    return bool(asker.choices.plan_start or asker.choices.shift or has_hours or is_dated)


def _timed_columns(asker: Asker, draft: Draft) -> list[Timed]:
    lengths = draft.having(*LENGTHS)
    for column in lengths:
        _doubt_colons(asker, draft, column)
    are_times_of_day = draft.kind in ("plan", "machines", "holidays") or draft.first("date")
    timed = [_timed(draft, c) for c in lengths + ([] if are_times_of_day else moments_of(draft))]
    if draft.kind == "operations" and not draft.first("time", "piece-time"):
        for column in draft.having("machine"):
            found = (word for cell in column.sample for word in _IN_A_ROUTE.findall(text_of(cell)))
            units = {unit_named(word) or "minute" for word in found}
            timed.append(Timed(draft, column, units, not units))
    return timed


def _timed(draft: Draft, column: Candidate) -> Timed:
    texts = [cell for cell in column.values if isinstance(cell, str) and not is_number(cell)]
    own = set().union(*map(units_in, texts))
    has_lists = column.role in LENGTHS and bool(texts) and not own
    is_bare = has_lists or any(column.numbers) or any(map(_is_grouped, column.sample))
    if unit := time_unit_of(column.unit):
        return Timed(draft, column, own | {unit}, False)
    if column.role in LENGTHS and (beside := draft.having("unit")):
        named = (unit_named(text_of(cell)) for other in beside for cell in other.sample)
        own |= set(filter(None, named))
        is_bare = is_bare and not all(other.is_full for other in beside)
    return Timed(draft, column, own, is_bare and column.unit != WHOLE_DAYS)


def _is_grouped(cell: str | float) -> bool:
    return isinstance(cell, str) and is_number(cell) and bool(cell.strip("0.,"))


def _doubt_colons(asker: Asker, draft: Draft, column: Candidate) -> None:
    """Under a title that speaks of minutes or of one piece, 2:30 may be minutes and seconds."""
    is_short = column.unit in ("minute", "second") or (column.role, column.unit) == (
        "piece-time",
        None,
    )
    pairs = [t for t in map(text_of, column.sample) if t.count(":") == 1 and units_in(t)]
    if is_short and pairs and not column.has_told_unit and "h:m" not in column.text:
        answers = (
            (column.unit or "minute", "hours and minutes"),
            (MINUTES_AND_SECONDS, "minutes and seconds"),
        )
        asker.about_unit(draft, column, f"What is {quoted(pairs[0])} in {{}}?", *answers)


def _gives_unit(plan: Draft) -> bool:
    settings = {text_of(row.at(0)).casefold() for row in plan.body.rows if row.at(1) != ""}
    return own_workbook.UNIT.casefold() in settings


def _unit_above(draft: Draft) -> str | None:
    """As in a line "All times in hours" above the header."""
    rows = (row for row in draft.grid.rows if row.number < (draft.header.number or 0))
    units = (time_unit_of(unit_in(text_of(cell))) for row in rows for cell in row.cells)
    return next(filter(None, units), None)
