"""Guess how the numbers and dates are written."""

import re
from collections import Counter
from collections.abc import Iterator
from datetime import datetime

from ihs.formats.numerals import Numerals, is_ambiguous, is_number, shown_mark
from ihs.formats.reading import Answer, Choices, Context, Guess
from ihs.formats.tables.cells.dates import (
    DATE_ORDERS,
    is_compact_date,
    orders_that_fit,
)
from ihs.formats.tables.cells.durations import units_in
from ihs.formats.tables.cells.units import (
    AS_WRITTEN,
    WHOLE_DAYS,
)
from ihs.formats.tables.grid import text_of
from ihs.formats.tables.guessing.asking import Asker
from ihs.formats.tables.guessing.draft import Candidate, Draft
from ihs.formats.tables.guessing.titles import spaced
from ihs.model.clock import day_text
from ihs.model.errors import quoted

LENGTHS = ("time", "piece-time", "setup", "wait")
_MOMENTS = ("release", "due", "from", "to", "date", "value")
#: The years 2009 to 2063.
_LIKELY_SERIALS = range(40_000, 60_000)
_MIDNIGHT = re.compile(r"[ T]0?0:00(:00(\.0+)?)?$")


def _texts(columns: list[Candidate]) -> Iterator[str]:
    return (cell for column in columns for cell in set(column.cells) if isinstance(cell, str))


def moments_of(draft: Draft) -> list[Candidate]:
    return [] if draft.kind in ("shifts", "changeovers") else draft.having(*_MOMENTS)


def guess_decimals(asker: Asker, draft: Draft) -> None:
    """What 1,250 means is judged by the table's other numbers."""
    chosen = asker.choices.decimal
    if chosen is None and draft.decimal:
        return
    texts = _texts(draft.having(*LENGTHS, "quantity", "weight") + moments_of(draft))
    numeric = (text for text in texts if is_number(text) or units_in(text))
    numbers = sorted({n for text in numeric for n in re.findall(r"[0-9][0-9.,]*", text)})
    shown = shown_mark(numbers) or shown_mark(_texts(draft.having("step")))
    # Nobody orders 1.250 pieces and means one and a quarter, unless all are written so.
    quantities = [text for text in _texts(draft.having("quantity")) if text]
    is_grouped = any("." in text and is_ambiguous(text) for text in quantities)
    is_grouped = is_grouped and not all(text.endswith(".000") for text in quantities)
    usual = "," if draft.grid.delimiter == ";" or is_grouped else "."
    taken = chosen or ("comma" if (shown or usual) == "," else "point")
    vague = sorted(filter(is_ambiguous, numbers), key=lambda text: "," not in text)
    draft.decimal = taken if vague or shown or chosen else None
    if vague and ("," in vague[0] or taken == "comma" or usual == ","):
        value = Numerals(Context(choices=Choices(decimal=taken)), list).read(vague[0])
        message = f"The decimal mark was taken to be a {taken}: {quoted(vague[0])} is {value:g}."
        asker.context.guess(Guess("decimal", taken, ("point", "comma")), message)


def guess_dates(asker: Asker) -> None:
    """One date that can be read in just one way settles the others."""
    drafts = [draft for draft in asker.drafts if moments_of(draft)]
    for draft in drafts:
        for column in moments_of(draft):
            if not column.has_told_unit and not draft.is_ours:
                _whole_days(asker, draft, column)
    readings = {
        d: {t: fits for t in sorted(_texts(moments_of(d))) if (fits := orders_that_fit(t))}
        for d in drafts
    }
    everywhere = {text: fits for own in readings.values() for text, fits in own.items()}
    for draft, own in readings.items():
        draft.dates = asker.choices.dates or draft.dates
        if own and draft.dates is None:
            orders = _fitting(own)
            draft.dates = orders[0] if len(orders) == 1 else None
    if open_ones := [draft for draft, own in readings.items() if own and draft.dates is None]:
        order = _order_of(asker, everywhere)
        for draft in open_ones:
            draft.dates = order


def _fitting(readings: dict[str, dict[str, datetime]]) -> list[str]:
    counts = Counter(order for fits in readings.values() for order in fits)
    return [order for order in DATE_ORDERS if counts[order] == max(counts.values())]


def _order_of(asker: Asker, readings: dict[str, dict[str, datetime]]) -> str | None:
    orders = _fitting(readings)
    if len(orders) == 1 or (
        "dmy" in orders and all(re.search(r"\d\. ?\d+\.", text) for text in readings)
    ):
        return orders[0]

    def spread(order: str) -> tuple[bool, int]:
        days = [fits[order] for fits in readings.values() if order in fits]
        return order == "ymd", (max(days) - min(days)).days

    orders.sort(key=spread)
    for text, fits in readings.items():
        if len({fits.get(order) for order in orders}) > 1:
            answers = [Answer(day_text(fits[o], True), [("dates", o)]) for o in orders if o in fits]
            asker.context.ask(f"Which day is {quoted(text)}?", *answers)
            return orders[0]
    return None


def _whole_days(asker: Asker, draft: Draft, column: Candidate) -> None:
    """Dates that were saved as numbers, or with a midnight that nobody meant."""
    are_numbers = column.unit is None and column.only("number") and bool(column.numbers)
    if are_numbers and all(map(is_compact_date, column.values)):
        column.unit = WHOLE_DAYS
    elif are_numbers and all(int(number) in _LIKELY_SERIALS for number in column.numbers):
        has_dates = asker.choices.plan_start or any(c.mostly("date") for c in draft.columns)
        answers = [
            (WHOLE_DAYS, "dates, as a spreadsheet numbers them"),
            (AS_WRITTEN, "times since the plan's start"),
        ]
        is_dated = has_dates or column.role == "date" or "date" in spaced(column.title)
        question = "What are the numbers in {}?"
        asker.about_unit(draft, column, question, *(answers if is_dated else answers[::-1]))
    elif column.role == "due" and column.only("date") and _are_midnights(column):
        question = "All dates in {} have the time 00:00. When is an order due?"
        answers = [(WHOLE_DAYS, "by the end of that day"), (AS_WRITTEN, "as that day begins")]
        asker.about_unit(draft, column, question, *answers)


def _are_midnights(column: Candidate) -> bool:
    return all(_MIDNIGHT.search(text_of(cell)) for cell in column.values)
