"""Matrices of numbers with no size line, and flow shops as text."""

from ihs.formats.job_shop import matrix_label, read_pairs, read_taillard, visits_each_once
from ihs.formats.lines import Line, Tokens
from ihs.formats.numbered import numbered_shop
from ihs.formats.reading import Context
from ihs.model.errors import InputError, at, counted
from ihs.model.instance import Instance
from ihs.model.limits import check_size

FLOW_LAYOUTS = ("flow", "stages")


def matrix_in(lines: list[Line]) -> list[Line] | None:
    """The lines of numbers, if they are all of one length."""
    rows = [line for line in lines if line.is_numeric]
    is_all = (
        all(matrix_label(line) or line.is_numeric for line in lines[lines.index(rows[0]) :])
        if rows
        else False
    )
    return (
        rows if is_all and len(rows) > 1 and len({len(row.tokens) for row in rows}) == 1 else None
    )


def read_bare(context: Context, lines: list[Line]) -> tuple[Instance, str] | None:
    """A classic job shop, which is told by each job visiting each machine once."""
    if (rows := matrix_in(lines)) is None:
        return None
    chosen, width, half = context.choices.layout, len(rows[0].tokens), len(rows) // 2
    routes = [Line(row.number, row.tokens[0::2]) for row in rows]
    if chosen == "pairs" or (chosen is None and width % 2 == 0 < width - 2 and _are_routes(routes)):
        return read_pairs(context, rows, len(rows), width // 2), "Pairs of machine and time"
    has_routes = len(rows) % 2 == 0 and (_are_routes(rows[:half]) != _are_routes(rows[half:]))
    if chosen == "taillard" or (chosen is None and has_routes and half > 1):
        body = [line for line in lines if line.is_numeric or matrix_label(line)]
        return read_taillard(context, body, half, width), "Matrices of times and machines"
    return None


def _are_routes(rows: list[Line]) -> bool:
    numbers = sorted(int(t[:9]) for t in rows[0].tokens if t.isascii() and t.isdecimal())
    is_counted = any(numbers == [*range(n, n + len(rows[0].tokens))] for n in (0, 1))
    return is_counted and visits_each_once(rows)


def read_flow(context: Context, lines: list[Line]) -> tuple[Instance, str]:
    """A row a job, or with the layout "stages" a row a machine. A size line overrules that."""
    rows = [line for line in lines if line.is_numeric]
    is_by_stage = context.choices.layout == "stages"
    if len(rows) > 1 and len(rows[0].tokens) > 1:
        size, shape = rows[0].tokens[:2], [str(len(rows) - 1), str(len(rows[1].tokens))]
        if size in (shape, shape[::-1]):
            rows, is_by_stage = rows[1:], is_by_stage if shape[0] == shape[1] else size != shape
    check_size(operations=sum(len(row.tokens) for row in rows))
    convert, times = Tokens(context, rows), []
    for row in rows:
        with at(f"Line {row.number}"):
            if len(row.tokens) != len(rows[0].tokens):
                count = counted(len(row.tokens), "time")
                raise InputError(f"it has {count}, and the first row has {len(rows[0].tokens)}.")
            times.append([convert.time(token) for token in row.tokens])
    jobs = list(zip(*times, strict=True)) if is_by_stage else times
    chains = [[{machine: time} for machine, time in enumerate(job, 1)] for job in jobs]
    return numbered_shop(context, chains, None), "Flow shop"
