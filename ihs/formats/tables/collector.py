"""Gather the cells of any table layout into a shop."""

import re
from collections import Counter
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Literal, TypeAlias

from ihs.formats.numerals import Numerals
from ihs.formats.reading import Context, Guess
from ihs.formats.tables.grid import Cell, Grid, Row, text_of
from ihs.formats.tables.marks import may_be_mark, means_nothing
from ihs.formats.tables.names import lookalikes, natural_key, proper_names, unescaped
from ihs.model.errors import InputError, at, listed, quoted
from ihs.model.instance import Instance, Job
from ihs.model.limits import check_size
from ihs.model.times import Time

#: When a number may stand for "not eligible". A full table has a number for every option.
Marks: TypeAlias = Literal["always", "if full", "never"]


def numerals_of(context: Context, grid: Grid) -> Numerals:
    return Numerals(context, grid.texts, "," if grid.delimiter == ";" else ".")


@dataclass
class Step:
    """An operation as the table has it. None is the time of a machine that is not eligible."""

    row: Row
    times: dict[str, float | None] = field(default_factory=dict)


class Collector:
    def __init__(self, context: Context, grid: Grid) -> None:
        self.context, self.grid = context, grid
        #: The labels of the machines, in the order in which they were met.
        self.machines: dict[str, None] = {}
        self._numerals = numerals_of(context, grid)
        self._jobs: dict[str, dict[str, Step]] = {}
        self._dates: dict[tuple[str, str], Time] = {}
        self._values: dict[Cell, float | None] = {}
        self._first_place: dict[float, str] = {}
        self._last: tuple[str, str] | None = None
        self._is_shuffled = False
        self._step_count = 0

    def value(self, cell: Cell, row: Row, column: int) -> float | None:
        """A cell's number, or None for "not eligible". Its range is checked in `finish`."""
        if cell not in self._values:
            place = self.grid.place(row, column)
            number = None
            if not means_nothing(cell):
                with at(place):
                    number = self._numerals.read(cell) if isinstance(cell, str) else cell
                self._first_place.setdefault(number, place)
            self._values[cell] = number
        return self._values[cell]

    def step(self, job: str, label: str, row: Row) -> Step:
        steps = self._jobs.setdefault(job, {})
        self._is_shuffled |= bool(steps) and self._last is not None and self._last[0] != job
        if label not in steps:
            steps[label] = Step(row)
            self._step_count += 1
            check_size(operations=self._step_count)
        elif self._last != (job, label) and not re.search("[0-9]", label):
            raise InputError(
                f"{self.grid.place(row)}: job {quoted(job)} comes back to {quoted(label)}. "
                "Number the operations, so that their order is clear."
            )
        self._last = job, label
        return steps[label]

    def add(self, step: Step, machine: str, time: float | None, row: Row) -> None:
        if machine not in self.machines:
            self.machines[machine] = None
            check_size(machines=len(self.machines))
        if step.times.setdefault(machine, time) != time:
            first, second = (text_of("-" if t is None else t) for t in (step.times[machine], time))
            raise InputError(
                f"{self.grid.place(row)}: the operation has two different times on machine "
                f"{quoted(machine)}, {first} and {second}."
            )

    def date(self, job: str, kind: str, row: Row, column: int) -> None:
        """Take a job's release or due date from one of its rows."""
        cell = row.at(column)
        if means_nothing(cell):
            return
        with at(self.grid.place(row, column)):
            number = self._numerals.read(cell) if isinstance(cell, str) else cell
            time = self.context.time(number, f"the {kind} time")
            if self._dates.setdefault((job, kind), time) != time:
                raise InputError(
                    f"job {quoted(job)} has two {kind} times, {self._dates[job, kind]} and {time}."
                )

    def finish(self, lists_all_machines: bool, marks: Marks = "if full") -> Instance:
        if not self._jobs:
            raise InputError(f"{self.grid.place(self.grid.rows[-1])}: no rows follow the header.")
        counts: Counter[float | None] = Counter()
        for steps in self._jobs.values():
            for step in steps.values():
                counts.update(step.times.values())
        is_full = counts.total() - counts[None] == self._step_count * len(self.machines)
        del counts[None]
        may_guess = is_full and len(self.machines) > 1 if marks == "if full" else marks == "always"
        mark = self._mark(counts, may_guess, is_full)
        check_size(options=counts.total() - counts[mark])
        times: dict[float | None, Time] = {}
        for number, place in self._first_place.items():
            if number != mark:
                with at(place):
                    times[number] = self.context.time(int(number) if number % 1 == 0 else number)

        for kind, names in (("jobs", self._jobs), ("machines", self.machines)):
            if alike := lookalikes(names):
                self.context.note(f"These were read as different {kind}: {listed(alike)}.")
        labels = list(self.machines)
        if not lists_all_machines:
            labels.sort(key=lambda label: natural_key(unescaped(label)))
        machines = proper_names(labels, "M")
        order = sorted(self._jobs, key=natural_key) if self._is_shuffled else self._jobs
        jobs = []
        for label, name in proper_names(order, "J").items():
            operations = []
            for step in self._in_order(name, self._jobs[label]):
                operations.append(
                    {machines[m]: times[t] for m, t in step.times.items() if t in times}
                )
                if not operations[-1]:
                    hint = "" if mark is None else f" ({text_of(mark)} was read as not eligible)"
                    raise InputError(
                        f"{self.grid.place(step.row)}: no machine can do operation "
                        f"{len(operations)} of job {quoted(name)}{hint}."
                    )
            release, due = self._dates.get((label, "release"), 0), self._dates.get((label, "due"))
            jobs.append(Job(name, operations, release, due))
        return Instance(name=self.context.name, machines=list(machines.values()), jobs=jobs)

    def _mark(self, counts: Counter[float | None], may_guess: bool, is_full: bool) -> float | None:
        """The number that means "not eligible": the user's choice, or else a guess."""
        numbers = sorted(number for number in counts if number is not None)
        suspects = [number for number in reversed(numbers) if number <= 0 and may_be_mark(number)]
        # Where other cells are blank or dashes, 0 is more likely a real time.
        mark = 0.0 if counts[0] and is_full and len(numbers) > 1 else None
        if len(numbers) > 1 and (largest := numbers[-1]) > 0 and may_be_mark(largest):
            is_common = counts[largest] > max(1, counts.total() / 10)
            if largest >= (3 if is_common else 20) * numbers[-2] and (is_full or is_common):
                mark = largest
            if mark == largest or is_common or largest >= 5 * numbers[-2]:
                suspects.insert(0, largest)
        if not may_guess:
            mark, suspects = None, []
        if (chosen := self.context.choices.not_eligible) is not None:
            with at("The mark for 'not eligible'"):
                mark = None if chosen.casefold() == "none" else self._numerals.read(chosen)
        if suspects or mark is not None:
            taken = "none" if mark is None else text_of(mark)
            options = tuple(dict.fromkeys([taken, *map(text_of, suspects), "none"]))
            message = f"{taken} was read as not eligible."
            if mark is None:
                message = f"{options[1]} was read as a real time, not as a mark for not eligible."
            self.context.guess(Guess("not_eligible", taken, options), message)
        return mark

    def _in_order(self, job: str, steps: dict[str, Step]) -> list[Step]:
        """Operations go by their numbers, or by their rows if their labels are words."""
        keys = {label: natural_key(label) for label in steps}
        leads_with_number = all(len(key) > 1 and key[0] == "" for key in keys.values())
        shapes = {
            tuple(str(word).casefold().strip() for word in key[0::2]) for key in keys.values()
        }
        if not leads_with_number and len(shapes) > 1:
            self.context.note("Operations have names, not numbers, so they go in the rows' order.")
            return list(steps.values())
        labels = sorted(steps, key=lambda label: keys[label][1::2])
        numbers = [key[1] for label in labels if len(key := keys[label]) == 3]
        gaps = [int(after) - int(before) for before, after in pairwise(numbers)]
        if gaps and 1 < max(gaps) < 5 and len(self.context.notes) < 20:
            self.context.note(
                f"The operation numbers of job {quoted(job)} skip one. Is a row missing?"
            )
        return [steps[label] for label in labels]
