"""A schedule: where and when each operation runs."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

from ihs.model.errors import counted
from ihs.model.instance import OperationKey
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
        return max((task.end for task in self.tasks), default=0)

    @cached_property
    def by_key(self) -> Mapping[OperationKey, Task]:
        return {task.key: task for task in self.tasks}

    def to_frame(self) -> "pd.DataFrame":
        """A row an operation, with the columns job, operation, machine, start and end."""
        import pandas as pd  # half a second that a plain solve can spare

        return pd.DataFrame(list(self.tasks), columns=list(Task._fields))
