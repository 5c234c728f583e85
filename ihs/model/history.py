"""Finished jobs that have left a shop. None of this bears on a plan."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from ihs.model.jobs import Job
from ihs.model.times import Time, rounded

#: A shop carries only so much of its past, so that its file does not grow with the years.
MOST_OPERATIONS, MOST_ROUTINGS, MOST_JOBS = 1_000, 200, 100_000


class FinishedWork(NamedTuple):
    """One operation of a retired job. Its times are on the shop's clock, and may be below 0."""

    job: str
    part: str | None
    quantity: float | None
    due: Time | None
    operation: int
    name: str | None
    machine: str
    start: Time
    end: Time
    start_is_estimated: bool
    end_is_estimated: bool
    is_cancelled: bool = False


@dataclass(frozen=True)
class History:
    #: The names of all retired jobs, which keep an old export from bringing them back.
    jobs: frozenset[str] = frozenset()
    #: The operations of the latest of them, in the order of their retiring.
    work: Sequence[FinishedWork] = ()
    #: The latest retired or cancelled job for each part. A new order can copy it.
    routings: Sequence[Job] = ()

    def __post_init__(self) -> None:
        vars(self).update(
            jobs=frozenset(self.jobs), work=tuple(self.work), routings=tuple(self.routings)
        )

    def __bool__(self) -> bool:
        return bool(self.jobs or self.routings)

    def with_jobs(self, work: Sequence[FinishedWork], routings: Iterable[Job]) -> "History":
        """The oldest jobs make room. Their names stay."""
        rows = [*self.work, *work]
        if (excess := len(rows) - max(MOST_OPERATIONS, len(work))) > 0:
            rows = rows[excess:]
            del rows[: next((n for n, row in enumerate(rows) if row.operation == 1), 0)]
        names = self.jobs | {row.job for row in work}
        if len(names) > MOST_JOBS:  # order numbers rise, so the lowest are the oldest
            names = frozenset(sorted(names, key=lambda name: (len(name), name))[-MOST_JOBS:])
        newest_first: dict[str | None, Job] = {}
        for job in reversed([*self.routings, *routings]):
            newest_first.setdefault(job.part, job)
        return History(names, rows, list(newest_first.values())[:MOST_ROUTINGS][::-1])

    def shifted(self, by: Time) -> "History":
        """The same history on a clock that starts so much earlier."""
        rows = [
            row._replace(
                due=None if row.due is None else rounded(row.due + by),
                start=rounded(row.start + by),
                end=rounded(row.end + by),
            )
            for row in self.work
        ]
        return replace(self, work=rows)
