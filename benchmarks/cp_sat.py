"""The peer: OR-Tools CP-SAT, through PyJobShop, on the same constraints."""

from typing import NamedTuple

import pyjobshop

import ihs
from benchmarks.common import confirmed
from ihs.model.times import rounded


class Answer(NamedTuple):
    makespan: float  # infinite if no schedule was found
    is_proven: bool


def cp_sat(
    instance: ihs.Instance, seconds: float, workers: int, seed: int = 1, scale: int = 1
) -> Answer:
    """Times are multiplied by `scale`, which must make them whole."""

    def whole(time: float) -> int:
        return round(time * scale)

    model = pyjobshop.Model()
    machines = {
        name: model.add_machine(
            breaks=_joined(
                [(whole(d.start), whole(d.end)) for d in instance.downtime if d.machine == name]
            )
        )
        for name in instance.machines
    }
    pins = {(pin.job, pin.operation): pin for pin in instance.pins}
    previous = None
    for job, number, times in instance.operations():
        pin = pins.get((job.name, number))
        if pin and pin.start is not None:
            task = model.add_task(earliest_start=whole(pin.start), latest_start=whole(pin.start))
        else:
            task = model.add_task(earliest_start=whole(max(job.release, instance.now)))
        for machine in [pin.machine] if pin else times:
            model.add_mode(task, machines[machine], whole(times[machine]))
        if number > 1:
            model.add_end_before_start(previous, task)
        previous = task

    found = model.solve(time_limit=seconds, display=False, num_workers=workers, random_seed=seed)
    if found.status.value not in ("Optimal", "Feasible"):
        return Answer(float("inf"), found.status.value == "Infeasible")
    tasks = [
        ihs.Task(
            job.name,
            number,
            instance.machines[row.resources[0]],
            rounded(row.start / scale),
            rounded(row.end / scale),
        )
        for (job, number, _), row in zip(instance.operations(), found.best.tasks, strict=True)
    ]
    return Answer(confirmed(instance, ihs.Schedule(tasks)), found.status.value == "Optimal")


def _joined(periods: list[tuple[int, int]]) -> list[tuple[int, int]]:
    """PyJobShop wants a machine's breaks apart."""
    joined: list[tuple[int, int]] = []
    for start, end in sorted(periods):
        if joined and start <= joined[-1][1]:
            joined[-1] = joined[-1][0], max(end, joined[-1][1])
        else:
            joined.append((start, end))
    return joined
