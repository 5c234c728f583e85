"""Name all that is left unused, and refuse what would make the plan wrong."""

import re

from ihs.formats.choices import flags
from ihs.formats.richer import richer_kind
from ihs.formats.tables.faults import Faults
from ihs.formats.tables.grid import text_of
from ihs.formats.tables.guessing.asking import Asker
from ihs.formats.tables.guessing.draft import Candidate, Draft
from ihs.formats.tables.guessing.header import HEADER_DEPTH, is_value
from ihs.formats.tables.guessing.titles import spaced
from ihs.formats.tables.marks import means_nothing
from ihs.formats.tables.own_workbook import LABEL
from ihs.formats.tables.recipe import IGNORE
from ihs.model.errors import listed, quoted

_MOST_LABELS = 20
_CLOSED = re.compile(r"done|complete|finished|closed|cancel|shipped|delivered|fertig|storn", re.I)
_HARMLESS = ("remark", "name", "part", "job")
_ASSEMBLY = "assembly precedences"
_NO_ASSEMBLY = f"holds {_ASSEMBLY}, which this solver cannot plan with."


def _holds_anything(column: Candidate) -> bool:
    """More than blanks, dashes and 0."""
    return any(text_of(cell).strip("0.,") for cell in column.values)


def settle_columns(asker: Asker, draft: Draft, faults: Faults) -> None:
    """What is the same for a whole job becomes a label."""
    has_labels = draft.kind in ("operations", "orders") and draft.layout != "stages"
    unnamed: dict[str, list[str]] = {"label": [], IGNORE: []}
    for column in draft.columns if has_labels else ():
        if column.role is None and column.title.startswith(LABEL):
            column.role = "label"
    for column in draft.free:
        is_harmless = column.word in _HARMLESS and not column.mostly("number")
        fits = has_labels and column.is_titled and len(draft.having("label")) < _MOST_LABELS
        column.role = "label" if fits and (is_harmless or draft.is_constant(column)) else IGNORE
        is_lost = has_labels and column.role == IGNORE
        if not _warn_by_name(asker, draft, column, faults) and (is_lost or not is_harmless):
            unnamed[column.role].append(column.title)
    columns = "These columns" + f" of {quoted(draft.grid.name)}" * (len(asker.drafts) > 1)
    if titles := unnamed[IGNORE]:
        asker.context.note(f"{columns} were not used: {listed(titles, 20)}.")
    if titles := unnamed["label"]:
        asker.context.note(f"{columns} are kept as labels, but not used: {listed(titles, 20)}.")
    _name_rows(asker, draft)


def _warn_by_name(asker: Asker, draft: Draft, column: Candidate, faults: Faults) -> bool:
    """Say so where a column holds what a planner would expect to count."""
    kind = richer_kind(column.title) if _holds_anything(column) else None
    called, note = asker.called(draft, column), asker.context.note
    closed = [cell for cell in column.sample if _CLOSED.match(text_of(cell))]
    if kind == _ASSEMBLY and not _is_chain(draft, column):
        header = next((row for row in draft.grid.rows if row.number == draft.header.number), None)
        advice = f"To plan without them, use {flags([asker.setting(draft, column, IGNORE)])}."
        faults.add(
            draft.grid, header, column.index, f"{quoted(column.title)} {_NO_ASSEMBLY}", advice
        )
    elif kind and kind != _ASSEMBLY:
        note(f"{called} holds {kind}, which were left out of the plan.")
    elif closed and "status" in spaced(column.title):
        note(f"{called} was not used: rows with {listed(closed)} are planned like the others.")
    else:
        return False
    return True


def _name_rows(asker: Asker, draft: Draft) -> None:
    grid, note = draft.grid, asker.context.note
    if rows := grid.hidden_rows:
        numbers = ", ".join(map(str, rows[:8])) + f" and {len(rows) - 8:,} more" * (len(rows) > 8)
        note(f"{quoted(grid.name)} has hidden rows, which were read too: {numbers}.")
    above = (row for row in grid.rows[:HEADER_DEPTH] if row.number < (draft.header.number or 0))
    if full := [
        row for row in above if len({*row.cells, ""}) > 4 and any(map(is_value, row.cells))
    ]:
        asker.context.needs_review = True
        note(f"{grid.place(full[0])} is above the titles, and was not used.")


def _is_chain(draft: Draft, column: Candidate) -> bool:
    """Whether it only names the row above, or only the row below, within each job."""
    jobs, cells = draft.jobs(), [text_of(cell) for cell in column.cells]
    filled = [n for n, text in enumerate(cells) if not means_nothing(text) and text != "0"]
    return any(
        all(
            0 <= n + way < len(jobs)
            and jobs[n] == jobs[n + way]
            and text_of(other.cells[n + way]) == cells[n]
            for n in filled
        )
        for other in draft.columns[:50]
        if other is not column and other.role not in ("job", "part")
        for way in (-1, 1)
    )


def settle_sheets(asker: Asker, faults: Faults) -> None:
    unused, note = [], asker.context.note
    for draft in asker.drafts:
        if draft.kind not in (None, IGNORE) or draft.is_told:
            continue
        grid, draft.kind = draft.grid, IGNORE
        kind, name = richer_kind(grid.sheet or grid.file or ""), quoted(grid.name)
        numeric = [c for c in draft.columns[1:] if c.sorts["number"] or c.sorts["date"]]
        if grid.is_hidden:
            note(f"The hidden sheet {name} was not used.")
        elif kind == _ASSEMBLY and draft.body.rows:
            advice = f"To plan without them, use {flags([('columns', f'{grid.name}!={IGNORE}')])}."
            faults.add(
                grid,
                None,
                None,
                f"{name} {_NO_ASSEMBLY}",
                advice,
            )
        elif kind in ("workers", "transport times") and (
            any(map(_holds_anything, numeric)) or not numeric
        ):
            note(f"{name} holds {kind}, which were left out of the plan.")
        elif kind and any(map(_holds_anything, numeric)):
            note(f"{name} holds {kind} in a form that is not known, and was left out of the plan.")
            asker.about_sheet(draft, IGNORE, "changeovers", "shifts", "holidays", "downtime")
        elif grid.sheet is None:
            asker.about_sheet(
                draft, IGNORE, "orders", "operations", "machines", "downtime", "changeovers"
            )
        elif len(draft.columns) > 1 or any(is_value(row.at(0)) for row in grid.rows):
            unused.append(grid.name)
    if unused:
        note(f"These sheets were not used: {listed(unused, 20)}.")
