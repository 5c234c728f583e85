"""The changeovers that may follow FJSP text: for each machine, a square over all operations.

The row is the operation before, and the column the one after. Each operation becomes a family.
"""

from dataclasses import replace
from itertools import permutations

from ihs.formats.lines import Line, Tokens
from ihs.model.errors import at
from ihs.model.instance import Instance, Operation
from ihs.model.limits import MAX_CHANGEOVERS, MAX_FAMILIES, check_count
from ihs.model.rules import Changeover


def are_matrices(lines: list[Line], operations: int, machines: int) -> bool:
    return len(lines) == operations * machines and all(
        len(line.tokens) == operations for line in lines
    )


def with_matrices(shop: Instance, lines: list[Line], convert: Tokens) -> Instance:
    named = [(f"{job.name}.{number}", op) for job, number, op in shop.operations()]
    check_count(len(named), MAX_FAMILIES, "families")
    rules = []
    for place, machine in enumerate(shop.machines):
        square = lines[place * len(named) :]
        # The other cells, and the diagonal, are never needed, and files fill them with anything.
        eligible = [index for index, (_, operation) in enumerate(named) if machine in operation]
        for before, after in permutations(eligible, 2):
            with at(f"Line {square[before].number}, number {after + 1}"):
                if time := convert.time(square[before].tokens[after]):
                    rules.append(Changeover(time, named[before][0], named[after][0], [machine]))
            check_count(len(rules), MAX_CHANGEOVERS, "changeover rules")
    if not rules:
        return shop
    operations = (Operation(times, family=family) for family, times in named)
    jobs = [
        replace(job, operations=[next(operations) for _ in job.operations]) for job in shop.jobs
    ]
    return replace(shop, jobs=jobs, changeovers=rules)
