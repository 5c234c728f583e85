"""What work lists say of a plan, as changes. Where a time is missing, it is estimated."""

import math
from collections import defaultdict
from dataclasses import replace

from ihs.formats.news.progress import Entry, WorkLists
from ihs.model.instance import Instance, OperationKey
from ihs.model.reports import Report, fit, reports_in
from ihs.model.scenario import NotStarted, ReportProgress
from ihs.model.schedule import Schedule, Task
from ihs.model.times import Time, rounded

#: Work that should have ended by now is expected to need this share of its time still.
_OVERRUN = 0.1
#: A blank row has run as planned only if reported work leaves it this share of its place.
_LEAST_ROOM = 0.5


def moment(shop: Instance) -> Time:
    """The least time that a planner tells apart."""
    return rounded(60 / shop.clock.seconds) if shop.clock else 0.01


class FloorNews:
    def __init__(
        self, shop: Instance, plan: Schedule, lists: WorkLists, now: Time, is_as_planned: bool
    ) -> None:
        self._shop, self._plan, self._now, self._entries = shop, plan, now, lists.entries
        self._known = reports_in(shop)
        #: All work that has run or is running, with what was known before.
        self._reports = dict(self._known)
        for entry in lists.entries.values():
            if entry.is_filled:
                self._reports[entry.planned.key] = self._told(entry)
        #: By job, its last step of which the floor gave a time.
        self._reached: dict[str, int] = defaultdict(int)
        for report in self._reports.values():
            if report.has_fact:
                self._reached[report.job] = max(self._reached[report.job], report.operation)
        self._estimate_open_ends(is_as_planned)
        self._infer_blank_steps()

        silent = [t for t in plan if t.start < now and t.key not in self._reports]
        silent.sort(key=lambda task: task.start)
        blank = [t for t in silent if t.key in lists.entries and not lists.entries[t.key].has_fault]
        #: The work of which no list speaks. It counts as having run as planned.
        self.unlisted = [
            task
            for task in silent
            if task.key not in lists.entries and lists.doubted.isdisjoint((task.job, task.machine))
        ]
        has_run = {task.key for task in self.unlisted}
        self.unlisted += [
            plan.by_key[key]
            for key, own in self._reports.items()
            if key not in lists.entries
            and shop.now < own.end <= now
            and own.end_is_estimated
            and own.has_fact
        ]
        if is_as_planned:
            has_run |= self._confirm(blank, has_run)
        self.not_begun = [
            NotStarted(*task.key)
            for task in silent
            if task.key not in has_run and task.operation > self._reached[task.job]
        ]

    @property
    def progress(self) -> list[ReportProgress]:
        """The reports that are new, the earliest first."""
        fitted = fit(self._reports, ()).reports
        new = (
            replace(own, start=min(fitted[key].start, own.end)) if own.start_is_estimated else own
            for key, own in self._reports.items()
            if own != self._known.get(key)
        )
        in_order = sorted(new, key=lambda report: (report.start, report.operation))
        return [ReportProgress(**vars(report)) for report in in_order]

    def _work(self, key: OperationKey, machine: str) -> Time:
        return self._shop.operation(*key).time_on(machine)

    def _told(self, entry: Entry) -> Report:
        """A time that was reported on an earlier day stands, unless the row corrects it."""
        key, machine, start, end = entry.planned.key, entry.machine, entry.start, entry.end
        if known := self._known.get(key):
            if start is None and not known.start_is_estimated and known.start <= (end or 0):
                start = known.start
            if end is None and not known.end_is_estimated and known.end >= (start or 0):
                end = known.end
            if (machine, start, end) == (known.machine, *known.facts):
                return known
        work = self._work(key, machine)
        if start is None:
            assert end is not None
            start = self._start_before(entry.planned._replace(machine=machine), end)
            is_expected = end > self._now
            start = min(start, rounded(self._now - moment(self._shop))) if is_expected else start
            return Report(*key, machine, max(0, start), end, True, is_expected)
        if end is None:
            return Report(*key, machine, start, self._end_after(machine, start, work), False, True)
        return Report(*key, machine, start, end, False, end > self._now)

    def _start_before(self, task: Task, end: Time) -> Time:
        """Work that had not begun at the last update began since."""
        hours, machine, since = self._shop.working_time, task.machine, self._shop.now
        worked = hours.worked(machine, end) - self._work(task.key, machine)
        least = hours.worked(machine, since) if since <= task.start and since < end else 0
        return min(end, hours.start_after(machine, rounded(max(least, worked))))

    def _end_after(self, machine: str, start: Time, work: Time) -> Time:
        """Work that has begun pauses while its machine is down."""
        shop = self._shop
        stops = (period for period in shop.downtime if period.machine == machine)
        for stop in sorted(stops, key=lambda period: period.start):
            if start < stop.end and stop.start < shop.end_of(machine, start, work):
                done = shop.working_time.between(machine, start, max(start, stop.start))
                start, work = stop.end, rounded(work - done)
        return shop.end_of(machine, start, work)

    def _estimate_open_ends(self, is_as_planned: bool) -> None:
        """Work with a start and no end has ended if other work followed. Else it is under way."""
        shop, now = self._shop, self._now
        listed = {entry.machine for entry in self._entries.values()}
        retired = (
            Report(
                r.job,
                r.operation,
                r.machine,
                r.start,
                r.end,
                r.start_is_estimated,
                r.end_is_estimated,
            )
            for r in shop.history.work
        )
        by_machine = defaultdict(list)
        for report in (*self._reports.values(), *retired):
            if report.has_fact and report.end > report.start:
                by_machine[report.machine].append(report)
        for key, report in self._reports.items():
            if not (report.has_fact and report.end_is_estimated):
                continue
            entry, others = self._entries.get(key), by_machine[report.machine]
            if report.operation < self._reached[report.job] or any(
                other is not report and report.comes_before(other) for other in others
            ):
                end = report.end
                if end > shop.now:  # it was taken to be under way, and may long have ended
                    end = self._end_after(
                        report.machine, report.start, self._work(key, report.machine)
                    )
                self._reports[key] = report.until(min(end, now))
                continue
            if entry and (entry.is_filled or entry.has_fault):
                is_open = True
            else:
                is_open = not is_as_planned and bool(
                    entry or (report.end > shop.now and report.machine in listed)
                )
            if is_open and report.end <= now:
                step = moment(shop)
                left = step * math.ceil(_OVERRUN * self._work(key, report.machine) / step or 1)
                self._reports[key] = report.until(
                    self._end_after(report.machine, now, rounded(left))
                )

    def _infer_blank_steps(self) -> None:
        """A step has run if a later one has begun: as planned, or else just before that one."""
        for job, reached in self._reached.items():
            for number in range(reached - 1, 0, -1):
                if (job, number) not in self._reports:
                    task, until = (
                        self._plan.by_key[job, number],
                        self._reports[job, number + 1].start,
                    )
                    before = self._reports.get((job, number - 1))
                    if task.end > until or (before and before.end > task.start):
                        task = task._replace(start=self._start_before(task, until), end=until)
                    self._reports[task.key] = Report(*task, True, True)

    def _confirm(self, blank: list[Task], unlisted: set[OperationKey]) -> set[OperationKey]:
        """The blank rows that can have run as planned. Those that are over become reports."""
        left = {task.key: task for task in blank}

        def is_ready(task: Task) -> bool:
            if (before := (task.job, task.operation - 1)) in self._reports:
                end = self._reports[before].end
            elif before in left or before in unlisted:
                end = self._plan.by_key[before].end
            else:
                return task.operation == 1
            ready = end + self._shop.operation(*before).wait
            return ready <= self._now and _has_room(task, task.end - ready)

        while True:
            over = {key: Report(*t, True, True) for key, t in left.items() if t.end <= self._now}
            unfit = [key for key, task in left.items() if not is_ready(task)]
            if not unfit:
                fitted = fit(self._reports | over, ()).reports
                unfit = [k for k in over if not _has_room(left[k], fitted[k].end - fitted[k].start)]
            if not unfit:
                self._reports |= over
                return set(left)
            for key in unfit:
                del left[key]


def _has_room(task: Task, room: Time) -> bool:
    return room >= _LEAST_ROOM * (task.end - task.start)
