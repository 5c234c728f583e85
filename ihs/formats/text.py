"""Tell the text formats made of numbers apart, and those of richer problems from them."""

import re
from collections.abc import Callable

from ihs.formats.fjs import read_fjs
from ihs.formats.job_shop import matrix_label, read_pairs, read_taillard, visits_each_once
from ihs.formats.lines import Line, Tokens
from ihs.formats.matrices import FLOW_LAYOUTS, matrix_in, read_bare, read_flow
from ihs.formats.reading import Context, Guess
from ihs.model.errors import InputError, at, counted, quoted
from ihs.model.instance import Instance
from ihs.model.limits import LimitError, check_size

_LAYOUTS: dict[str, tuple[str, Callable[[Context, list[Line], int, int], Instance]]] = {
    "fjs": ("FJSP text", read_fjs),
    "pairs": ("OR-Library job-shop text", read_pairs),
    "taillard": ("Taillard job-shop text", read_taillard),
}
_ALL_LAYOUTS = (*_LAYOUTS, *FLOW_LAYOUTS)
_HEADER_LENGTHS = (2, 3, 6)
_ENTRY_TITLE = re.compile(r"instance (\S+)$|nb of jobs", re.IGNORECASE)


def is_header(line: Line) -> bool:
    return len(line.tokens) in _HEADER_LENGTHS and line.is_numeric


def read_text(context: Context, lines: list[Line]) -> tuple[Instance, str]:
    if context.choices.layout in FLOW_LAYOUTS:
        context.guess(Guess("layout", context.choices.layout, _ALL_LAYOUTS), "")
        return read_flow(context, _chosen_entry(context, lines))
    if context.choices.layout not in (None, *_LAYOUTS):
        raise InputError(f"The layout {quoted(context.choices.layout)} is for tables with titles.")
    try:
        return _read_with_size_line(context, lines)
    except LimitError:
        raise
    except InputError as error:
        if bare := read_bare(context, lines):
            return bare
        if matrix_in(lines) or matrix_in(lines[1:]):
            context.guesses.append(Guess("layout", "fjs", _ALL_LAYOUTS))
            raise InputError(
                f"{error} If these are a flow shop's times, use --layout flow for a row a job, or "
                "--layout stages for a row a machine."
            ) from None
        raise


def _read_with_size_line(context: Context, lines: list[Line]) -> tuple[Instance, str]:
    header, *body = _without_title(context, _chosen_entry(context, lines))
    with at(f"Line {header.number}"):
        jobs = Tokens.whole(header.tokens[0], "the count of jobs")
        machines = Tokens.whole(header.tokens[1], "the count of machines")
        if not jobs or not machines:
            raise InputError("the header must give at least one job and one machine.")
        _refuse_assembly(header, body, jobs, machines)
        check_size(operations=jobs, machines=machines)
        if not body:
            raise InputError("the file is cut short: no job follows the header.")

    readings: dict[str, tuple[Instance, Context]] = {}
    errors: list[InputError] = []
    for layout in _likely_layouts(context, header, body, jobs, machines):
        trial = context.fork()
        try:
            instance = _LAYOUTS[layout][1](trial, body, jobs, machines)
        except InputError as error:
            if isinstance(error, LimitError) and not errors and not readings:
                raise
            errors.append(error)
        else:
            # A second choice must fit without a remark: damaged files often fit something loosely.
            if not (trial.notes and (readings or errors)) or _all_ragged(layout, body, errors):
                readings[layout] = instance, trial
    if not readings:
        if len(header.tokens) == 3 and _lists_workers(body, jobs):
            raise InputError(
                f"Line {body[0].number}: each machine is followed by a list of workers. "
                "This solver cannot plan with workers."
            )
        raise errors[0]
    layout, (instance, trial) = next(iter(readings.items()))
    context.adopt(trial)
    if len(readings) > 1 or context.choices.layout:
        context.guess(
            Guess("layout", layout, _ALL_LAYOUTS),
            f"The numbers fit more than one format. They were read as {_LAYOUTS[layout][0]}.",
        )
    return instance, _LAYOUTS[layout][0]


def _all_ragged(layout: str, body: list[Line], errors: list[InputError]) -> bool:
    """Whether pairs of differing counts stand in for FJSP text that fails from its first line."""
    return (
        layout == "pairs"
        and len(body) > 2
        and any(str(error).startswith(f"Line {body[0].number}:") for error in errors)
    )


def _likely_layouts(
    context: Context, header: Line, body: list[Line], jobs: int, machines: int
) -> list[str]:
    """The layouts to try, the likeliest first. If none fits, its error is the one to show."""
    if context.choices.layout:
        return [context.choices.layout]
    if len(header.tokens) == 6 or matrix_label(body[0]):
        return ["taillard"]
    if len(header.tokens) == 3:
        return ["fjs"]
    first = body[0]
    if len(first.tokens) == 2 * machines and visits_each_once([Line(0, first.tokens[0::2])]):
        return ["pairs", "fjs"]
    if len(body) > jobs > 1 and all(len(line.tokens) == machines for line in body[:-1]):
        return ["taillard", "fjs", "pairs"]
    return ["fjs", "pairs", "taillard"]


def _chosen_entry(context: Context, lines: list[Line]) -> list[Line]:
    """The OR-Library's and Taillard's own files hold many instances, each under a title."""
    starts: dict[int, str] = {}
    for index, line in enumerate(lines):
        if line.tokens[0].isalpha() and (title := _ENTRY_TITLE.match(" ".join(line.tokens))):
            starts[index] = title[1] or str(len(starts) + 1)
    names = list(starts.values())
    if len(set(names)) > 1:
        position = names.index(context.pick("instance", names, names[0]))
        limits = [*starts, len(lines)]
        lines = lines[limits[position] : limits[position + 1]]
    return [line for line in lines if not line.tokens[0].startswith("+++")]


def _without_title(context: Context, lines: list[Line]) -> list[Line]:
    for index, line in enumerate(lines):
        if is_header(line):
            if index and not _ENTRY_TITLE.match(" ".join(lines[0].tokens)):
                context.note(f"The {counted(index, 'line')} of text above the header went unused.")
            return lines[index:]
        if line.is_numeric:
            break
    first = lines[0] if lines else Line(1, [])
    raise InputError(
        f"Line {first.number}: the header must be two or three numbers (jobs, machines and perhaps "
        f"machines per operation), not {quoted(' '.join(first.tokens))}."
    )


def _refuse_assembly(header: Line, body: list[Line], operations: int, arcs: int) -> None:
    """Assembly files begin: operations, arcs, machines. A line an arc follows."""
    if (
        len(header.tokens) == 3
        and len(body) == arcs + operations
        and all(len(line.tokens) == 2 for line in body[:arcs])
        and all(line.tokens[0] == str(len(line.tokens) // 2) for line in body[arcs:])
    ):
        raise InputError(
            "the file lists assembly precedences: a graph of operations, not job chains. "
            "This solver cannot plan with them."
        )


def _lists_workers(body: list[Line], jobs: int) -> bool:
    """In files with workers, each machine is followed by a list of (worker, time)."""
    numbers = (int(token) for line in body for token in line.tokens)
    try:
        for _job in range(jobs):
            for _operation in range(next(numbers)):
                for _machine in range(next(numbers)):
                    next(numbers)
                    for _worker_or_time in range(2 * next(numbers)):
                        next(numbers)
        return next(numbers, None) is None
    except (ValueError, StopIteration):
        return False
