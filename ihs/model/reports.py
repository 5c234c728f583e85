"""Reported work, and how times that clash are made to fit.

A time that the floor gave is a fact, and any other is an estimate. Estimates give way to facts and
to the plan. Two facts that clash are trimmed as little as possible. Fitting only ever shortens
work, so mending one clash makes no other.
"""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import NamedTuple

from ihs.model.instance import Instance, OperationKey
from ihs.model.pins import is_fact
from ihs.model.rules import Pin
from ihs.model.schedule import Task
from ihs.model.times import Time, rounded


@dataclass
class Report:
    job: str
    operation: int
    machine: str
    start: Time
    end: Time
    start_is_estimated: bool = False
    end_is_estimated: bool = False

    @classmethod
    def of(cls, pin: Pin, now: Time) -> "Report":
        """As it was given, before any trimming. The pin must have an end."""
        assert pin.start is not None and pin.end is not None
        return cls(
            pin.job,
            pin.operation,
            pin.machine,
            pin.start if pin.untrimmed_start is None else pin.untrimmed_start,
            pin.end if pin.untrimmed_end is None else pin.untrimmed_end,
            pin.start_is_estimated,
            pin.end_is_estimated or pin.end > now,
        )

    def pin(self, fitted: "Report", now: Time) -> Pin:
        return Pin(
            *self.key,
            self.machine,
            fitted.start,
            end=fitted.end,
            start_is_estimated=self.start_is_estimated,
            end_is_estimated=self.end_is_estimated and fitted.end <= now,
            untrimmed_start=None if fitted.start == self.start else self.start,
            untrimmed_end=None if fitted.end == self.end else self.end,
        )

    @property
    def key(self) -> OperationKey:
        return self.job, self.operation

    @property
    def task(self) -> Task:
        return Task(*self.key, self.machine, self.start, self.end)

    @property
    def has_fact(self) -> bool:
        """Work without one is only known to have run."""
        return not (self.start_is_estimated and self.end_is_estimated)

    @property
    def facts(self) -> tuple[Time | None, Time | None]:
        return (
            None if self.start_is_estimated else self.start,
            None if self.end_is_estimated else self.end,
        )

    def until(self, end: Time) -> "Report":
        return replace(self, end=end)

    def with_estimates_of(self, fitted: "Report") -> "Report":
        start = fitted.start if self.start_is_estimated else self.start
        end = fitted.end if self.end_is_estimated else self.end
        if self.end_is_estimated:
            return replace(self, start=start, end=max(start, end))
        return replace(self, start=min(start, end), end=end)

    def comes_before(self, other: "Report") -> bool:
        """The order of two on one machine, judged by their facts. Both must have one."""
        if not (self.start_is_estimated or other.start_is_estimated):
            return (self.start, self.end, self.key) < (other.start, other.end, other.key)
        if not (self.end_is_estimated or other.end_is_estimated):
            return (self.end, self.start, self.key) < (other.end, other.start, other.key)
        if self.start_is_estimated:
            return not other.comes_before(self)
        # A start and another's end. That one may have run a little past this start.
        return 2 * self.start < other.start + other.end


def reports_in(shop: Instance) -> dict[OperationKey, Report]:
    """The shop's reported work: its facts as they were given, and its estimates as they stand."""
    reports = {}
    for pin in shop.pins:
        if is_fact(shop, pin):
            given = Report.of(pin, shop.now)
            standing = replace(given, start=pin.start or 0, end=pin.end or 0)
            reports[given.key] = given.with_estimates_of(standing)
    return reports


def is_reported(reports: Iterable[Report], job: str, number: int) -> bool:
    """Whether the floor has given a time for this step or a later one."""
    return any(own.job == job and own.operation >= number and own.has_fact for own in reports)


class Clash(NamedTuple):
    """Two reports whose facts cannot both hold."""

    trimmed: OperationKey
    other: OperationKey


class Fit(NamedTuple):
    reports: dict[OperationKey, Report]
    clashes: list[Clash]


