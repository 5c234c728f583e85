"""A made-up shop whose floor works off the plan and reports carelessly, morning after morning.

It knows what truly happened, so a test can hold the updated plan against that.
"""

import heapq
import random
from dataclasses import dataclass, replace
from datetime import datetime, timedelta

import ihs
from ihs.formats.choices import Choices, File
from ihs.formats.csv_files import csv_bytes
from ihs.formats.work_lists import actual_starts, work_by_machine
from ihs.model.changes import apply_scenario
from ihs.model.clock import DAYS
from ihs.model.instance import OperationKey
from ihs.model.scenario import MachineDown, Scenario
from ihs.studies.planning.by_hand import pinned
from ihs.studies.planning.morning import News, read_news
from ihs.studies.shifting import pins_out_of_reach, shifted
from ihs.studies.what_if import WhatIf, answer

#: Time 0 is 06:00 on a Monday, and so is each morning's update. All times are in minutes.
START, DAY, OPENS, CLOSES = datetime(2031, 3, 3, 6), 1440, 60, 570
_DATED = ("%Y-%m-%d %H:%M", "%d %b %H:%M", "%a %H:%M", "%d.%m.%Y %H:%M")
_BARE = ("%H:%M", "%H.%M", "%H%M", "%I:%M %p", "%H:%M:00", "1899-12-30 %H:%M")
_LOAD = 0.7


@dataclass
class Truth:
    """How an operation really ran, and the times that the floor has written of it so far."""

    machine: str
    start: float
    end: float
    written_start: float | None = None
    written_end: float | None = None


