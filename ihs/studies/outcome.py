"""The answer to a what-if, and how it is told."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property

from ihs.model.analysis import late_jobs
from ihs.model.errors import counted, quoted
from ihs.model.goals import LATE_JOBS, MAKESPAN, finishes
from ihs.model.instance import Instance, OperationKey
from ihs.model.orders import shifts_in_lateness
from ihs.model.result import Result
from ihs.model.scenario import Scenario
from ihs.model.schedule import Schedule, Task
from ihs.model.times import Time
from ihs.model.wording import amount, is_weighted, measure_name, phrase

_MOST_NEW_ORDERS = 3


@dataclass(frozen=True, kw_only=True)
class WhatIf:
    """A scenario's answer."""

    scenario: Scenario
    baseline: Schedule = field(repr=False)
    #: The changed shop, with the work that had started pinned.
    instance: Instance = field(repr=False)
    result: Result
    #: The goal's value if nobody replans. None if shifting work cannot keep the pins.
    do_nothing: Time | None
    #: The goal's value that the same search gives without the changes.
    unchanged: Time
    #: Attempts that a breakdown cut off.
    lost: Sequence[Task] = ()
    #: The goal's value for the baseline, in the shop as it was. None means its makespan.
    before: float | None = field(default=None, compare=False)
    #: How many jobs are late if nobody replans, where that is known.
    late_if_nothing: int | None = None

    def __repr__(self) -> str:
        return f"<What if {quoted(self.scenario.name)}: {self.headline()}>"

    @cached_property
    def moved(self) -> frozenset[OperationKey]:
        """The operations whose machine or start differs from the baseline's."""
        return frozenset(
            task.key
            for task in self.result.schedule
            if (old := self.baseline.by_key.get(task.key))
            and (old.machine, old.start) != (task.machine, task.start)
        )

    @property
    def changed_machine(self) -> int:
        before, after = self.baseline.by_key, self.result.schedule.by_key
        return sum(before[key].machine != after[key].machine for key in self.moved)

    def movement(self) -> str:
        return (
            f"{len(self.moved)} of {len(self.result.schedule)} operations changed machine or "
            f"start; {self.changed_machine} changed machine."
        )

    @property
    def baseline_value(self) -> float:
        return self.baseline.makespan if self.before is None else self.before

    def headline(self) -> str:
        shop, goal, value = self.instance, self.result.goal, self.result.value
        if self.do_nothing is None:
            return f"Do nothing: misses a pin. Replan: {phrase(shop, goal, value)}."
        old, new = amount(shop, goal, self.do_nothing), amount(shop, goal, value)
        if self.late_if_nothing is None:
            return f"Do nothing: {phrase(shop, goal, self.do_nothing)}. Replan: {new}."
        late = len(late_jobs(shop, self.result.schedule))
        counts = f"Do nothing: {counted(self.late_if_nothing, 'order')} late. Replan: {late}."
        if value == self.do_nothing == 0 or (goal == LATE_JOBS and not is_weighted(shop)):
            return counts
        measure = "Their weight" if goal == LATE_JOBS else measure_name(shop, goal)
        course = f"stays at {new}" if old == new else f"goes from {old} to {new}"
        return f"{counts} {measure} {course}."

    def consequences(self, before: Instance) -> str:
        """How new orders fare, and which of the others gain or lose."""
        shop, plan = self.instance, self.result.schedule
        was, late, ends = (
            late_jobs(before, self.baseline),
            late_jobs(shop, plan),
            finishes(shop, plan),
        )
        new = [job for job in shop.jobs if job.name not in before.job_by_name]
        words = []
        for job in new[:_MOST_NEW_ORDERS]:
            state = f", {shop.how_long(late[job.name])} late" if job.name in late else ", on time"
            words.append(
                f"{job.name} is done by {shop.when(ends[job.name])}{state * (job.due is not None)}."
            )
        both = {job.name for job in shop.jobs if not job.is_cancelled} & before.job_by_name.keys()
        old = ({name: time for name, time in each.items() if name in both} for each in (was, late))
        return " ".join(filter(None, [*words, shifts_in_lateness(*old)]))

    def caveat(self) -> str | None:
        shop, goal = self.instance, self.result.goal
        old, new = (amount(shop, goal, value) for value in (self.baseline_value, self.unchanged))
        if self.unchanged >= self.baseline_value or old == new:
            return None
        what = "baseline" + f"'s {measure_name(shop, goal).lower()}" * (goal != MAKESPAN)
        return (
            f"More searching alone improves the {what} from {old} to {new}. "
            f"Judge the changes against {new}."
        )
