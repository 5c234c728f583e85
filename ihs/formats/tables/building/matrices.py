"""The layouts in which a cell's place says whose time it is: two sheets, and a column a job."""

from functools import partial

from ihs.formats.tables.building.orders import OrderColumns
from ihs.formats.tables.building.routes import Routes, Work
from ihs.formats.tables.building.sheet import Sheet
from ihs.formats.tables.cells.units import without_unit
from ihs.formats.tables.grid import Row, text_of
from ihs.formats.tables.lists import paired
from ihs.formats.tables.marks import means_nothing
from ihs.formats.tables.names import LIST_MARKS, loose_key
from ihs.model.errors import listed, quoted


def _work(sheet: Sheet, row: Row, column: int, cell: str | float | None = None) -> Work | None:
    span = sheet.span(row, column, cell, may_be_mark=True)
    is_per_piece = sheet.recipe.columns[column].role == "piece-time"
    return span and (Work(piece=span) if is_per_piece else Work(span))


def read_stages(sheet: Sheet, routes: Routes) -> None:
    machine = sheet.column("machine")
    routes.lists_machines = True
    names = [sheet.name(row, machine, "machine") for row in sheet.rows]
    for row, name in zip(sheet.rows, names, strict=True):
        if row.at(machine) == "":
            sheet.fault(row, machine, "the machine is missing.")
        routes.meet(name or "?")
    for column in sheet.columns("time"):
        route = routes.route(sheet, sheet.rows[0], without_unit(sheet.titles[column]))
        if route.steps:
            sheet.fault(None, column, f"two columns are called {quoted(sheet.titles[column])}.")
        for row, name in zip(sheet.rows, names, strict=True):
            if work := _work(sheet, row, column):
                routes.add(
                    routes.new_step(route, sheet, row, ""), row, routes.meet(name or "?"), work
                )


def read_pair(machines: Sheet, times: Sheet, routes: Routes) -> None:
    """Each has a row a job and a column an operation."""
    columns = machines.in_title_order("machine")
    timed = times.in_title_order("time") or times.in_title_order("piece-time")
    if (len(machines.rows), len(columns)) != (len(times.rows), len(timed)):
        shapes = (f"{len(s.rows)} by {len(c)}" for s, c in ((machines, columns), (times, timed)))
        both = listed([machines.grid.name, times.grid.name])
        cause = "must each have a row a job and a column an operation"
        times.fault(None, None, f"the sheets {both} {cause}, but are {' and '.join(shapes)}.")
        return
    by_title = {times.titles[column]: column for column in timed}
    if by_title.keys() == {machines.titles[column] for column in columns} and len(by_title) == len(
        timed
    ):
        timed = [by_title[machines.titles[column]] for column in columns]
    expect_lists = any(map(LIST_MARKS.search, machines.grid.texts()))
    orders = OrderColumns(machines), OrderColumns(times)
    for job, left, right in _twin_rows(machines, times):
        route = routes.route(times, right, job)
        orders[0].read(route.order, left, job)
        orders[1].read(route.order, right, job)
        for own, column in zip(columns, timed, strict=True):
            machine, time = left.at(own), right.at(column)
            if means_nothing(machine) != means_nothing(time):
                twin = quoted(machines.grid.name)
                times.fault(right, column, f"this cell or its twin on {twin} is blank.")
            elif not means_nothing(machine) and machines.name(left, own, "machine"):
                step = routes.new_step(route, times, right, "")
                split = partial(paired, machine, time, expect_lists)
                for name, cell in times.attempt(right, column, split) or ():
                    routes.add(step, right, routes.meet(name), _work(times, right, column, cell))


def _twin_rows(machines: Sheet, times: Sheet) -> list[tuple[str, Row, Row]]:
    """By their jobs where both sheets name them, and else in turn."""
    jobs = [[s.name(row, s.column("job"), "job") for row in s.rows] for s in (machines, times)]
    rows = times.rows
    if any(jobs[0]) and any(jobs[1]):
        by_job = dict(zip(map(loose_key, jobs[1]), times.rows, strict=True))
        for job, row in zip(jobs[0], machines.rows, strict=True):
            if loose_key(job) not in by_job:
                cause = f"{quoted(times.grid.name)} has no job {quoted(job)}."
                machines.fault(row, machines.column("job"), cause)
        rows = [by_job.get(loose_key(job), row) for job, row in zip(jobs[0], rows, strict=True)]
    names = [
        left or right or text_of(n) for n, (left, right) in enumerate(zip(*jobs, strict=True), 1)
    ]
    if len(set(names)) < len(names):
        machines.fault(None, machines.column("job"), "a job has two rows.")
    return list(zip(names, machines.rows, rows, strict=True))