class ShopFloor:
    def __init__(self, machines: int, seed: int, seconds: float | None = None) -> None:
        """`seconds` are those of each replan. Without them it is one step, on any machine."""
        self._random, self._seconds = random.Random(seed), seconds
        self._machines = [f"Cell {number}" for number in range(1, machines + 1)]
        self._parts = {f"Part {number}": self._routing() for number in range(1, 2 * machines)}
        self.truth: dict[OperationKey, Truth] = {}
        self.orders: dict[str, ihs.Job] = {}
        self._exports: list[list[str]] = []
        self.now = 0
        for part in self._parts:
            self._order(part)
        self.shop = ihs.Instance(
            machines=self._machines,
            jobs=list(self.orders.values()),
            clock=ihs.Clock(START),
            shifts=[ihs.Shift("07:00", "15:30", DAYS[:5])],
            changeovers=[ihs.Changeover(10, machines=self._machines[:1])],
        )
        self.plan = ihs.solve(self.shop, "edd", goal="tardiness")

    def _routing(self) -> list[ihs.Operation]:
        draw = self._random
        return [
            ihs.Operation(
                dict.fromkeys(draw.sample(self._machines, draw.randint(1, 2)), draw.randint(2, 15)),
                f"Step {number}",
                family=draw.choice(["red", "grey"]),
            )
            for number in range(1, draw.randint(3, 6) + 1)
        ]

    def _order(self, part: str) -> None:
        name, due = f"WO-{len(self.orders) + 1001}", self.now + DAY * self._random.randint(4, 9)
        piece = ihs.Job(name, self._parts[part], due=due, quantity=1, labels={"Part": part})
        self.orders[name] = piece.with_quantity(self._random.choice([5, 10, 20]))

    def work_a_day(self) -> list[File]:
        """Go on to the next morning. The files are the filled-in lists and a fresh export."""
        lists = {
            machine: [task.key for task in tasks]
            for machine, tasks in work_by_machine(self.shop, self.plan.schedule).items()
        }
        printed = dict(
            zip(
                self.plan.schedule.by_key,
                actual_starts(self.shop, self.plan.schedule.tasks),
                strict=True,
            )
        )
        stop = self._breakdown() if self._random.random() < 0.3 else None
        self._work(lists, stop)
        rows: list[list[object]] = [["Machine", "Order", "Step", "Actual start", "Actual end"]]
        for machine, keys in lists.items():
            rows += [self._row(machine, key, printed[key]) for key in keys]
        self.now += DAY * (3 if (START + timedelta(minutes=self.now)).weekday() == 4 else 1)
        return [File("lists.csv", csv_bytes(rows)), File("orders.csv", self._export())]

    def _breakdown(self) -> MachineDown:
        """The planner hears of it an hour late, and replans. The floor keeps its printed lists."""
        start = self.now + self._random.randint(OPENS, CLOSES - 120)
        stop = MachineDown(self._random.choice(self._machines), start, start + 100, True)
        self.adopt(Scenario(now=start + 60, changes=[stop]))
        return stop

    def _work(self, lists: dict[str, list[OperationKey]], stop: MachineDown | None) -> None:
        """Each machine takes the first work on its list that is there."""
        busy = [own for own in self.truth.values() if own.end > self.now]
        turns = [
            (max([self.now + OPENS, *(own.end for own in busy if own.machine == machine)]), machine)
            for machine in lists
        ]
        heapq.heapify(turns)
        while turns and turns[0][0] < self.now + CLOSES:
            time, machine = heapq.heappop(turns)
            is_down = stop is not None and stop.machine == machine and stop.start <= time < stop.end
            key = next((key for key in lists[machine] if self._is_there(key, time)), None)
            if key is None or is_down:
                heapq.heappush(turns, (time + 10, machine))
                continue
            work = self.orders[key[0]].operations[key[1] - 1][machine]
            work = round(work * self._random.uniform(0.7, 1.3))
            if stop and stop.machine == machine and time < stop.start < time + work:
                work += stop.end - stop.start
            self.truth[key] = Truth(machine, time, end := self.shop.end_of(machine, time, work))
            heapq.heappush(turns, (end + self._random.randint(0, 4), machine))

    def _is_there(self, key: OperationKey, time: float) -> bool:
        before = self.truth.get((key[0], key[1] - 1))
        return key not in self.truth and (
            key[1] == 1 or (before is not None and before.end <= time)
        )

    def _row(self, machine: str, key: OperationKey, printed_start: object) -> list[object]:
        if (own := self.truth.get(key)) is None:
            return [machine, *key, None, None]
        chance, start, end = self._random.random, printed_start, None
        if own.written_start is None and chance() > 0.15:
            own.written_start = own.start - (self._random.randint(1, 6) if chance() < 0.15 else 0)
            start = self._spelled(own.written_start)
        if own.end <= self.now + CLOSES and chance() > 0.12:
            own.written_end = own.end
            end = self._spelled(own.end)
        return [own.machine, *key, start, end]

    def _spelled(self, time: float) -> str:
        """A time of an earlier day is written with its date."""
        style = self._random.choice(_DATED if time < self.now else _DATED + 2 * _BARE)
        return (START + timedelta(minutes=time)).strftime(style)

    def _export(self) -> bytes:
        """The open orders. Now and then it still has those of a week ago."""
        work = _LOAD * (CLOSES - OPENS) * len(self._machines)
        while work > 0:
            self._order(self._random.choice(list(self._parts)))
            work -= sum(min(op.values()) for op in next(reversed(self.orders.values())).operations)
        before = self._exports[-1] if self._exports else []
        new = [name for name in self.orders if name not in self.shop.job_by_name]
        known = [*self.shop.job_by_name, *(n for n in new if n not in self.shop.history.jobs)]
        self._exports = [*self._exports[-5:], known]
        names = dict.fromkeys(known + (self._exports[0] if self._random.random() < 0.2 else before))
        rows = (
            [job.name, job.part, job.quantity, START + timedelta(minutes=job.due or 0)]
            for job in map(self.orders.__getitem__, names)
        )
        return csv_bytes([["Order", "Part", "Quantity", "Due date"], *rows])

    def read(self, files: list[File]) -> News:
        return read_news(self.shop, self.plan.schedule, files, Choices(), self.now)

    def adopt(self, scenario: Scenario) -> None:
        if self._seconds is None:
            shop = apply_scenario(self.shop, self.plan.schedule, scenario).instance
            lifted = pins_out_of_reach(shop, self.plan.schedule)
            self.shop = replace(shop, pins=[pin for pin in shop.pins if pin not in lifted])
            start = shifted(self.shop, self.plan.schedule)
            self.plan = ihs.solve(
                self.shop, "hybrid", iterations=1, start=start, goal="tardiness", threads=1
            )
            return
        *_, last = answer(self.shop, self.plan.schedule, scenario, self._seconds, goal="tardiness")
        assert isinstance(last, WhatIf)
        self.shop, self.plan = last.instance, last.result

    def pin_something(self) -> None:
        soon = [t.key for t in self.plan.schedule if self.now <= t.start < self.now + 2 * DAY]
        for key in self._random.sample(soon, min(3, len(soon))):
            self.shop, self.plan, _ = pinned(self.shop, self.plan, key, True)
