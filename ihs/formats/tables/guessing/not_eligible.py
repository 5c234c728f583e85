"""Guess whether a number, such as 0 or 1000, stands for "not eligible"."""

from collections import Counter
from contextlib import suppress
from itertools import chain

from ihs.formats.reading import Guess
from ihs.formats.tables.grid import Cell, text_of
from ihs.formats.tables.guessing.asking import Asker
from ihs.formats.tables.guessing.draft import Draft, rough_number
from ihs.formats.tables.lists import expects_lists, paired, pairs_in
from ihs.formats.tables.marks import may_be_mark
from ihs.formats.tables.names import ALL_ELIGIBLE
from ihs.model.errors import InputError


def guess_mark(asker: Asker) -> str | None:
    chosen, drafts = asker.choices.not_eligible, asker.of_kind("operations")
    cells, is_full = _times(drafts[0]) if drafts else (Counter(), False)
    counts: Counter[float] = Counter()
    for cell, count in cells.items():
        if (number := rough_number(cell)) is not None:
            counts[number] += count
    numbers = sorted(counts)
    suspects = [number for number in reversed(numbers) if number <= 0 and may_be_mark(number)]
    # Where other cells are blank or dashes, 0 is more likely a real time.
    is_full = is_full and counts.total() == cells.total()
    mark = 0.0 if counts[0] and is_full and len(numbers) > 1 else None
    if len(numbers) > 1 and (largest := numbers[-1]) > 0 and may_be_mark(largest):
        is_common = counts[largest] > max(1, counts.total() / 10)
        if largest >= (3 if is_common else 20) * numbers[-2] and (is_full or is_common):
            mark = largest
        if mark == largest or is_common or largest >= 5 * numbers[-2]:
            suspects.insert(0, largest)
    taken = chosen or ("none" if mark is None else text_of(mark))
    if not suspects and taken.casefold() == "none":
        return chosen
    options = tuple(dict.fromkeys([taken, *map(text_of, suspects), "none"]))
    message = f"{taken} was read as not eligible."
    if mark is None:
        message = f"{options[1]} was read as a real time, not as a mark for not eligible."
    asker.context.guess(Guess("not_eligible", taken, options), message)
    return taken


def _times(draft: Draft) -> tuple[Counter[Cell], bool]:
    """The cells that could hold a mark, and whether every operation has one for every machine."""
    times = draft.having("time", "piece-time")
    if draft.layout == "wide":
        return Counter(chain.from_iterable(column.cells for column in times)), True
    machine, step = draft.first("machine"), draft.first("step")
    is_literal = draft.is_ours or any(column.title == ALL_ELIGIBLE for column in times)
    if draft.layout != "long" or is_literal or not machine or not step or len(times) > 1:
        return Counter(), False
    cells: Counter[Cell] = Counter()
    machines, are_lists = set(), expects_lists(machine.title, machine.values)
    rows = zip(machine.cells, (times or [machine])[0].cells, strict=True)
    for (names, cell), count in Counter(rows).items():
        with suppress(InputError):
            for name, time in paired(names, cell, are_lists) if times else pairs_in(names):
                cells[time] += count
                machines.add(name)
    steps = {pair for pair in zip(draft.jobs(), step.cells, strict=True) if pair[1] != ""}
    is_full = len(machines) > 1 and cells.total() == len(steps) * len(machines)
    return (cells, True) if is_full and None not in map(rough_number, cells) else (Counter(), False)
