"""A real shop's orders and rules as the editor's tables, and back."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import Any, NamedTuple, TypeVar

import pandas as pd

from ihs.dashboard.instance.shop_table import time_in
from ihs.formats.shop_workbook import label_titles
from ihs.formats.tables.cells.hours import read_days
from ihs.formats.tables.own_workbook import protected_list, unprotected
from ihs.formats.work_lists import moment
from ihs.model.errors import InputError, at, quoted
from ihs.model.instance import Instance, Job
from ihs.model.rules import Changeover, Downtime, Overtime, Shift, holiday
from ihs.model.times import rounded

_Item = TypeVar("_Item")
Row = dict[str, Any]
_LABEL = "Label: "


class RuleTable(NamedTuple):
    help: str
    show: Callable[[Instance], pd.DataFrame]
    #: The shop with what the table says.
    read: Callable[[Instance, pd.DataFrame], Instance]


def _frame(rows: Sequence[Sequence[object]], kinds: dict[str, str]) -> pd.DataFrame:
    return pd.DataFrame(list(rows), columns=list(kinds)).astype(kinds)


def _items(table: pd.DataFrame, make: Callable[[Row], _Item], *needed: str) -> Iterator[_Item]:
    for number, cells in enumerate(table.to_dict("records"), 1):
        row = {str(k): v for k, v in cells.items() if not pd.isna(v) and str(v).strip()}
        with at(f"Row {number}"):
            if row and (missing := [title for title in needed if title not in row]):
                raise InputError(f"{quoted(missing[0])} is blank.")
            item = make(row) if row else None
        if item is not None:
            yield item


def _machines(row: Row) -> list[str] | None:
    if (text := row.get("Machines")) is None:
        return None
    return unprotected(text) or [name.strip() for name in re.split("[,;]", text) if name.strip()]


def _listed(machines: Sequence[str] | None) -> str | None:
    return protected_list(tuple(machines)) if machines else None


def _orders(shop: Instance) -> pd.DataFrame:
    titles = label_titles(shop)
    kinds = {"Order": "string", "Quantity": "float", "Weight": "float"}
    rows = [[j.name, j.quantity, j.weight, *map(j.labels.get, titles)] for j in shop.jobs]
    return _frame(rows, kinds | {_LABEL + title: "string" for title in titles})


def _with_orders(shop: Instance, table: pd.DataFrame) -> Instance:
    """An order that was deleted in the same edit is passed over."""

    def job(row: Row) -> Job | None:
        if (own := shop.job_by_name.get(row["Order"])) is None:
            return None
        quantity = row.get("Quantity")
        if own.quantity is not None and quantity != own.quantity:
            # Without a quantity the time of one piece would be lost, and a later one do nothing.
            if quantity is None or not rounded(quantity) > 0:
                raise InputError(
                    f"the times of {quoted(own.name)} go by its quantity, so that must stay above "
                    "0. To drop the order, delete its rows under Operations."
                )
            own = own.with_quantity(quantity := rounded(quantity))
        labels = {
            title.removeprefix(_LABEL): row[title] for title in row if title.startswith(_LABEL)
        }
        labels |= {
            t: text for t, text in own.labels.items() if not text.strip() and t not in labels
        }
        return replace(own, quantity=quantity, weight=row.get("Weight", 1), labels=labels)

    jobs = {own.name: own for own in _items(table, job) if own}
    return replace(shop, jobs=[jobs.get(own.name, own) for own in shop.jobs])


def _shifts(shop: Instance) -> pd.DataFrame:
    rows = [
        [s.days and ", ".join(s.days), s.start, s.end, _listed(s.machines)] for s in shop.shifts
    ]
    return _frame(rows, dict.fromkeys(("Days", "From", "To", "Machines"), "string"))


def _with_shifts(shop: Instance, table: pd.DataFrame) -> Instance:
    def shift(row: Row) -> Shift:
        days = read_days(row["Days"]) if "Days" in row else None
        return Shift(row["From"].strip(), row["To"].strip(), days, _machines(row))

    return replace(shop, shifts=list(_items(table, shift, "From", "To")))


def _holidays(shop: Instance) -> pd.DataFrame:
    return _frame([[day] for day in shop.holidays], {"Holiday": "datetime64[us]"})


def _with_holidays(shop: Instance, table: pd.DataFrame) -> Instance:
    return replace(shop, holidays=list(_items(table, lambda row: holiday(row["Holiday"]))))


def _periods(field: str, kind: type[Downtime | Overtime], about: str) -> RuleTable:
    def show(shop: Instance) -> pd.DataFrame:
        times = "datetime64[us]" if shop.dated_clock else "float"
        rows = [
            [p.machine, moment(shop, p.start), moment(shop, p.end)] for p in getattr(shop, field)
        ]
        return _frame(rows, {"Machine": "string", "From": times, "To": times})

    def read(shop: Instance, table: pd.DataFrame) -> Instance:
        def period(row: Row) -> Downtime | Overtime:
            start, end = (time_in(shop, row[title], None, f"'{title}'") for title in ("From", "To"))
            if end <= start:
                raise InputError(f"it ends, {shop.when(end)}, no later than it starts.")
            return kind(row["Machine"], start, end)

        changes: dict[str, Any] = {field: list(_items(table, period, "Machine", "From", "To"))}
        return replace(shop, **changes)

    return RuleTable(about, show, read)


def _changeovers(shop: Instance) -> pd.DataFrame:
    rows = [[r.before, r.after, r.time, _listed(r.machines)] for r in shop.changeovers]
    return _frame(rows, {"From": "string", "To": "string", "Time": "float", "Machines": "string"})


def _with_changeovers(shop: Instance, table: pd.DataFrame) -> Instance:
    def rule(row: Row) -> Changeover:
        return Changeover(row["Time"], row.get("From"), row.get("To"), _machines(row))

    return replace(shop, changeovers=list(_items(table, rule, "Time")))


def _left_out(shop: Instance) -> pd.DataFrame:
    return _frame([[sentence] for sentence in shop.left_out], {LEFT_OUT: "string"})


def _with_left_out(shop: Instance, table: pd.DataFrame) -> Instance:
    return replace(shop, left_out=list(_items(table, lambda row: str(row[LEFT_OUT]))))


ORDERS, LEFT_OUT = "Quantities and weights", "Left out"
_ALL = "Blank machines mean all."
_TABLES = {
    ORDERS: RuleTable(
        "Changing a quantity changes an order's times, but not its set-ups. Adding one does not.",
        _orders,
        _with_orders,
    ),
    "Shifts": RuleTable(
        f"Such as Mon-Fri, from 06:00 to 14:00. {_ALL} One in no shift works round the clock.",
        _shifts,
        _with_shifts,
    ),
    "Holidays": RuleTable("No shift begins on these days.", _holidays, _with_holidays),
    "Overtime": _periods("overtime", Overtime, "A machine works then, besides its shifts."),
    "Downtime": _periods("downtime", Downtime, "No operation runs on the machine then."),
    "Changeovers": RuleTable(
        f"From one family to another. A blank family means any. {_ALL} The last match counts.",
        _changeovers,
        _with_changeovers,
    ),
    LEFT_OUT: RuleTable(
        "These stand beside every plan. Clear or delete one that no longer holds.",
        _left_out,
        _with_left_out,
    ),
}


def rule_tables(shop: Instance) -> dict[str, RuleTable]:
    """A plain shop has none, and only one with dates has a calendar."""
    is_real = bool(shop.extras) or shop.has_due_dates
    has = dict.fromkeys(("Shifts", "Holidays", "Overtime"), shop.dated_clock is not None)
    has[LEFT_OUT] = bool(shop.left_out)
    return {name: table for name, table in _TABLES.items() if has.get(name, is_real)}
