"""Read a fresh export of the orders, with or without their routings, on a shop's own clock."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any, NamedTuple

from ihs.formats.choices import Choices, File
from ihs.formats.detect import read_bytes, tables_in
from ihs.formats.news.matching import Names
from ihs.formats.reading import Context, Tables, warnings_of
from ihs.formats.tables.building.axis import Axis
from ihs.formats.tables.building.orders import Order, OrderColumns
from ihs.formats.tables.building.sheet import Shared, Sheet
from ihs.formats.tables.grid import Cell
from ihs.model.clock import iso
from ihs.model.errors import InputError, quoted
from ihs.model.instance import Instance, Job, Operation
from ihs.model.times import Time, rounded

_NO_DATES = "The export has dates, and this shop has none. Open it as a new shop."


class Line(NamedTuple):
    """An order as the export has it."""

    name: str
    part: str | None
    #: Those of Job's fields that the export speaks of.
    fields: dict[str, Any]


class Export(NamedTuple):
    lines: Sequence[Line]
    #: What was assumed or left out.
    warnings: Sequence[str]


def read_export(shop: Instance, files: Sequence[File], choices: Choices) -> Export:
    (first, *others), notes = _latest_of(files)
    start = iso(shop.dated_clock.date_of(0)) if shop.dated_clock else None
    recipe = choices.recipe and replace(choices.recipe, plan_start=None)
    choices = replace(choices, with_files=tuple(others), plan_start=start, recipe=recipe)
    context = Context(shop.name, choices, file=first.name)
    assert isinstance(first.data, bytes)
    try:
        lines = list(_jobs(shop, read_bytes(first.data, context).instance, context))
    except InputError:
        if _kinds(context) & {"operations", "orders"} != {"orders"}:
            raise
        lines = []
    if context.tables and "orders" in _kinds(context):
        # An order that has no routing in the export has not vanished, and may copy another's.
        names = Names((line.name for line in lines), "J")
        lines += [
            line
            for line in _orders(shop, context.tables, context)
            if not (names.find(line.name) or names.find(f"{line.name} {line.part}"))
        ]
    return Export(lines, notes + warnings_of(context.notes, context.guesses, context.doubts))


def _latest_of(files: Sequence[File]) -> tuple[list[File], list[str]]:
    """A file replaces an earlier one with the same titles and some of the same rows."""
    kept: list[tuple[File, set[tuple[Cell, ...]]]] = []
    notes = []
    for file in files:
        marks = set()
        with suppress(InputError):
            for grid in tables_in(file, Context()) if len(files) > 1 else ():
                marks |= {(*grid.rows[0].cells, row.at(0)) for row in grid.rows[1:]}
        notes += [
            f"{quoted(file.name)} replaces {quoted(f.name)}." for f, own in kept if own & marks
        ]
        kept = [*(each for each in kept if not each[1] & marks), (file, marks)]
    return [file for file, _ in kept], notes


def _kinds(context: Context) -> set[str]:
    return {sheet.kind for sheet in context.tables.recipe.sheets} if context.tables else set()


def _roles(context: Context) -> set[str]:
    """Of the tables' columns. Our own JSON speaks of a weight even where it gives none."""
    if context.tables is None:
        return {"weight"}
    sheets = (s for s in context.tables.recipe.sheets if s.kind in ("orders", "operations"))
    return {column.role for sheet in sheets for column in sheet.columns}


def _jobs(shop: Instance, fresh: Instance, context: Context) -> Iterator[Line]:
    if fresh.dated_clock and not shop.dated_clock:
        raise InputError(_NO_DATES)
    factor = fresh.clock.seconds / shop.clock.seconds if fresh.clock and shop.clock else 1

    def own(time: Time) -> Time:
        return rounded(time * factor)

    roles = _roles(context)
    said = {
        "due": fresh.has_due_dates,
        "release": "release" in roles or any(job.release for job in fresh.jobs),
        "weight": bool(roles & {"weight", "rank"}),
        "quantity": any(job.quantity is not None for job in fresh.jobs),
    }
    for job in fresh.jobs:
        operations = [
            Operation(
                {machine: own(time) for machine, time in op.items()},
                op.name,
                {machine: own(time) for machine, time in op.setup.items()} or None,
                op.family,
                own(op.wait),
            )
            for op in job.operations
        ]
        timed: Job = replace(job, release=own(job.release), due=job.due and own(job.due))
        fields = {name: getattr(timed, name) for name, is_said in said.items() if is_said}
        yield Line(job.name, job.part, fields | {"operations": operations, "labels": job.labels})


def _orders(shop: Instance, tables: Tables, context: Context) -> Iterator[Line]:
    shared, orders = Shared(context, tables.faults), []
    shared.unit = shop.clock.unit if shop.clock else None
    for grid, recipe in zip(tables.grids, tables.recipe.sheets, strict=True):
        if recipe.kind == "orders":
            sheet = Sheet(grid, recipe, shared)
            columns = OrderColumns(sheet)
            for row in sheet.rows:
                part = sheet.word(row, sheet.column("part"), "part")
                if not (name := sheet.name(row, sheet.column("job"), "job") or part):
                    sheet.fault(row, None, "the order is missing.")
                orders.append((name, part, order := Order(sheet, row)))
                columns.read(order, row, name)
    tables.faults.refuse()
    if shared.has_dates and not shop.dated_clock:
        raise InputError(_NO_DATES)
    axis = Axis(shared, shop.clock.start if shop.clock else None, ())
    axis.clock, axis.unit = shop.clock, shared.unit
    ranks = sorted({o.values["rank"] for _, _, o in orders if "rank" in o.values}, reverse=True)
    roles = _roles(context)
    for name, part, order in orders:
        values = order.values
        fields: dict[str, Any] = {
            role: rounded(values[role]) for role in ("weight", "quantity") if role in values
        }
        fields |= {"family": values["family"]} if "family" in values else {}
        fields |= {r: max(0, axis.time(values[r])) for r in ("due", "release") if r in values}
        if "rank" in values:
            fields.setdefault("weight", ranks.index(values["rank"]) + 1)
        if "due" in roles:
            fields.setdefault("due", None)
        if "weight" in roles:
            fields.setdefault("weight", 1)
        yield Line(name, part or None, fields | {"labels": order.labels})
