"""Join the orders to their routes, and make jobs of them."""

import re
from collections import Counter, defaultdict
from collections.abc import Sequence
from datetime import datetime
from difflib import SequenceMatcher
from functools import cached_property
from typing import Any, NamedTuple

from ihs.formats.tables.building.axis import Axis
from ihs.formats.tables.building.machines import Machines
from ihs.formats.tables.building.orders import Order, OrderColumns
from ihs.formats.tables.building.routes import Route, Routes, Step, Work
from ihs.formats.tables.building.sheet import Shared, Sheet
from ihs.formats.tables.building.spellings import Spellings, plain
from ihs.formats.tables.grid import text_of
from ihs.formats.tables.names import loose_key, natural_key
from ihs.model.errors import InputError, counted, listed, quoted
from ihs.model.instance import Job, Operation
from ihs.model.limits import MAX_NAME_LENGTH, check_size
from ihs.model.times import Time, rounded

UNROUTED = "These orders have no operations, and are not planned: "


class Wanted(NamedTuple):
    """A job to be."""

    key: str
    part: str
    route: Route
    #: From a sheet of orders. It overrules what the route's rows say.
    order: Order | None = None

    @property
    def values(self) -> dict[str, Any]:
        return self.route.order.values | (self.order.values if self.order else {})


