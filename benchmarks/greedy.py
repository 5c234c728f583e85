"""A plain greedy schedule, which gives the peer its hint and its horizon."""

import ihs
from ihs.model.times import Time, rounded


def greedy(instance: ihs.Instance) -> ihs.Schedule | None:
    """Among the operations that can start soonest, take the one with most work left in its job.

    None if that misses a pin.
    """
    pins = {(pin.job, pin.operation): pin for pin in instance.pins}
    closed: dict[str, list[tuple[Time, Time]]] = {machine: [] for machine in instance.machines}
    for down in instance.downtime:
        closed[down.machine].append((down.start, down.end))
    for key, pin in pins.items():
        if pin.start is not None:
            closed[pin.machine].append(
                (pin.start, pin.start + instance.operation(*key)[pin.machine])
            )
    free: dict[str, Time] = dict.fromkeys(instance.machines, 0)
    ready = {job.name: max(job.release, instance.now) for job in instance.jobs}
    done = dict.fromkeys(ready, 0)

    def offer(job: ihs.Job) -> ihs.Task:
        number = done[job.name] + 1
        times, pin, tasks = job.operations[number - 1], pins.get((job.name, number)), []
        for machine in [pin.machine] if pin else times:
            start = max(ready[job.name], free[machine])
            for begins, ends in sorted(closed[machine]):
                if start + times[machine] > begins:
                    start = max(start, ends)
            if pin and pin.start is not None:
                start = pin.start
            tasks.append(
                ihs.Task(job.name, number, machine, start, rounded(start + times[machine]))
            )
        return min(tasks, key=lambda task: task.end)

    def work_left(name: str) -> Time:
        return sum(min(times.values()) for times in instance.job(name).operations[done[name] :])

    tasks = []
    while waiting := [job for job in instance.jobs if done[job.name] < len(job.operations)]:
        task = min(map(offer, waiting), key=lambda task: (task.start, -work_left(task.job)))
        tasks.append(task)
        done[task.job] += 1
        ready[task.job] = max(ready[task.job], task.end)
        free[task.machine] = max(free[task.machine], task.end)
    schedule = ihs.Schedule(tasks)
    return None if ihs.check(instance, schedule) else schedule
