"""Guess which columns give the operations their order and their names."""

from collections import defaultdict
from itertools import pairwise

from ihs.formats.reading import Answer
from ihs.formats.tables.grid import Cell, text_of
from ihs.formats.tables.guessing.asking import Asker
from ihs.formats.tables.guessing.draft import Candidate, Draft, rough_number
from ihs.formats.tables.recipe import IGNORE
from ihs.model.errors import quoted


def counts_steps(draft: Draft, column: Candidate) -> bool:
    """Whether each job's values go 1, 2, 3 or 10, 20, 30, in any order."""
    numbers = defaultdict(set)
    for job, cell in zip(draft.jobs(), column.cells, strict=True):
        numbers[job].add(rough_number(cell))
    return column.is_whole and any(
        all(own == {first + size * n for n in range(len(own))} for own in numbers.values())
        and any(len(own) > 1 for own in numbers.values())
        for first, size in ((0, 1), (1, 1), (10, 10))
    )


def guess_step(asker: Asker, draft: Draft, by_values: bool = False) -> None:
    """Of "Operation no." and "Operation name", the numbers give the order."""
    if draft.first("step"):
        return
    titled = [c for c in draft.meaning("step", exact=not by_values) if not _is_route(draft, c)]
    titled.sort(key=lambda column: not column.only("number"))
    if len(numeric := [column for column in titled if column.only("number")]) > 1:
        titled.sort(key=lambda column: column not in numeric or draft.is_constant(column))
    if step := draft.take("step", titled, lambda column: column.sample or len(titled) == 1):
        for other in numeric:
            if other is not step and _disagree(draft, step, other):
                _ask_which(asker, draft, step, other)
    elif by_values:
        unknown = [c for c in draft.free if c.word in (None, "job", "rank", "priority")]
        if step := draft.take("step", unknown, lambda column: counts_steps(draft, column)):
            asker.about(draft, step, "step", IGNORE)


def _is_route(draft: Draft, column: Candidate) -> bool:
    return column.has_routes and not draft.says("time", "piece-time") and draft.has_a_row_a_job


def _disagree(draft: Draft, first: Candidate, second: Candidate) -> bool:
    numbers = ([rough_number(cell) or 0 for cell in column.cells] for column in (first, second))
    rows = sorted(zip(map(str, draft.jobs()), *numbers, strict=True))
    return not draft.is_constant(second) and any(
        a[0] == b[0] and (a[2] > b[2] or (a[1] == b[1]) != (a[2] == b[2]))
        for a, b in pairwise(rows)
    )


def _ask_which(asker: Asker, draft: Draft, *both: Candidate) -> None:
    answers = [
        Answer(
            quoted(one.title),
            [asker.setting(draft, one, "step"), asker.setting(draft, other, IGNORE)],
        )
        for one, other in (both, both[::-1])
    ]
    asker.context.ask("Which column gives the order of the operations?", *answers)


def guess_name(asker: Asker, draft: Draft) -> None:
    if draft.first("name"):
        return
    titled = [column for column in draft.meaning("step", "name") if column.mostly("word")]
    titled = [column for column in titled if column.word == "step" or not draft.is_constant(column)]
    name = draft.take("name", [column for column in titled if not _names_rows(column)])
    if name and (step := draft.first("step")):
        _doubt_twins(asker, draft, step, name)


def _names_rows(column: Candidate) -> bool:
    """Whether it has a code for each row, as a database gives them."""
    is_coded = all(any(map(str.isdecimal, text_of(cell))) for cell in column.sample)
    return column.is_unique and is_coded and column.title.casefold().endswith("id")


def _doubt_twins(asker: Asker, draft: Draft, step: Candidate, name: Candidate) -> None:
    """Rows with one number and two names. A mere description may well differ by machine."""
    names: dict[tuple[Cell, Cell], Cell] = {}
    answers = [("name", "two operations in turn"), (IGNORE, "one operation, on either machine")]
    for job, number, text in zip(draft.jobs(), step.cells, name.cells, strict=True):
        if number != "" and text != "" and (first := names.setdefault((job, number), text)) != text:
            if name.word != "step":
                name.role, answers = IGNORE, answers[::-1]
            both = f"{quoted(text_of(first))} and {quoted(text_of(text))}"
            question = f"Step {text_of(number)} of {quoted(job)} is both {both}. What are they?"
            asker.about(draft, name, *answers, question=question)
            return
