"""A real shop's optimum by trying everything, with working hours counted one by one."""

import math
from collections.abc import Iterator, Sequence
from datetime import datetime, timedelta
from functools import cache

from ihs import Instance
from ihs.model.clock import DAYS

GOALS = ("makespan", "tardiness", "late-jobs", "flow-time")

Worth = tuple[float, float, float]
#: By machine: the end and the family of its last work.
Machines = tuple[tuple[float, str | None], ...]
#: By job the operations that are done and when it is ready, and the machines.
State = tuple[tuple[int, ...], tuple[float, ...], Machines]


class Twin:
    """The rules of a real shop, as plainly as they can be put."""

    def __init__(self, shop: Instance) -> None:
        self.shop, self.pins = shop, {(pin.job, pin.operation): pin for pin in shop.pins}
        self._zero = (shop.clock and shop.clock.start) or datetime.min
        self.works, self.placed = cache(self._works), cache(self._placed)

    def _works(self, machine: str, hour: float) -> bool:
        shop = self.shop
        shifts = [s for s in shop.shifts if s.machines is None or machine in s.machines]
        if not shifts or any(
            p.machine == machine and p.start <= hour < p.end for p in shop.overtime
        ):
            return True
        for shift in shifts:
            first, last = int(shift.start[:2]), int(shift.end[:2])
            for ago in range((last - first) % 24 or 24):
                began = self._zero + timedelta(hours=hour - ago)
                runs = DAYS[began.weekday()] in (shift.days or DAYS)
                if began.hour == first and runs and began.date() not in shop.holidays:
                    return True
        return False

    def is_down(self, machine: str, hour: float) -> bool:
        return any(p.machine == machine and p.start <= hour < p.end for p in self.shop.downtime)

    def changeover(self, machine: str, before: str | None, after: str | None) -> float:
        time = 0.0
        for rule in self.shop.changeovers if before and after else ():
            names = (before,) if before == after else (before, None)
            follows = (after,) if before == after else (after, None)
            if (
                machine in (rule.machines or [machine])
                and rule.before in names
                and rule.after in follows
            ):
                time = rule.time
        return time

    def end(self, machine: str, start: float, time: float) -> float:
        while time > 0:
            time, start = time - self.works(machine, start), start + 1
        return start

    def _placed(
        self, name: str, number: int, machine: str, ready: float, free: float, family: str | None
    ) -> tuple[float, bool] | None:
        """The end of an operation that comes next on a machine, and whether it occupies it."""
        shop, pin = self.shop, self.pins.get((name, number))
        operation = shop.operation(name, number)
        time, needed = operation[machine], self.changeover(machine, family, operation.family)
        changed = free
        while needed > 0:
            needed -= self.works(machine, changed) and not self.is_down(machine, changed)
            changed += 1
        if pin and pin.machine != machine:
            return None
        if pin and pin.start is not None:
            end = self.end(machine, pin.start, time) if pin.end is None else pin.end
            is_free = end == pin.start or pin.start >= (free if pin.start < shop.now else changed)
            return (end, end > pin.start) if is_free else None
        start = max(ready, shop.now, shop.job(name).release, changed if time else 0)
        while time and (
            not self.works(machine, start)
            or any(
                self.is_down(machine, h)
                for h in range(int(start), int(self.end(machine, start, time)))
            )
        ):
            start += 1
        return self.end(machine, start, time), time > 0

    def worth(self, finishes: Sequence[float], goal: str) -> Worth:
        late = overdue = 0.0
        for job, finish in zip(self.shop.jobs, finishes, strict=True):
            limit = job.release if goal == "flow-time" else math.inf if job.due is None else job.due
            late += job.weight * (finish > limit)
            overdue += job.weight * max(0, finish - limit)
        value = {"makespan": max(finishes), "late-jobs": late}.get(goal, overdue)
        return value, overdue * (goal == "late-jobs"), max(finishes)

    def optima(self) -> dict[str, Worth]:
        """By goal: the least value, tardiness among equals of "late-jobs", and makespan."""
        shop = self.shop
        states: set[State] = {
            ((0,) * len(shop.jobs), (0,) * len(shop.jobs), ((0, None),) * len(shop.machines))
        }
        for _ in range(shop.operation_count):
            states = {after for state in states for after in self._next(*state)}
        finishes = {ready for _, ready, _ in states}
        return {goal: min(self.worth(each, goal) for each in finishes) for goal in GOALS}

    def _next(
        self, done: tuple[int, ...], ready: tuple[float, ...], last: Machines
    ) -> Iterator[State]:
        for j, job in enumerate(self.shop.jobs):
            for operation in job.operations[done[j] : done[j] + 1]:
                for machine in operation:
                    m = self.shop.machines.index(machine)
                    if found := self.placed(job.name, done[j] + 1, machine, ready[j], *last[m]):
                        end, occupies = found
                        yield (
                            (*done[:j], done[j] + 1, *done[j + 1 :]),
                            (*ready[:j], end + operation.wait, *ready[j + 1 :]),
                            (*last[:m], (end, operation.family), *last[m + 1 :])
                            if occupies
                            else last,
                        )
