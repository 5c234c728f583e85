"""What a search returns."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal, NamedTuple, TypeAlias

from ihs.model.goals import MAKESPAN
from ihs.model.schedule import Schedule
from ihs.model.times import Time

Status: TypeAlias = Literal["optimal", "finished", "stopped"]
ESTIMATE, EXACT_SEARCH = "loads and job lengths", "an exact search"


class Point(NamedTuple):
    """One point of a convergence curve: the goal's best value, and its mean in the memory."""

    evaluations: int
    best: Time
    mean: float


@dataclass(frozen=True, kw_only=True)
class Result:
    """A checked schedule, how far from optimal it can be, and how it was found."""

    method: str
    seed: int
    params: Mapping[str, float | bool | None]
    status: Status
    lower_bound: Time
    iterations: int
    evaluations: int
    seconds: float
    schedule: Schedule = field(repr=False)
    curve: Sequence[Point] = field(default=(), repr=False, compare=False)
    goal: str = MAKESPAN
    #: The goal's value, and its lower bound. For "makespan" they follow from the other fields.
    value: float = 0
    bound: float = 0
    #: Where the bound comes from, in words.
    bound_source: str = ESTIMATE

    def __post_init__(self) -> None:
        if self.goal == MAKESPAN:
            vars(self).update(value=self.makespan, bound=self.lower_bound)

    def __repr__(self) -> str:
        if self.goal != MAKESPAN:
            return (
                f"<Result of {self.method}: {self.goal} {self.value}, lower bound {self.bound}, "
                f"makespan {self.makespan}, {self.status}>"
            )
        return (
            f"<Result of {self.method}: makespan {self.makespan}, "
            f"lower bound {self.lower_bound}, {self.status}>"
        )

    @property
    def makespan(self) -> Time:
        return self.schedule.makespan

    @property
    def gap(self) -> float:
        """The most by which the makespan can exceed the optimum, as a share of the bound."""
        return self.makespan / self.lower_bound - 1 if self.lower_bound else 0.0