def fit(given: Mapping[OperationKey, Report], planned: Iterable[Task]) -> Fit:
    """`planned` is the work that is taken to have run as planned. No fact may lie within it."""
    reports = {key: replace(given[key]) for key in sorted(given)}
    by_job, by_machine, fixed = defaultdict(list), defaultdict(list), defaultdict(list)
    for report in reports.values():
        by_job[report.job].append(report)
        by_machine[report.machine].append(report)
    for task in sorted(planned, key=lambda task: task.start):
        fixed[task.machine].append(task)

    clashes = []
    for steps in by_job.values():
        known = [step for step in steps if step.has_fact]
        for earlier, later in reversed(list(pairwise(known))):
            clashes += _separate(earlier, later)
    for machine, own in by_machine.items():
        known = [report for report in own if report.has_fact]
        clashes += _fit_on_machine(known)
        for report in known:
            if report.start_is_estimated or report.end_is_estimated:
                _keep_clear(report, fixed[machine])
    for steps in by_job.values():
        _fit_between_steps(steps)
    for machine, own in by_machine.items():
        taken = [*fixed[machine], *(report.task for report in own if report.has_fact)]
        for report in sorted((r for r in own if not r.has_fact), key=lambda r: r.start):
            _keep_clear(report, taken)
            taken.append(report.task)
    return Fit(reports, clashes)


def _overlap(first: Report | Task, second: Report | Task) -> bool:
    return min(first.end, second.end) > max(first.start, second.start)


def _fit_on_machine(reports: list[Report]) -> list[Clash]:
    clashes, running = [], list[Report]()
    for start, report in sorted(((r.start, r) for r in reports), key=lambda each: each[0]):
        running = [other for other in running if other.end > start]
        for other in running:
            if _overlap(other, report):
                pair = (other, report) if other.comes_before(report) else (report, other)
                clashes += _nested(*pair) or _separate(*pair)
        running.append(report)
    return clashes


def _nested(earlier: Report, later: Report) -> list[Clash]:
    """Where one lies wholly within the other's facts, the least trimming leaves it no length."""
    for outer, inner in ((earlier, later), (later, earlier)):
        is_firm = not (outer.start_is_estimated or outer.end_is_estimated)
        if is_firm and outer.start <= inner.start and inner.end <= outer.end:
            inner.start = inner.end = inner.start if inner.end_is_estimated else inner.end
            return [Clash(inner.key, outer.key)]
    return []


def _separate(earlier: Report, later: Report) -> list[Clash]:
    """Make one end by the time that the other starts."""
    if earlier.end > later.start and later.start_is_estimated:
        until = earlier.end
        if earlier.end_is_estimated:
            until = _between(max(earlier.start, later.start), min(earlier.end, later.end))
        later.start = min(max(until, earlier.start, later.start), later.end)
    if earlier.end <= later.start:
        return []
    # An estimated end yields quietly, unless that leaves the work no time after its start.
    is_clash = not earlier.end_is_estimated or earlier.start >= later.start
    earlier.start, earlier.end = min(earlier.start, later.start), later.start
    return [Clash(earlier.key, later.key)] if is_clash else []


def _between(first: Time, last: Time) -> Time:
    middle = (first + last) / 2
    return int(middle) if last - first > 2 else rounded(middle)


def _fit_between_steps(steps: list[Report]) -> None:
    """Hold a job's work with no fact between the steps before and after it."""
    for step, later in reversed(list(pairwise(steps))):
        if not step.has_fact:
            step.start, step.end = min(step.start, later.start), min(step.end, later.start)
    for earlier, step in pairwise(steps):
        if not step.has_fact:
            if earlier.has_fact and earlier.end_is_estimated and earlier.end > step.end:
                earlier.end = max(earlier.start, step.start)
            step.start, step.end = max(step.start, earlier.end), max(step.end, earlier.end)


def _keep_clear(report: Report, others: Iterable[Task]) -> None:
    """Cut its estimates to a free stretch: the one at its fact, or with none the longest."""
    stretches, free_from = [], report.start
    for other in sorted((t for t in others if _overlap(t, report)), key=lambda t: t.start):
        stretches.append((free_from, max(free_from, other.start)))
        free_from = min(other.end, report.end)
    stretches.append((free_from, report.end))
    if not report.has_fact:
        report.start, report.end = max(stretches, key=lambda each: each[1] - each[0])
    else:
        report.start, report.end = stretches[-1 if report.start_is_estimated else 0]
