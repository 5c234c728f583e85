"""Name the jobs and machines of formats that only number them."""

from collections.abc import Sequence
from typing import TypeAlias

from ihs.formats.reading import Context
from ihs.model.errors import InputError
from ihs.model.instance import Instance, Job
from ihs.model.limits import check_size
from ihs.model.times import Time

NumberedJob: TypeAlias = Sequence[dict[int, Time]]


def add_option(operation: dict[int, Time], machine: int, time: Time) -> None:
    if operation.setdefault(machine, time) != time:
        raise InputError(f"machine {machine} has two times, {operation[machine]} and {time}.")


def numbered_shop(
    context: Context,
    jobs: Sequence[NumberedJob],
    machine_count: int | None,
    places: Sequence[str] = (),
    usually_from: int = 1,
) -> Instance:
    """Build J1, J2, ... on M1, M2, ..., whether the file counts machines from 0 or from 1.

    `places` say where each job stands in the file, for messages.
    """
    used = {machine for job in jobs for operation in job for machine in operation}
    highest = max(used, default=0)
    first = 0 if 0 in used else 1 if highest == machine_count else usually_from
    count = highest + 1 - first if machine_count is None else machine_count
    check_size(machines=count)
    for index, job in enumerate(jobs):
        for number, operation in enumerate(job, 1):
            if operation and (machine := max(operation)) >= first + count:
                place = places[index] if places else f"Job {index + 1}"
                raise InputError(
                    f"{place}, operation {number}: there is no machine {machine}. The shop has "
                    f"{count} machines, numbered from {first} to {first + count - 1}."
                )
    names = {first + index: f"M{index + 1}" for index in range(count)}
    return Instance(
        name=context.name,
        machines=list(names.values()),
        jobs=[
            Job(f"J{number}", [{names[m]: time for m, time in op.items()} for op in job])
            for number, job in enumerate(jobs, 1)
        ],
    )
