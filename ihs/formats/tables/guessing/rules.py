"""Guess the sheets of shifts, holidays, downtime, overtime and changeovers, and their columns."""

import re

from ihs.formats.tables.cells.hours import is_shift, weekday
from ihs.formats.tables.cells.numbers import yes_or_no
from ihs.formats.tables.grid import text_of
from ihs.formats.tables.guessing.asking import Asker
from ihs.formats.tables.guessing.draft import Candidate, Draft
from ihs.formats.tables.recipe import IGNORE

RULE_KINDS = ("shifts", "holidays", "downtime", "overtime", "changeovers", "pins")


def kind_of_rules(asker: Asker, draft: Draft) -> str | None:
    """By its titles, its values and its name."""
    named, starts = draft.named, draft.meaning("from") + draft.having("from")
    has_ends = bool(starts) and draft.says("to")
    if draft.says("job", "part") and draft.says("step"):
        return None
    if not draft.body.rows:
        return named if named in RULE_KINDS and (has_ends or draft.says("date")) else None
    is_between_families = has_ends and starts[0].mostly("word") and not _has_hours(draft)
    if is_between_families and draft.says("time", "setup"):
        return "changeovers"
    if named == "changeovers" and (has_ends or draft.is_square):
        return named
    if draft.says("job", "part") or named == "machines":
        return None
    if any(column.mostly("date") for column in draft.free):
        return _kind_with_dates(asker, draft, has_ends)
    if named in ("downtime", "overtime") and starts:
        return named
    is_list_of_machines = named != "shifts" and draft.says("machine") and not draft.says("days")
    if (_has_hours(draft) and not is_list_of_machines) or (named == "shifts" and has_ends):
        return "shifts"
    return _periods_without_a_name(asker, draft, has_ends)


def _kind_with_dates(asker: Asker, draft: Draft, has_ends: bool) -> str | None:
    if draft.named in ("downtime", "overtime"):
        return draft.named
    # A calendar that says yes or no for each day is no list of holidays.
    if any(all(yes_or_no(cell) is not None for cell in column.cells) for column in draft.free):
        return None
    if draft.named == "holidays" or any("holiday" in c.title.casefold() for c in draft.columns):
        return "downtime" if draft.says("machine") else "holidays"
    is_bare = all(c.mostly("date") or c.word in ("name", "remark") for c in draft.free)
    if draft.grid.sheet is None and is_bare and not draft.says("due"):
        asker.about_sheet(draft, "holidays", IGNORE)
        return "holidays"
    return _periods_without_a_name(asker, draft, has_ends)


def _periods_without_a_name(asker: Asker, draft: Draft, has_ends: bool) -> str | None:
    """A file that was given for this shop is meant to be used, unlike any sheet of a workbook."""
    if draft.grid.sheet is None and draft.says("machine") and has_ends and not _has_hours(draft):
        asker.about_sheet(draft, "downtime", "overtime", IGNORE)
        return "downtime"
    return None


def _has_shifts(column: Candidate) -> bool:
    return any(":" in text and is_shift(text) for text in map(text_of, column.sample[:3]))


def _has_hours(draft: Draft) -> bool:
    """Whether it has times of day or weekdays."""
    starts = [column for column in draft.meaning("from") if not column.mostly("date")]
    return (
        sum(weekday(column.title) is not None for column in draft.columns) > 2
        or any(map(_has_shifts, draft.free))
        or any(column.mostly("span") for column in starts)
        or (bool(starts) and draft.says("days"))
    )


def guess_rule_columns(draft: Draft, machines: set[str]) -> None:
    """`machines` has the keys of those that the operations name."""
    unknown = [c for c in draft.free if c.word in (None, "name") and c.mostly("word")]
    alike = [c for c in unknown if c.overlap(machines) > 0.5 and draft.kind != "changeovers"]
    if draft.kind != "holidays":
        draft.take("machine", draft.meaning("machine", "group") + alike)
    if draft.kind == "shifts":
        _shift_columns(draft)
    elif draft.kind == "changeovers":
        _changeover_columns(draft)
    else:
        _period_columns(draft)
    draft.take("unit", fits=lambda column: column.is_exact and column.mostly("word"))


def guess_hours_of_machines(draft: Draft) -> None:
    if _has_hours(draft):
        _shift_columns(draft)


def _shift_columns(draft: Draft) -> None:
    for column in draft.columns:
        if column.role is None and weekday(column.title) is not None:
            column.role = "days"
    draft.take("from", draft.free, _has_shifts)
    draft.take("from")
    draft.take("to")
    draft.take("days", draft.meaning("days", exact=True), lambda c: draft.kind == "shifts")
    draft.take("days", draft.free, _names_days)


def _names_days(column: Candidate) -> bool:
    return all(weekday(re.split(r"\W", text_of(cell))[0]) is not None for cell in column.sample)


def _period_columns(draft: Draft) -> None:
    for role in ("from", "to", *("job", "step") * (draft.kind == "pins")):
        draft.take(role)
    dated = [column for column in draft.free if column.mostly("date")]
    if draft.kind != "holidays" and not draft.first("from") and len(dated) > 1:
        dated[0].role, dated[1].role = "from", "to"
    elif draft.kind != "pins":
        draft.take("date", dated + draft.meaning("date", exact=True))
    if draft.kind != "holidays" and not draft.first("to"):
        draft.take("time", fits=lambda column: column.is_timelike)


def _changeover_columns(draft: Draft) -> None:
    is_matrix = draft.layout == "matrix" or draft.is_square
    if not draft.first("to") and (is_matrix or (not draft.says("to") and len(draft.free) > 3)):
        draft.take("from", draft.meaning("from") + draft.free)
        for column in draft.free:
            column.role = "time" if column.is_timelike and column.is_titled else None
        draft.layout = "matrix"
        return
    draft.take("from")
    draft.take("to")
    draft.take("time", draft.meaning("time", "setup"))
    draft.take("time", draft.free[::-1], lambda column: column.is_timelike)
    words = [column for column in draft.free if column.word in (None, "family", "part")]
    if len(words) > 1 or draft.first("from"):
        draft.take("from", words)
    draft.take("to", words)
