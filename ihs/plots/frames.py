"""Frames of a film: plain data that a browser draws, and plays without the server."""

import math
from collections.abc import Collection, Iterable, Mapping, Sequence
from typing import Any, TypeAlias

from ihs.model.instance import Instance, OperationKey
from ihs.model.schedule import Task
from ihs.model.times import rounded
from ihs.plots.harmony import Strip
from ihs.plots.style import SERIES, JobStyles

Box: TypeAlias = dict[str, Any]
Panel: TypeAlias = dict[str, Any]
Frame: TypeAlias = dict[str, Any]

_MOST_NAMED_BARS = 12
_MOST_TICKS = 8


def frame(caption: str, *panels: Panel) -> Frame:
    return {"caption": caption, "panels": panels}


def box(row: int, start: float, end: float, text: str, look: str = "", **more: str) -> Box:
    """`look` is a class of the player's style sheet. `more` may be a colour and a hint."""
    return {"row": row, "start": start, "end": end, "text": text, "look": look, **more}


def _ticks(until: float) -> list[tuple[float, str]]:
    power = 10 ** math.floor(math.log10(until / _MOST_TICKS))
    step = next(power * size for size in (1, 2, 5, 10) if until / (power * size) <= _MOST_TICKS)
    return [(step * n, str(rounded(step * n))) for n in range(int(until / step) + 1)]


def timeline(
    title: str,
    shop: Instance,
    tasks: Iterable[Task],
    until: float,
    marked: Collection[OperationKey] = (),
    more: Sequence[Box] = (),
    chosen: OperationKey | None = None,
) -> Panel:
    """A small Gantt chart."""
    styles, until = JobStyles.of(shop), until or 1
    is_named = shop.operation_count <= _MOST_NAMED_BARS
    has_initials = is_named and len({job.name[0] for job in shop.jobs}) == len(shop.jobs)
    bars = [
        box(
            shop.machines.index(task.machine),
            task.start,
            task.end,
            f"{task.job} {task.operation}" if is_named else styles.tag(task.job),
            "chosen" if task.key == chosen else "marked" * (task.key in marked),
            colour=styles.colour(task.job),
            hint=f"{task.job} {task.operation}: {task.start} to {task.end}",
            short=f"{task.job[0]}{task.operation}" if has_initials else styles.tag(task.job),
        )
        for task in tasks
    ]
    return {
        "title": title,
        "rows": list(shop.machines),
        "until": until,
        "ticks": _ticks(until),
        "boxes": [*more, *bars],
    }


def notes(title: str, strips: Sequence[Strip], columns: Sequence[str]) -> Panel:
    boxes = [
        box(
            row,
            note.column + 0.04,
            note.column + 0.96,
            note.text,
            "marked" if note.is_marked else "faint" * note.is_faint,
            colour=note.colour,
            hint=note.hint,
        )
        for row, strip in enumerate(strips)
        for note in strip.notes
    ]
    every = math.ceil(len(columns) / 14)
    return {
        "title": title,
        "rows": [strip.label for strip in strips],
        "until": len(columns),
        "ticks": [(place + 0.5, text) for place, text in enumerate(columns)][::every],
        "boxes": boxes,
        "width": "notes",
    }


def curves(title: str, lines: Mapping[str, Sequence[float]], count: int) -> Panel:
    """Values over iterations, of which the first `count` are drawn."""
    values = [value for line in lines.values() for value in line]
    until = max(1, *(len(line) - 1 for line in lines.values()))
    return {
        "title": title,
        "rows": [str(rounded(max(values))), "", "", "", str(rounded(min(values)))],
        "until": until,
        "ticks": [(place, text) for place, text in _ticks(until) if place % 1 == 0],
        "boxes": [],
        "range": [min(values), max(values)],
        "lines": [
            {"name": name, "colour": colour, "values": line[:count]}
            for (name, line), colour in zip(lines.items(), SERIES, strict=False)
        ],
    }
