"""Carry a plan over to an edited shop: keep it where it fits, and shift it where it does not."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from difflib import SequenceMatcher

from ihs.model.goals import goal_for
from ihs.model.instance import Instance, Job
from ihs.model.judging import judged
from ihs.model.result import Result
from ihs.model.schedule import Schedule, Task
from ihs.studies.what_if import shifted

#: What stands for the method of a plan that no search made.
MENDED, BY_HAND = "mended", "by hand"


def as_result(shop: Instance, schedule: Schedule, before: Result, method: str) -> Result:
    """A checked schedule that grew out of a result."""
    made = replace(before, method=method, params={}, status="finished", curve=(), schedule=schedule)
    return judged(
        shop,
        replace(made, iterations=0, evaluations=0, seconds=0, goal=goal_for(shop, before.goal)),
    )


def mended(old: Instance, result: Result, new: Instance) -> Result | None:
    """None if no shifting keeps the new shop's pins."""
    schedule = shifted(new, Schedule(list(_carried(old, result.schedule, new))))
    return as_result(new, schedule, result, MENDED) if schedule else None


def _carried(old: Instance, plan: Schedule, new: Instance) -> Iterator[Task]:
    """The old rows under their new names and numbers."""
    machines = _renamed(old.machines, new.machines)
    jobs = {now: was for was, now in _renamed([*old.job_by_name], [*new.job_by_name]).items()}
    for job in new.jobs:
        if job.name not in jobs:
            continue
        was, start = old.job(jobs[job.name]), job.release
        numbers = {now: then for then, now in _pairs(_marks(was, machines), _marks(job, {}))}
        for index in range(len(job.operations)):
            machine = ""  # a new step goes right after the one before, wherever it ends first
            if index in numbers:
                task = plan.by_key[was.name, numbers[index] + 1]
                machine, start = machines.get(task.machine, ""), task.start
            yield Task(job.name, index + 1, machine, start, start)


def _marks(job: Job, machines: dict[str, str]) -> list[str]:
    return [
        operation.name or repr(sorted((machines.get(m, m), time) for m, time in operation.items()))
        for operation in job.operations
    ]


def _renamed(old: Sequence[str], new: Sequence[str]) -> dict[str, str]:
    """A name that takes the place of a vanished one is taken for its new name."""
    kept = set(old) & set(new)
    pairs = ((old[was], new[now]) for was, now in _pairs(old, new))
    return {was: now for was, now in pairs if not {was, now} & kept} | {name: name for name in kept}


def _pairs(old: Sequence[str], new: Sequence[str]) -> Iterator[tuple[int, int]]:
    """The places of what stayed or was replaced, in both lists."""
    for _, first, last, new_first, new_last in SequenceMatcher(None, old, new).get_opcodes():
        yield from zip(range(first, last), range(new_first, new_last), strict=False)