class Jobs:
    def __init__(self, shared: Shared, sheets: Sequence[Sheet], routes: Routes) -> None:
        self._shared, self._routes = shared, routes
        self._own = Spellings(shared, "jobs")
        self.families = Spellings(shared, "families")
        self._by_key: dict[str, list[Route]] = defaultdict(list)
        for route in routes.all.values():
            self._by_key[route.key].append(route)
        self.wanted: list[Wanted] = []
        self._unrouted: list[str] = []
        for sheet in sheets:
            self._join(sheet)
        self._add_unordered(sheets)

    def _join(self, sheet: Sheet) -> None:
        job, part, columns = sheet.column("job"), sheet.column("part"), OrderColumns(sheet)
        by_job = any(route.order.sheet.columns("job") for route in self._routes.all.values())
        link = job if part is None or (by_job and job is not None) else part
        seen: dict[tuple[str, int], Order] = {}
        for row in sheet.rows:
            if not (text := sheet.name(row, link, "job")):
                if row.at(link) == "":
                    sheet.fault(row, link, f"the {'job' if link == job else 'part'} is missing.")
                columns.read(Order(sheet, row), row, "")  # to mark its other faults as well
                continue
            name, made = sheet.name(row, job, "job") or text, sheet.word(row, part, "part")
            key = self._routes.jobs.find(text)
            found = [] if key is None else self._by_key[key]
            if not (found := [r for r in found if r.part == loose_key(made)] or found):
                self._unrouted.append(name if name == text else f"{name} ({text})")
            for route in found:
                order = seen.get((name, id(route))) if link == job else None
                if order is None:
                    order = seen[name, id(route)] = Order(sheet, row)
                    self.wanted.append(Wanted(self._own.add(name), made, route, order))
                    check_size(operations=len(self.wanted))
                columns.read(order, row, name)

    def _add_unordered(self, sheets: Sequence[Sheet]) -> None:
        """A job with operations is planned even without an order. A part is not."""
        routes, note = self._routes, self._shared.context.note
        if sheets and not any(sheet.rows for sheet in sheets):
            note(f"{quoted(sheets[0].grid.name)} lists no orders, so each routing is planned once.")
            self._shared.context.needs_review = True
        sheets = [sheet for sheet in sheets if sheet.rows]
        if sheets and not self.wanted and not self._shared.faults:
            column = (sheets[0].columns("part") + sheets[0].columns("job"))[0]
            sheets[0].fault(
                None,
                column,
                f"no order has operations. Orders are {listed(self._unrouted, 3)}, "
                f"and the operations are for {listed(map(routes.jobs.shown, self._by_key), 3)}.",
                'Name the column that joins them with --column "TITLE=part".',
            )
        elif self._unrouted:
            self._shared.context.leave_out(f"{UNROUTED}{listed(self._unrouted)}.")
        taken = {id(wanted.route) for wanted in self.wanted}
        rest = [route for route in routes.all.values() if id(route) not in taken]
        if routes.is_shuffled:
            rest.sort(key=lambda route: natural_key(route.key))
        parts = [r for r in rest if not r.order.sheet.columns("job")] if sheets else []
        if parts:
            names = listed(routes.jobs.shown(route.key) for route in parts)
            note(f"No order asks for these parts, so they are not planned: {names}.")
            self._name_misspelt(taken)
        elif sheets and rest:
            names = listed(routes.jobs.shown(route.key) for route in rest)
            note(f"These jobs have operations but no order, and are planned too: {names}.")
        for route in [] if parts else rest:
            order = route.order
            made = order.sheet.word(order.row, order.sheet.column("part"), "part")
            self.wanted.append(Wanted(self._own.add(routes.jobs.written(route.key)), made, route))

    def _name_misspelt(self, taken: set[int]) -> None:
        """A slip in one row's part makes a part that nobody ordered, and loses a step."""
        routes, shown = list(self._routes.all.values()), self._routes.jobs.shown
        ordered = {loose_key(route.key) for route in routes if id(route) in taken}
        strays = [
            shown(route.key)
            for place, route in enumerate(routes)
            if id(route) not in taken
            and (
                loose_key(route.key) in ordered
                or any(
                    id(other) in taken and _may_belong_to(route, other)
                    for other in routes[max(0, place - 1) : place + 2]
                )
            )
        ]
        if strays:
            self._shared.context.leave_out(
                f"The operations for {listed(strays, 3)} are not planned. No order has that part, "
                "but one has a part that is spelt almost the same."
            )

    def check_size(self, machines: Machines) -> None:
        sizes = {
            id(route): sum(
                len(machines.of[key]) for s in route.steps for key, w in s.options.items() if w
            )
            for route in self._routes.all.values()
        }
        check_size(
            operations=sum(len(wanted.route.steps) for wanted in self.wanted),
            options=sum(sizes[id(wanted.route)] for wanted in self.wanted),
        )

    def dates(self, role: str) -> list[datetime]:
        """The jobs' release or due dates, as far as they are dates."""
        values = (wanted.values.get(role) for wanted in self.wanted)
        return [value for value in values if isinstance(value, datetime)]

    @cached_property
    def names(self) -> list[str]:
        """An order with several lines is several jobs."""
        shown = self._own.names((wanted.key for wanted in self.wanted), "J")
        lines, names = Counter(wanted.key for wanted in self.wanted), []
        counts: Counter[str] = Counter()
        for key, part, _, _ in self.wanted:
            name = shown[key]
            if lines[key] > 1 and part and loose_key(part) != loose_key(key):
                name = f"{name} {plain(self._shared, part)}"[:MAX_NAME_LENGTH]
            counts[name] += 1
            names.append(name if counts[name] == 1 else f"{name[:190]} ({counts[name]})")
        if many := [shown[key] for key, count in lines.items() if count > 1]:
            self._shared.context.note(f"Each line of these is a job of its own: {listed(many)}.")
        return names

    def build(self, axis: Axis, machines: Machines, switched: set[str]) -> list[Job]:
        """`switched` has the loose keys of the families that changeovers name."""
        ranks = sorted({w.values["rank"] for w in self.wanted if "rank" in w.values}, reverse=True)
        weights = {rank: weight for weight, rank in enumerate(ranks, 1)}
        maker = _Maker(self._shared, axis, machines, self.families)
        ordered = {id(route): self._routes.in_order(route) for route in self._routes.all.values()}
        jobs, overdue = [], []
        for name, wanted in zip(self.names, self.wanted, strict=True):
            values, order = wanted.values, wanted.order or wanted.route.order
            texts = wanted.part, self._own.written(wanted.key)
            family = values.get("family") or next(
                (t for t in texts if loose_key(t) in switched), ""
            )
            operations = [
                maker.operation(step, number, name, wanted, family)
                for number, step in enumerate(ordered[id(wanted.route)], 1)
            ]
            if not all(operations):
                continue
            with self._shared.faults.at(order.sheet.grid, order.row):
                release, due = (axis.time(values[r]) if r in values else None for r in _DATES)
                overdue += [name] * (due is not None and due < 0)
                quantity = values.get("quantity")
                jobs.append(
                    Job(
                        name,
                        list(filter(None, operations)),
                        release=max(0, release or 0),
                        due=due and max(0, due),
                        weight=rounded(values.get("weight", weights.get(values.get("rank"), 1))),
                        quantity=quantity and rounded(quantity),
                        labels=wanted.route.order.labels | order.labels,
                    )
                )
        if overdue:
            self._shared.context.note(
                f"The plan starts after the due date of {counted(len(overdue), 'job')}, which "
                f"then counts from the start: {listed(overdue)}."
            )
        self._name_blank_times()
        return jobs

    def _name_blank_times(self) -> None:
        """Those in the routings of parts that nobody ordered do no harm."""
        blanks = [
            (name, step.blank_time)
            for name, wanted in zip(self.names, self.wanted, strict=True)
            for step in wanted.route.steps
            if step.blank_time
        ]
        if blanks:
            names, places = (list(dict.fromkeys(each)) for each in zip(*blanks, strict=True))
            more = f" and {counted(len(places) - 1, 'more cell')}" if len(places) > 1 else ""
            self._shared.context.leave_out(
                f"{places[0]}{more}: the time is blank, so only the set-up is planned there "
                f"for {listed(names, 3)}."
            )


