"""Classic job-shop text, with one machine an operation: OR-Library pairs, Taillard's matrices."""

from ihs.formats.lines import Line, Tokens
from ihs.formats.numbered import numbered_shop
from ihs.formats.reading import Context
from ihs.model.errors import InputError, at, counted
from ihs.model.instance import Instance
from ihs.model.limits import check_size


def read_pairs(context: Context, body: list[Line], job_count: int, machine_count: int) -> Instance:
    """A line a job, of (machine, time) pairs."""
    width = 2 * machine_count
    rows = body if len(body) == job_count else _rewrapped(body, job_count, width)
    rows = [Line(n, tokens[:-2] if tokens[-2:] == ["-1", "-1"] else tokens) for n, tokens in rows]
    check_size(operations=sum(len(row.tokens) for row in rows) // 2)
    for number, row in enumerate(rows, 1):
        if len(row.tokens) % 2:
            raise InputError(
                f"Line {row.number}: job {number} has {counted(len(row.tokens), 'number')}, which "
                "are not pairs of machine and time. It is cut short or has one left over."
            )
    odd = [row for row in rows if len(row.tokens) != width]
    if len(odd) == 1 and context.choices.layout is None:
        raise InputError(
            f"Line {odd[0].number}: the job has {counted(len(odd[0].tokens) // 2, 'operation')}, "
            f"not one for each of {machine_count} machines. It is cut short or has some left over."
        )
    if odd:
        context.note("The lines were read as (machine, time) pairs, though their lengths differ.")
    machines = [Line(row.number, row.tokens[0::2]) for row in rows]
    times = [Line(row.number, row.tokens[1::2]) for row in rows]
    return _shop(context, machines, times, machine_count, usually_from=0)


def read_taillard(
    context: Context, body: list[Line], job_count: int, machine_count: int
) -> Instance:
    """A matrix of times and a matrix of machines, each with a row a job."""
    check_size(operations=job_count * machine_count)
    labels = [label for line in body if (label := matrix_label(line))]
    numbers = [line for line in body if not matrix_label(line)]
    rows = _rewrapped(numbers or body, 2 * job_count, machine_count)
    times, machines = rows[:job_count], rows[job_count:]
    if labels[:1] == ["machines"] or (
        not labels and visits_each_once(times) and not visits_each_once(machines)
    ):
        times, machines = machines, times
    if not labels and not visits_each_once(machines) and context.choices.layout is None:
        raise InputError(f"Line {machines[0].number}: the second matrix does not list machines.")
    return _shop(context, machines, times, machine_count, usually_from=1)


def matrix_label(line: Line) -> str | None:
    word = line.tokens[0].casefold().rstrip(":")
    return word if word in ("times", "machines") and line.tokens[1:] in ([], [":"]) else None


def visits_each_once(rows: list[Line]) -> bool:
    """Whether every row holds the same distinct whole numbers, as a job's machines do."""
    first = sorted(set(rows[0].tokens))
    return all(map(str.isdecimal, first)) and all(sorted(row.tokens) == first for row in rows)


def _rewrapped(lines: list[Line], count: int, width: int) -> list[Line]:
    """Join wrapped lines into `count` rows of `width` numbers."""
    rows: list[Line] = []
    for line in lines:
        if rows and len(rows[-1].tokens) < width:
            rows[-1].tokens.extend(line.tokens)
        elif len(rows) == count:
            raise InputError(f"Line {line.number}: numbers are left over after the last job.")
        else:
            rows.append(Line(line.number, list(line.tokens)))
        if len(rows[-1].tokens) > width:
            raise InputError(f"Line {rows[-1].number}: the row does not hold {width} numbers.")
    if len(rows) < count or len(rows[-1].tokens) < width:
        raise InputError(
            f"Line {lines[-1].number}: the file is cut short. "
            f"The header calls for {count} rows of {width} numbers."
        )
    return rows


def _shop(
    context: Context, machines: list[Line], times: list[Line], count: int, usually_from: int
) -> Instance:
    convert = Tokens(context, times)
    jobs = []
    for number, (route, durations) in enumerate(zip(machines, times, strict=True), 1):
        with at(f"Line {route.number}: job {number}"):
            visits = [convert.whole(token, "the machine") for token in route.tokens]
        with at(f"Line {durations.number}: job {number}"):
            jobs.append(
                [{m: convert.time(t)} for m, t in zip(visits, durations.tokens, strict=True)]
            )
    places = [f"Line {line.number}: job {number}" for number, line in enumerate(machines, 1)]
    return numbered_shop(context, jobs, count, places, usually_from)
