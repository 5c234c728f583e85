"""Cells that hold several machines, several times, or both."""

import re

from ihs.formats.numerals import is_number
from ihs.formats.tables.grid import Cell, text_of
from ihs.formats.tables.names import LIST_MARKS, is_escaped
from ihs.model.errors import InputError, counted, quoted

_BRACKETS = {"[": "]", "(": ")", "{": "}"}
_MACHINE_NUMBER = re.compile(r"(m|mc|machine|机器|设备)? ?[0-9]+", re.IGNORECASE)
_NUMBER = r"([-+]?[0-9]+(?:[.,][0-9]+)?)"
_PAIRS = [
    re.compile(rf"[\s,;|、，；]*{pair}")
    for pair in (
        rf"([^,;|:=：]{{1,200}})[:=：]\s*{_NUMBER}",
        rf"([^,;|(（]{{1,200}})[(（]\s*{_NUMBER}\s*[)）]",
        rf"[(\[]([^,;()]{{1,200}})[,;]\s*{_NUMBER}\s*[)\]]",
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
    if isinstance(time, str) and time:
        # Commas come last, since they may be decimal marks.
        for marks in (r"[;/|、；\n]", r",?\s+", LIST_MARKS):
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
                pairs.append((match[1].strip(" '\""), match[2]))
                position = match.end()
            if pairs and not text[position:].strip(" ,;"):
                return pairs
    raise InputError(f"{quoted(cell)} is no list of machines and times, such as 'M1: 3; M2: 4'.")