_DATES = ("release", "due")
#: How alike two names must be, from 0 to 1. One swap of letters in five gives 0.8.
_ALIKE = 0.75


def _may_belong_to(route: Route, other: Route) -> bool:
    """Whether it has steps that the other lacks, under a name that differs in a letter or so."""
    own, others = loose_key(route.key), loose_key(other.key)
    return (
        route.labelled.keys().isdisjoint(other.labelled)
        and re.findall(r"\d+", own) == re.findall(r"\d+", others)
        and SequenceMatcher(None, own, others).ratio() >= _ALIKE
    )


class _Maker:
    """Works out operations. A fault in a route is told once, however many orders share it."""

    def __init__(self, shared: Shared, axis: Axis, machines: Machines, families: Spellings):
        self._shared, self._axis, self._machines, self._families = shared, axis, machines, families
        self._times: dict[tuple[Work, float], tuple[Time, Time]] = {}
        self._faulty: set[int] = set()

    def operation(
        self, step: Step, number: int, job: str, wanted: Wanted, family: str
    ) -> Operation | None:
        own = wanted.order.values.get("quantity") if wanted.order else None
        quantities = (own, step.quantity, wanted.route.order.values.get("quantity"))
        quantity = next((each for each in quantities if each is not None), None)
        if quantity is None and any(work and work.piece for work in step.options.values()):
            order = wanted.order or wanted.route.order
            if (column := order.sheet.column("quantity")) is not None:
                if id(order) not in self._faulty:
                    order.sheet.fault(order.row, column, "the quantity is missing.")
                self._faulty.add(id(order))
                return None
        if id(step) not in self._faulty:
            with self._shared.faults.at(step.sheet.grid, step.row):
                times, setups = self._options(step, 1 if quantity is None else quantity)
                if not times:
                    mark = self._shared.mark
                    hint = "" if mark is None else f" ({text_of(mark)} was read as not eligible)"
                    raise InputError(
                        f"no machine can do operation {number} of job {quoted(job)}{hint}."
                    )
                return self._with_details(step, times, setups, step.family or family)
        self._faulty.add(id(step))
        return None

    def _options(self, step: Step, quantity: float) -> tuple[dict[str, Time], dict[str, Time]]:
        """A time for one machine overrules that for its group."""
        times, setups, of = {}, {}, self._machines.of
        for key, work in sorted(step.options.items(), key=lambda option: -len(of[option[0]])):
            if work is not None:
                time, setup = self._times.get((work, quantity)) or self._worked_out(work, quantity)
                for machine in of[key]:
                    times[machine], setups[machine] = time, setup
        return times, setups if any(setups.values()) else {}

    def _worked_out(self, work: Work, quantity: float) -> tuple[Time, Time]:
        whole, piece, setup = map(self._axis.length, work)
        time = self._shared.context.time(setup + whole + quantity * piece)
        return self._times.setdefault((work, quantity), (time, rounded(setup)))

    def _with_details(
        self, step: Step, times: dict[str, Time], setups: dict[str, Time], family: str
    ) -> Operation:
        return Operation(
            times,
            plain(self._shared, step.name) or None,
            setups or None,
            self._families.shown(self._families.add(family)) if family else None,
            self._shared.context.time(self._axis.length(step.wait)) if step.wait else 0,
        )
