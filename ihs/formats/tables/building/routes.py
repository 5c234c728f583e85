"""Each job's or part's operations, gathered from the rows of any layout."""

import re
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

from ihs.formats.tables.building.orders import Order
from ihs.formats.tables.building.sheet import Shared, Sheet
from ihs.formats.tables.building.spellings import Spellings
from ihs.formats.tables.cells.durations import Span
from ihs.formats.tables.grid import Row, text_of
from ihs.formats.tables.names import natural_key
from ihs.model.errors import quoted
from ihs.model.limits import check_size

_DECIMAL = re.compile(r"[0-9]{1,15}([.,][0-9]{1,15})?")


class Work(NamedTuple):
    """An operation's time on one machine, before the quantity is known."""

    time: Span | None = None
    piece: Span | None = None
    setup: Span | None = None


@dataclass(slots=True)
class Step:
    sheet: Sheet
    row: Row
    label: str
    name: str = ""
    family: str = ""
    wait: Span | None = None
    quantity: float | None = None
    #: By machine or group. None is for one that is not eligible.
    options: dict[str, Work | None] = field(default_factory=dict)
    #: The place of a blank time, beside a set-up that then is all the work.
    blank_time: str = ""


@dataclass
class Route:
    #: The key of its job, or else of its part.
    key: str
    #: Where a sheet has jobs and parts both.
    part: str
    order: Order
    steps: list[Step] = field(default_factory=list)
    #: The steps that share each label.
    labelled: dict[str, list[Step]] = field(default_factory=dict)


class Routes:
    def __init__(self, shared: Shared) -> None:
        self._shared = shared
        self.jobs = Spellings(shared, "jobs")
        self.machines = Spellings(shared, "machines")
        self.all: dict[tuple[str, str], Route] = {}
        #: The keys of the machines, in the order in which they were met.
        self.met: dict[str, None] = {}
        self.counts: dict[str, float] = {}
        #: Whether that order is the user's, and whether the jobs' rows are mixed.
        self.lists_machines = self.is_shuffled = False
        self._last: tuple[Route, Step] | None = None
        self._step_count = self._option_count = 0

    def route(self, sheet: Sheet, row: Row, job: str, part: str = "") -> Route:
        key = self.jobs.add(job), part
        if key not in self.all:
            self.all[key] = Route(*key, Order(sheet, row))
        return self.all[key]

    def step(self, route: Route, sheet: Sheet, row: Row, label: str, name: str = "") -> Step:
        """Rows with one label are machines for one operation, unless their names differ."""
        goes_on = self._last is not None and self._last[0] is route
        self.is_shuffled |= bool(route.steps) and not goes_on
        twins = route.labelled.setdefault(label, [])
        same = (s for s in reversed(twins[-50:]) if not name or s.name in ("", name))
        step = next(same, None) or self.new_step(route, sheet, row, label)
        step.name = step.name or name
        self._last = route, step
        return step

    def new_step(self, route: Route, sheet: Sheet, row: Row, label: str) -> Step:
        step = Step(sheet, row, label)
        route.steps.append(step)
        route.labelled.setdefault(label, []).append(step)
        self._step_count += 1
        # Routings may list many more parts than are ordered.
        check_size(operations=self._step_count // (1 if sheet.columns("job") else 4))
        self._last = route, step
        return step

    def comes_back(self, route: Route, label: str) -> Step | None:
        """The earlier step that this label names, if others came between."""
        earlier = route.labelled.get(label, [])[-1:]
        return earlier[0] if earlier and earlier[0] is not route.steps[-1] else None

    def meet(self, machine: str) -> str:
        key = self.machines.add(machine)
        if key not in self.met:
            self.met[key] = None
            check_size(machines=len(self.met))
        return key

    def add(self, step: Step, row: Row, machine: str, work: Work | None) -> None:
        self._option_count += work is not None
        if self._option_count % 4096 == 0:
            check_size(options=self._option_count)
        if (old := step.options.setdefault(machine, work)) != work:
            first, second = (
                " + ".join(text_of(span.value) for span in each if span) if each else "-"
                for each in (old, work)
            )
            step.sheet.fault(
                row,
                None,
                f"the operation has two different times on machine "
                f"{quoted(self.machines.shown(machine))}, {first} and {second}.",
            )

    def in_order(self, route: Route) -> list[Step]:
        """Operations go by their numbers, or by their rows if their labels are words."""
        labels, note = list(route.labelled), self._shared.context.note
        if labels == [""]:
            return route.steps
        keys: dict[str, tuple[float, ...]] = {}
        if all(map(_DECIMAL.fullmatch, labels)):
            keys = {label: (float(label.replace(",", ".")),) for label in labels}
        # In 1.1 to 1.10 the point parts two counts.
        if len(set(keys.values())) < len(labels):
            parts = {label: natural_key(label) for label in labels}
            shapes = {tuple(str(w).casefold().strip() for w in p[0::2]) for p in parts.values()}
            if len(shapes) > 1 and not all(len(p) > 1 and p[0] == "" for p in parts.values()):
                note("Operations have names, not numbers, so they go in the rows' order.")
                return route.steps
            keys = {label: tuple(map(float, p[1::2])) for label, p in parts.items()}
        numbers = sorted(int(key[0]) for key in keys.values() if len(key) == 1)
        gaps = [after - before for before, after in pairwise(numbers)]
        if gaps and 1 < max(gaps) < 5 and len(self._shared.context.notes) < 20:
            job = quoted(self.jobs.shown(route.key))
            note(f"The operation numbers of job {job} skip one. Is a row missing?")
        return sorted(route.steps, key=lambda step: keys[step.label])
