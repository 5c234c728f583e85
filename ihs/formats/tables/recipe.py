"""A recipe: plain data that says what some tables mean. Guessing and building share only this."""

from contextlib import suppress
from dataclasses import asdict, dataclass
from datetime import date
from typing import Any

from ihs.formats.json_values import (
    Fields,
    as_object,
    as_text,
    as_whole,
    check_format,
    list_field,
    refuse_unknown,
    text_field,
)
from ihs.formats.tables.cells.dates import DATE_ORDERS
from ihs.formats.tables.cells.units import column_unit
from ihs.model.errors import InputError, at, listed, quoted

FORMAT = "ihs-recipe"
IGNORE = "ignore"

_ORDER = ("job", "part", "quantity", "release", "due", "weight", "rank", "family")
_WORK = ("step", "name", "machine", "time", "piece-time", "setup", "wait", "group", "count")
_PERIOD = ("machine", "date", "from", "to", "time")
#: What a sheet can be, and the roles of its columns.
KINDS = {
    kind: (*roles, "label", "unit", IGNORE)
    for kind, roles in {
        "operations": (*_ORDER[:2], *_WORK, *_ORDER[2:]),
        "orders": _ORDER,
        "machines": ("machine", "group", "count", "release", "days", "from", "to", "removed"),
        "shifts": ("machine", "days", "from", "to"),
        "holidays": ("date", "from", "to"),
        "downtime": _PERIOD,
        "overtime": _PERIOD,
        "changeovers": ("machine", "from", "to", "time"),
        "pins": ("job", "step", "machine", "from", "to", "time"),
        "plan": ("setting", "value"),
        IGNORE: (),
    }.items()
}
ROLES = tuple(dict.fromkeys(role for roles in KINDS.values() for role in roles))
#: The layouts of a sheet of operations.
LAYOUTS = {
    "long": "A row an operation, with a column that names its machine",
    "wide": "A row an operation, and a column for each machine that could do it",
    "flow": "A row a job, which passes through the columns in turn",
    "steps": "A row a job, with a machine and a time for each step",
    "stages": "A column a job, which passes through the rows in turn",
    "matrix": "A sheet of machines beside a sheet of times",
}
_MOST_SHEETS, _MOST_COLUMNS = 200, 20_000


@dataclass(frozen=True)
class Column:
    title: str
    role: str
    unit: str | None = None


@dataclass(frozen=True)
class SheetRecipe:
    name: str
    kind: str
    #: From left to right.
    columns: tuple[Column, ...] = ()
    layout: str | None = None
    #: The number of the row with the titles, if there is one.
    header: int | None = None
    has_units_row: bool = False
    decimal: str | None = None
    dates: str | None = None


@dataclass(frozen=True)
class Recipe:
    sheets: tuple[SheetRecipe, ...] = ()
    #: Of the times that name none.
    unit: str | None = None
    #: Without one, time 0 is the start of the earliest release day, or else of today.
    plan_start: str | None = None
    shift: tuple[str, ...] = ()
    not_eligible: str | None = None
    encoding: str | None = None
    #: For text that is no table.
    layout: str | None = None
    #: The first and the last day in the orders for which `plan_start` was set. They change no
    #: reading, and only tell whether a later file has moved on.
    order_days: tuple[date, ...] = ()


def recipe_document(recipe: Recipe) -> Fields:
    def given(pairs: list[tuple[str, Any]]) -> Fields:
        kept = ((key, v) for key, v in pairs if v is not None and v is not False and v != ())
        return {key: list(value) if isinstance(value, tuple) else value for key, value in kept}

    fields = asdict(recipe, dict_factory=given)
    if days := fields.pop("order_days", None):
        fields["reading"] = {"order_days": [day.isoformat() for day in days]}
    return {"format": FORMAT, "version": 1} | fields


def recipe_from(document: Any) -> Recipe:
    fields = check_format(document, FORMAT)
    texts = ("unit", "plan_start", "not_eligible", "encoding", "layout")
    refuse_unknown(fields, ("format", "version", "sheets", "shift", "reading", "doubts", *texts))
    items, sheets = list_field(fields, "sheets", optional=True), []
    if len(items) > _MOST_SHEETS:
        raise InputError(f"it has more than {_MOST_SHEETS} sheets, the limit.")
    for number, item in enumerate(items, 1):
        with at(f"Sheet {number}"):
            sheets.append(_sheet(as_object(item, "it")))
    shift = tuple(as_text(text, "A shift") for text in list_field(fields, "shift", optional=True))
    given = {key: _text(fields, key) for key in texts}
    return Recipe(tuple(sheets), shift=shift, order_days=_order_days(fields), **given)


def _order_days(fields: Fields) -> tuple[date, ...]:
    """They stand under "reading", where version 1 allows anything."""
    with suppress(LookupError, TypeError, ValueError):
        first, last = map(date.fromisoformat, fields["reading"]["order_days"])
        return first, last
    return ()


def _text(fields: Fields, key: str, options: Any = None) -> str | None:
    text = None if fields.get(key) is None else text_field(fields, key)
    if options and text is not None and text not in options:
        raise InputError(f"{quoted(key)} must be one of {listed(options, 30)}, not {quoted(text)}.")
    return text


def _sheet(fields: Fields) -> SheetRecipe:
    refuse_unknown(fields, list(SheetRecipe.__annotations__))
    kind = _text(fields, "kind", KINDS) or text_field(fields, "kind")
    items, header = list_field(fields, "columns", optional=True), fields.get("header")
    if len(items) > _MOST_COLUMNS:
        raise InputError(f"it has more than {_MOST_COLUMNS:,} columns, the limit.")
    return SheetRecipe(
        name=_text(fields, "name") or "",
        kind=kind,
        columns=tuple(_column(as_object(item, "a column"), kind) for item in items),
        layout=_text(fields, "layout", LAYOUTS),
        header=None if header is None else as_whole(header, "'header'"),
        has_units_row=fields.get("has_units_row") is True,
        decimal=_text(fields, "decimal", ("point", "comma")),
        dates=_text(fields, "dates", DATE_ORDERS),
    )


def _column(fields: Fields, kind: str) -> Column:
    with at(f"Column {quoted(title := text_field(fields, 'title'))}"):
        refuse_unknown(fields, ("title", "role", "unit"))
        role = _text(fields, "role", ROLES if kind == IGNORE else KINDS[kind])
        if (unit := _text(fields, "unit")) is not None and column_unit(unit) is None:
            raise InputError(f"there is no unit {quoted(unit)}.")
        return Column(title, role or text_field(fields, "role"), unit and column_unit(unit))
