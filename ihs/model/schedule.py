"""A schedule: where and when each operation runs."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import pairwise
from typing import TYPE_CHECKING, Any, NamedTuple

from ihs.model.errors import counted
from ihs.model.goals import finishes
from ihs.model.instance import Instance, OperationKey
from ihs.model.times import Time

if TYPE_CHECKING:
    import pandas as pd


class Task(NamedTuple):
    """One row of a schedule."""

    job: str
    operation: int
    machine: str
    start: Time
    end: Time

    @property
    def key(self) -> OperationKey:
        return self.job, self.operation


@dataclass(frozen=True)
class Schedule:
    tasks: Sequence[Task]
    #: Set where the shop bears on how the schedule reads, with its waits, dates and names.
    shop: Instance | None = field(default=None, compare=False)
    #: The latest finish, where a file says that a wait puts it after the last end.
    finish: Time = field(default=0, compare=False)

    def __post_init__(self) -> None:
        object.__setattr__(self, "tasks", tuple(self.tasks))

    def __iter__(self) -> Iterator[Task]:
        return iter(self.tasks)

    def __repr__(self) -> str:
        return f"<Schedule: {counted(len(self), 'operation')}, makespan {self.makespan}>"

    def __len__(self) -> int:
        return len(self.tasks)

    @cached_property
    def makespan(self) -> Time:
        if self.shop:
            return max(finishes(self.shop, self.tasks).values(), default=0)
        return max(self.finish, max((task.end for task in self.tasks), default=0))

    def of(self, shop: Instance) -> "Schedule":
        """The same rows, read as this shop's."""
        own = shop if shop.extras else None
        return self if own is self.shop and not self.finish else Schedule(self.tasks, own)

    @cached_property
    def by_key(self) -> Mapping[OperationKey, Task]:
        return {task.key: task for task in self.tasks}

    def to_frame(self) -> "pd.DataFrame":
        """A row an operation: job, operation, machine, start and end, and what a real shop adds."""
        import pandas as pd  # half a second that a plain solve can spare

        return pd.DataFrame(list(self.tasks), columns=list(Task._fields)).assign(**self.details)

    @cached_property
    def changeovers(self) -> Mapping[OperationKey, Time]:
        """The changeover that each operation needs after the one before it, where it needs any."""
        if not (shop := self.shop) or not shop.changeover_times.places:
            return {}
        working = (task for task in self.tasks if task.end > task.start)
        needed = {
            after.key: shop.changeover_times.between(
                after.machine, shop.operation(*before.key), shop.operation(*after.key)
            )
            for before, after in pairwise(sorted(working, key=lambda t: (t.machine, t.start)))
            if before.machine == after.machine
        }
        return {key: time for key, time in needed.items() if time}

    @cached_property
    def details(self) -> dict[str, list[Any]]:
        """Those of the columns name, changeover, start_at and end_at that its shop calls for."""
        if not (shop := self.shop):
            return {}
        columns: dict[str, list[Any]] = {}
        if any(names := [shop.operation(*task.key).name for task in self.tasks]):
            columns["name"] = names
        if shop.changeover_times.places:
            columns["changeover"] = [self.changeovers.get(task.key, 0) for task in self.tasks]
        if clock := shop.dated_clock:
            columns["start_at"] = [clock.date_of(task.start) for task in self.tasks]
            columns["end_at"] = [clock.date_of(task.end) for task in self.tasks]
        return columns
