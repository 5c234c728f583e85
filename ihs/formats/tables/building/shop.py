"""Build a shop from its tables and their recipe."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from datetime import datetime, time, timedelta
from typing import TypeVar

from ihs.formats.choices import HOURS_ARE_ADDED
from ihs.formats.numerals import Numerals
from ihs.formats.reading import Context, Tables
from ihs.formats.tables import own_workbook
from ihs.formats.tables.building import rules
from ihs.formats.tables.building.axis import Axis
from ihs.formats.tables.building.jobs import Jobs
from ihs.formats.tables.building.layouts import Operations
from ihs.formats.tables.building.machines import Machines, listed_names
from ihs.formats.tables.building.matrices import read_pair, read_stages
from ihs.formats.tables.building.needs import check_roles
from ihs.formats.tables.building.pins import pin_row, pins_from
from ihs.formats.tables.building.routes import Routes
from ihs.formats.tables.building.sheet import Moment, Shared, Sheet
from ihs.formats.tables.building.spellings import Spellings, plain
from ihs.formats.tables.cells.hours import read_shift
from ihs.formats.tables.cells.units import unit_named
from ihs.formats.tables.grid import text_of
from ihs.formats.tables.lists import has_pairs
from ihs.formats.tables.names import loose_key
from ihs.formats.tables.recipe import IGNORE
from ihs.model.errors import InputError, at, listed, quoted
from ihs.model.instance import Instance
from ihs.model.rules import Changeover, Downtime, Overtime

_Period = TypeVar("_Period", Downtime, Overtime)


def build(tables: Tables, context: Context) -> Instance:
    """Faults go to `tables`, and are raised together."""
    return _Builder(tables, context).shop()


class _Builder:
    def __init__(self, tables: Tables, context: Context) -> None:
        self._tables = tables
        self._recipe, self._context, self._faults = tables.recipe, context, tables.faults
        self._shared = shared = Shared(context, tables.faults)
        self._sheets: dict[str, list[Sheet]] = defaultdict(list)
        for grid, recipe in zip(tables.grids, tables.recipe.sheets, strict=True):
            if recipe.kind != IGNORE:
                self._sheets[recipe.kind].append(sheet := Sheet(grid, recipe, shared))
                cells = (row.at(c) for c in sheet.columns("machine") for row in sheet.rows[:20])
                check_roles(sheet, any(map(has_pairs, cells)))
        self._faults.refuse()
        shared.unit = self._recipe.unit
        if (mark := self._recipe.not_eligible or "none").casefold() != "none":
            with at("The mark for 'not eligible'"):
                shared.mark = Numerals(context.fork(), list).read(mark)
        self._name = context.name
        self._left_out: list[str] = []
        self._now: Moment | None = None
        self._start: datetime | None = None
        for sheet in self._sheets["plan"]:
            self._read_plan(sheet)

    def _read_plan(self, sheet: Sheet) -> None:
        shared, value = self._shared, sheet.column("value")
        settings = rules.settings_in(sheet, (*own_workbook.SETTINGS, own_workbook.LEFT_OUT))
        rows, shared.is_exact = {name: own[-1] for name, own in settings.items()}, True
        for line in settings.get(own_workbook.LEFT_OUT, ()):
            self._left_out.append(plain(shared, text_of(line.at(value))))
        if row := rows.get(own_workbook.UNIT):
            if unit := unit_named(text_of(row.at(value))):
                shared.unit = shared.unit or unit
            else:
                sheet.fault(row, value, "the unit must be second, minute, hour or day.")
        if row := rows.get(own_workbook.NAME):
            self._name = plain(shared, sheet.name(row, value, "shop"))
        if row := rows.get(own_workbook.NOW):
            self._now = sheet.moment(row, value)
        if (row := rows.get(own_workbook.START)) and (start := sheet.moment(row, value)):
            if isinstance(start, datetime):
                self._start = start
            else:
                sheet.fault(row, value, "the plan's start must be a date.")

    def _routes(self) -> Routes:
        routes, sheets = Routes(self._shared), self._sheets["operations"]
        known = listed_names(self._sheets["machines"])
        pair = [sheet for sheet in sheets if sheet.recipe.layout == "matrix"]
        for sheet in sheets:
            if not sheet.rows:
                sheet.fault(sheet.grid.rows[-1], None, "no rows follow the header.")
            elif sheet.recipe.layout == "stages":
                read_stages(sheet, routes)
            elif sheet not in pair:
                Operations(sheet, routes, known).read()
        pair.sort(key=lambda sheet: not sheet.columns("machine"))
        if [bool(sheet.columns("machine")) for sheet in pair] == [True, False]:
            read_pair(pair[0], pair[1], routes)
        elif pair:
            pair[0].fault(None, None, "this layout needs one sheet of machines and one of times.")
        if not sheets:
            kinds = [f"{quoted(s.name)} as {s.kind}" for s in self._recipe.sheets[:8]]
            raise InputError(
                f"No table lists the operations, with their machines and times. These were read: "
                f"{', '.join(kinds)}. Add that table, on the command line with --with FILE."
            )
        return routes

    def shop(self) -> Instance:
        shared, sheets, routes = self._shared, self._sheets, self._routes()
        machines = Machines(shared, sheets["machines"], routes)
        jobs = Jobs(shared, sheets["orders"], routes)
        jobs.check_size(machines)
        with_hours = [s for s in sheets["machines"] if s.columns("from") or s.columns("days")]
        shifts = [x for s in sheets["shifts"] + with_hours for x in rules.shifts_in(s, machines)]
        if shifts and self._recipe.shift:
            self._context.note(HOURS_ARE_ADDED)
        shifts += map(read_shift, self._recipe.shift)
        shared.has_dates |= bool(shifts)
        holidays = [day for sheet in sheets["holidays"] for day in rules.holidays_in(sheet)]
        down, over = (
            [each for sheet in sheets[kind] for each in rules.stretches_in(sheet, machines)]
            for kind in ("downtime", "overtime")
        )
        down += [each for s in sheets["machines"] for each in rules.late_arrivals(s, machines)]
        switches = [each for s in sheets["changeovers"] for each in rules.switches_in(s, machines)]
        pinned = [pin_row(sheet, row) for sheet in sheets["pins"] for row in sheet.rows]
        for sheet in sheets["operations"] + sheets["orders"]:
            sheet.check_faulty_rows()
        self._faults.end_cells()
        if holidays and not shifts and not shared.is_exact:
            self._context.leave_out(
                "The holidays have no effect: they only cancel shifts, and this shop has none."
            )
        self._keep_dates(jobs)

        releases = (wanted.values.get("release") for wanted in jobs.wanted)
        axis = Axis(shared, self._recipe.plan_start or self._start, releases)
        switched = {loose_key(name) for s in switches for name in (s.before, s.after) if name}
        parts = {
            "jobs": jobs.build(axis, machines, set() if shared.is_exact else switched),
            "downtime": list(self._periods(Downtime, down, axis)),
            "overtime": list(self._periods(Overtime, over, axis)),
            "changeovers": list(self._changeovers(switches, jobs.families, axis)),
            "pins": list(pins_from(pinned, set(jobs.names), machines, axis)),
        }
        machines.name_unknown()
        self._faults.refuse()
        return Instance(
            name=self._name,
            machines=machines.all,
            removed=machines.removed,
            clock=axis.clock,
            now=max(0, axis.time(self._now)) if self._now else 0,
            shifts=shifts,
            holidays=holidays,
            left_out=self._left_out,
            **parts,  # type: ignore[arg-type]
        )

    def _keep_dates(self, jobs: Jobs) -> None:
        """Tell the tables' own dates to those who must judge the plan's start."""
        releases, dues = jobs.dates("release"), jobs.dates("due")
        days = [release.date() for release in releases]
        first_release = datetime.combine(min(days), time.min) if days else None
        self._tables.own_start = self._start or first_release
        days += [(due - timedelta(seconds=1)).date() for due in dues]  # midnight ends a day
        self._tables.order_days = (min(days), max(days)) if days else ()

    def _periods(
        self, kind: type[_Period], stretches: Iterable[rules.Stretch], axis: Axis
    ) -> Iterator[_Period]:
        for sheet, row, machines, first, last, length in stretches:
            with self._faults.at(sheet.grid, row):
                start = axis.time(first)
                end = axis.time(last) if last else round(start + axis.length(length), 4)
                if end <= start and sheet.recipe.kind != "machines":
                    raise InputError("the period does not end after its start.")
                yield from [kind(m, max(0, start), end) for m in machines if end > 0]

    def _changeovers(
        self, switches: Sequence[rules.Switch], families: Spellings, axis: Axis
    ) -> Iterator[Changeover]:
        shared = self._shared
        unknown: dict[str, str] = {}

        def family(text: str) -> str | None:
            if (key := families.find(text)) is not None and not shared.is_exact:
                return families.shown(key)
            return unknown.setdefault(text, plain(shared, text)) if text else None

        for sheet, row, machines, before, after, span in switches:
            with self._faults.at(sheet.grid, row):
                length = self._context.time(axis.length(span))
                yield Changeover(length, family(before), family(after), machines)
        if switches and not shared.is_exact:
            if not families.names(families.keys):
                self._context.leave_out("No operation has a family, so no changeover ever applies.")
            elif unknown:
                self._context.note(f"No operation is of these families: {listed(unknown)}.")
