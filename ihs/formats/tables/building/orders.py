"""What a table says of a whole job: its quantity, dates, weight, family and labels."""

from dataclasses import dataclass, field
from datetime import datetime
from typing import Any

from ihs.formats.numerals import is_number
from ihs.formats.tables.building.sheet import Sheet
from ihs.formats.tables.building.spellings import plain
from ihs.formats.tables.cells.durations import Span
from ihs.formats.tables.cells.numbers import lettered_rank, urgency, without_pieces
from ihs.formats.tables.grid import Row, text_of
from ihs.formats.tables.marks import is_error, means_nothing
from ihs.formats.tables.own_workbook import LABEL
from ihs.model.errors import quoted
from ihs.model.limits import MAX_LABEL_LENGTH, MAX_NAME_LENGTH, MAX_TIME, MAX_WEIGHT

_NOUNS = {
    "quantity": "quantities",
    "release": "release times",
    "due": "due times",
    "weight": "weights",
    "rank": "ranks",
    "family": "families",
}
_MOST_TEXTS = 50


@dataclass
class Order:
    sheet: Sheet
    row: Row
    #: By role.
    values: dict[str, Any] = field(default_factory=dict)
    #: By title, the texts that its rows have.
    texts: dict[str, dict[str, None]] = field(default_factory=dict)

    @property
    def labels(self) -> dict[str, str]:
        return {title: "; ".join(texts)[:MAX_LABEL_LENGTH] for title, texts in self.texts.items()}


class OrderColumns:
    def __init__(self, sheet: Sheet) -> None:
        self._sheet, self._is_per_step = sheet, sheet.recipe.kind == "operations"
        roles = [role for role in _NOUNS if role != "family" or not self._is_per_step]
        self._columns = {role: sheet.columns(role)[0] for role in roles if sheet.columns(role)}
        self._noted: set[str] = set()
        labels = sheet.columns("label") + sheet.columns("part") * bool(sheet.columns("job"))
        self._labels = {
            column: plain(sheet.shared, sheet.titles[column].removeprefix(LABEL))[:MAX_NAME_LENGTH]
            for column in sorted(labels)
        }

    def read(self, order: Order, row: Row, job: str) -> None:
        for role, column in self._columns.items():
            value = self._value(role, row, column)
            if value is not None and (old := order.values.setdefault(role, value)) != value:
                self._settle(order, role, (old, value), row, job)
        for column, title in self._labels.items():
            if (cell := row.at(column)) != "":
                texts = order.texts.setdefault(title, {})
                if len(texts) < _MOST_TEXTS:
                    texts[plain(self._sheet.shared, text_of(cell))] = None

    def _value(self, role: str, row: Row, column: int) -> Any:
        sheet, cell = self._sheet, row.at(column)
        if cell == "":
            return None
        if role in ("release", "due"):
            return sheet.moment(row, column, is_end=role == "due")
        if role == "family":
            return sheet.word(row, column, "family") or None
        if role in ("weight", "rank"):
            return self._priority(role, row, column)
        return sheet.number(row, column, f"the {role}")

    def _priority(self, role: str, row: Row, column: int) -> float | None:
        sheet, cell = self._sheet, row.at(column)
        if level := urgency(cell):
            return level if role == "weight" else -level
        if role == "rank" and (rank := lettered_rank(cell)):
            return rank
        text = text_of(cell)
        if not (is_number(without_pieces(text)) or means_nothing(cell) or is_error(cell)):
            letters = ", a letter from A to F" if role == "rank" else ""
            known = f"a number{letters}, or low, normal, high or urgent"
            sheet.fault(row, column, f"{quoted(text)} is no priority. Write {known}.")
            return None
        return sheet.number(
            row, column, f"the {role}", MAX_WEIGHT if role == "weight" else MAX_TIME
        )

    def _settle(self, order: Order, role: str, both: tuple[Any, Any], row: Row, job: str) -> None:
        """Two rows of one job disagree."""
        sheet, note = self._sheet, self._sheet.shared.context.note
        title = quoted(sheet.titles[self._columns[role]])
        if self._is_per_step and role == "quantity":
            note(f"{title} differs within a job. Each operation's time goes by its own row.")
        elif self._is_per_step and all(isinstance(value, datetime) for value in both):
            order.values[role], which = (
                (max(both), "last") if role == "due" else (min(both), "first")
            )
            if role not in self._noted:
                self._noted.add(role)
                note(f"{sheet.grid.place(row)}: {title} differs within a job. The {which} counts.")
        else:
            first, second = (text_of(v.value) if isinstance(v, Span) else v for v in both)
            cause = f"job {quoted(job)} has two {_NOUNS[role]}, {first} and {second}."
            sheet.fault(row, self._columns[role], cause)
