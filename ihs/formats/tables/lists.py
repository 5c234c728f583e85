"""Cells that hold several machines, several times, or both."""

import re
from collections.abc import Iterable

from ihs.formats.numerals import is_number
from ihs.formats.tables.cells.durations import units_in
from ihs.formats.tables.cells.units import UNIT_WORD
from ihs.formats.tables.grid import Cell, text_of
from ihs.formats.tables.names import LIST_MARKS, is_escaped
from ihs.model.errors import InputError, counted, quoted

_BRACKETS = {"[": "]", "(": ")", "{": "}"}
_MACHINE_NUMBER = re.compile(r"(m|mc|machine|机器|设备|机床)?[ _-]?[0-9]+", re.IGNORECASE)
_NUMBER = rf"([-+]?[0-9]+(?::[0-5][0-9]|(?:[.,][0-9]+)?(?: ?(?i:{UNIT_WORD})\b)?))"
_ARROW = re.compile(r"-{0,2}>|=>|[→⇒➔]| then ")
_LIST_TITLE = re.compile(
    r"machines|eligible|available|alternative|set|list|可选|可用|候选|集", re.IGNORECASE
)
_PAIRS = [
    re.compile(rf"[\s,;|/、，；]{{0,20}}(?:or )?{pair}")
    for pair in (
        rf"([^,;|:=：]{{1,200}})[:=：]\s*{_NUMBER}",
        rf"([^,;|(（]{{1,200}})[(（]\s*{_NUMBER}\s*[)）]",
        rf"[(\[]([^,;()]{{1,200}})[,;]\s*{_NUMBER}\s*[)\]]",
        rf"([^,;|\[]{{1,200}})\[\s*{_NUMBER}\s*\]",
    )
]


def _inside(text: str) -> str:
    return text[1:-1].strip() if text and _BRACKETS.get(text[0]) == text[-1] else text


def _split(text: str, marks: re.Pattern[str] | str) -> list[str]:
    return [part for item in re.split(marks, _inside(text)) if (part := item.strip(" '\""))]


def paired(machine: Cell, time: Cell, expect_lists: bool) -> list[tuple[str, Cell]]:
    """Pair the machines in one cell with the times in another. One time serves all machines."""
    name = machine if isinstance(machine, str) else text_of(machine)
    times: list[Cell] = [time]
    machines = _split(name, LIST_MARKS)
    if len(machines) == 1 and all(map(_MACHINE_NUMBER.fullmatch, _split(name, r"\s+"))):
        machines = _split(name, r"\s+")
    are_numbered = all(map(_MACHINE_NUMBER.fullmatch, machines))
    if isinstance(time, str) and time and not units_in(time):
        # Commas come last, since they may be decimal marks.
        for marks in (r"[;/|、；\n]", r",?\s+(?![^\W\d])", LIST_MARKS):
            times = [*_split(time, marks)]
            if len(times) == len(machines):
                break
        else:
            times = [time] if is_number(time) and not (expect_lists and "," in time) else times
    is_plain_time = not isinstance(time, str) or is_number(time) or len(times) == 1
    if is_escaped(name) or (is_plain_time and not are_numbered and not expect_lists):
        return [(text_of(machine), time)]
    if len(times) == 1:
        times *= len(machines)
    if len(times) != len(machines):
        if len(machines) == 1 and not expect_lists:
            return [(text_of(machine), time)]
        raise InputError(
            f"{quoted(name)} lists {counted(len(machines), 'machine')}, "
            f"but {quoted(time)} lists {counted(len(times), 'time')}."
        )
    return list(zip(map(text_of, machines), times, strict=True))


def pairs_in(cell: Cell) -> list[tuple[str, Cell]]:
    """Read "M1: 3, M2: 4", "M1 (3); M2 (4)" or "(1, 3), (2, 4)"."""
    whole = text_of(cell)
    for text in (_inside(whole), whole):
        for pattern in _PAIRS:
            pairs: list[tuple[str, Cell]] = []
            position = 0
            while match := pattern.match(text, position):
                pairs.append((match[1].strip(" '\"-"), match[2]))
                position = match.end()
            if pairs and not text[position:].strip(" ,;"):
                return pairs
    raise InputError(f"{quoted(cell)} is no list of machines and times, such as 'M1: 3; M2: 4'.")


def has_pairs(cell: Cell) -> bool:
    """Whether it names machines with their times, as alternatives or as a route."""
    try:
        return isinstance(cell, str) and not units_in(cell) and bool(route_in(cell, None))
    except InputError:
        return False


def has_arrows(cell: Cell) -> bool:
    return isinstance(cell, str) and bool(_ARROW.search(cell))


def route_in(machines: Cell, times: Cell | None) -> list[list[tuple[str, Cell]]]:
    """Each step's machines and times, from "M7[8] -> M4[20]", or from "Saw > Mill" and "3, 4"."""
    text = text_of(machines)
    if times is not None:
        times = _ARROW.sub(";", times) if isinstance(times, str) else times
        if len(steps := _split(text, _ARROW)) > 1 and is_number(text_of(times).replace(",", "x")):
            raise InputError(f"{quoted(text)} has {len(steps)} steps, but there is just one time.")
        return [[pair] for pair in paired(_ARROW.sub(";", text), times, expect_lists=True)]
    if not has_arrows(text):
        return [[pair] for pair in pairs_in(text)]
    # Between arrows, a blank is enough to set the time apart.
    steps = [re.sub(rf"(?<=\w) {_NUMBER}$", r"=\1", step.strip()) for step in _ARROW.split(text)]
    return [pairs_in(step) for step in steps]


def expects_lists(title: str, cells: Iterable[Cell]) -> bool:
    """Whether a comma or slash in this column of machines parts two names."""
    names = {cell for cell in cells if isinstance(cell, str)}
    lists = [LIST_MARKS.split(n) for n in names if LIST_MARKS.search(n) and not is_escaped(n)]
    parts = {part.strip() for parts in lists for part in parts}
    return bool(lists) and (
        bool(_LIST_TITLE.search(title))
        or not names.isdisjoint(parts)
        or all(map(_MACHINE_NUMBER.fullmatch, parts))
    )
