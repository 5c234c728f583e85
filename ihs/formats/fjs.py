"""The standard FJSP text format: a header, then each job's operations and their options."""

from collections.abc import Iterator

from ihs.formats.fjs_changeovers import are_matrices, with_matrices
from ihs.formats.lines import Line, Tokens
from ihs.formats.numbered import add_option, numbered_shop
from ihs.formats.reading import Context
from ihs.model.errors import InputError, counted
from ihs.model.instance import Instance
from ihs.model.limits import LimitError, check_size
from ihs.model.times import Time


def read_fjs(context: Context, body: list[Line], job_count: int, machine_count: int) -> Instance:
    try:
        return _Parser(context, body, job_count, machine_count).parse(jobs_end_lines=True)
    except LimitError:
        raise
    except InputError as error:
        if len(body) == job_count:
            raise
        try:
            instance = _Parser(context, body, job_count, machine_count).parse(jobs_end_lines=False)
        except InputError:
            raise error from None
    context.note("Some jobs begin in the middle of a line, so the numbers were read as one stream.")
    return instance


class _Parser:
    def __init__(
        self, context: Context, body: list[Line], job_count: int, machine_count: int
    ) -> None:
        self._context, self._body = context, body
        self._job_count, self._machine_count = job_count, machine_count
        self._convert = Tokens(context, body)
        self._row = self._column = 0  # of the token that was read last
        self._operations = self._options = 0

    def parse(self, jobs_end_lines: bool) -> Instance:
        jobs, places = [], []
        one_line_each = len(self._body) == self._job_count
        stream = self._stream(0, len(self._body))
        for number in range(1, self._job_count + 1):
            tokens = self._stream(number - 1, number) if one_line_each else stream
            try:
                jobs.append(self._job(tokens, number, one_line_each))
            except InputError as error:
                raise type(error)(f"Line {self._line.number}: {error}") from None
            places.append(f"Line {self._line.number}: job {number}")
            extra = len(self._line.tokens) - self._column - 1
            if extra and (jobs_end_lines or number == self._job_count):
                raise InputError(f"{places[-1]} has {counted(extra, 'extra number')} left over.")
        rest = self._body[self._row + 1 :]
        has_matrices = are_matrices(rest, self._operations, self._machine_count)
        if not has_matrices:
            self._refuse_rest(rest)
        shop = numbered_shop(self._context, jobs, self._machine_count, places)
        return with_matrices(shop, rest, self._convert) if has_matrices else shop

    @property
    def _line(self) -> Line:
        return self._body[self._row]

    def _stream(self, first: int, last: int) -> Iterator[str]:
        for self._row in range(first, last):
            for self._column, token in enumerate(self._line.tokens):  # noqa: B020
                yield token

    def _job(self, tokens: Iterator[str], number: int, one_line: bool) -> list[dict[int, Time]]:
        first = next(tokens, None)
        if first is None:
            raise InputError(
                f"the file is cut short: it ends after job {number - 1} of {self._job_count}."
            )
        declared = Tokens.whole(first, f"job {number}'s count of operations")
        if declared == 0:
            raise InputError(f"job {number} has no operations.")
        operations: list[dict[int, Time]] = []
        try:
            while len(operations) < declared:
                operations.append(self._operation(tokens))
        except StopIteration:
            is_last = self._row == len(self._body) - 1 or not one_line
            raise InputError(
                f"job {number} declares {counted(declared, 'operation')} but holds "
                f"{len(operations)}: the {'file' if is_last else 'line'} is cut short."
            ) from None
        except InputError as error:
            raise type(error)(f"job {number}, operation {len(operations) + 1}: {error}") from None
        return operations

    def _operation(self, tokens: Iterator[str]) -> dict[int, Time]:
        count = Tokens.whole(next(tokens), "the count of machines")
        if count == 0:
            raise InputError("no machine can do it.")
        operation: dict[int, Time] = {}
        for _ in range(count):
            machine = Tokens.whole(next(tokens), "the machine")
            if machine > self._machine_count:
                raise InputError(
                    f"there is no machine {machine}: the header gives {self._machine_count}."
                )
            add_option(operation, machine, self._convert.time(next(tokens)))
        self._operations += 1
        self._options += count
        check_size(operations=self._operations, options=self._options)
        return operation

    def _refuse_rest(self, rest: list[Line]) -> None:
        if not rest:
            return
        widths = {len(line.tokens) for line in rest}
        if len(widths) == 1 and len(rest) % (width := widths.pop()) == 0 and width > 1:
            raise InputError(
                f"Line {rest[0].number}: a matrix follows the last job, which looks like setup or "
                f"transport times. Changeovers need {self._machine_count} x {self._operations} "
                f"lines of {self._operations} numbers, a square for each machine, and here are "
                f"{len(rest)} lines of {width}. Transport times cannot be planned."
            )
        count = sum(len(line.tokens) for line in rest)
        raise InputError(
            f"Line {rest[0].number}: {counted(count, 'number')} left over after the header's "
            f"{counted(self._job_count, 'job')}."
        )


def write_fjs(instance: Instance) -> bytes:
    numbers = {name: number for number, name in enumerate(instance.machines, 1)}
    lines = [f"{len(instance.jobs)} {len(numbers)} {round(instance.flexibility, 2):g}"]
    for job in instance.jobs:
        operations = (
            " ".join([str(len(op)), *(f"{numbers[name]} {time}" for name, time in op.items())])
            for op in job.operations
        )
        lines.append("  ".join([str(len(job.operations)), *operations]))
    return "\n".join([*lines, ""]).encode()
