"""A shop's working hours, from its shifts, holidays and overtime, in its own names and units."""

from collections import defaultdict
from collections.abc import Container, Iterable, Iterator
from datetime import datetime
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from ihs.model.clock import DAY, DAYS
from ihs.model.limits import MAX_SHIFTS_WORKED, check_count
from ihs.model.real.calendar import (
    Calendars,
    Hours,
    calendars_of,
    end_after,
    start_after,
    union,
    without,
    worked,
)
from ihs.model.rules import Period
from ihs.model.times import TICKS, Time, from_ticks, to_ticks
from ihs.model.vectors import Ints, ints

if TYPE_CHECKING:
    from ihs.model.instance import Instance

Spans = tuple[tuple[int, int], ...]


class _Pattern(NamedTuple):
    """All that decides a machine's hours."""

    shifts: frozenset[int] | None  # besides those for all machines. None if it is in no shift
    overtime: Spans
    downtime: Spans


class WorkingTime:
    """Downtime is cut from the hours of `stopped` machines, so that changeovers pause in it."""

    def __init__(self, shop: "Instance", stopped: Container[str]) -> None:
        self._shop = shop
        self._number = {machine: number for number, machine in enumerate(shop.machines)}
        self._unit_seconds = shop.clock.seconds if shop.clock else DAY
        self._start = (shop.clock and shop.clock.start) or datetime.min
        #: In ticks, like all that has no name of a machine in its signature.
        self.week = 7 * DAY * TICKS // self._unit_seconds
        self._holidays = [(day - self._start.date()).days for day in shop.holidays]

        self._common = [n for n, shift in enumerate(shop.shifts) if shift.machines is None]
        own = defaultdict(set)
        for number, shift in enumerate(shop.shifts):
            for machine in shift.machines or ():
                own[machine].add(number)
        overtime, downtime = _by_machine(shop.overtime), _by_machine(shop.downtime)
        self._patterns = [
            _Pattern(
                frozenset(own[name]) if self._common or own[name] else None,
                overtime[name] if self._common or own[name] else (),
                downtime[name] if name in stopped else (),
            )
            for name in shop.machines
        ]
        shifts_worked = sum(
            (len(self._common) + len(pattern.shifts)) * (self._days_listed(pattern) + 1)
            for pattern in set(self._patterns)
            if pattern.shifts is not None
        )
        check_count(shifts_worked, MAX_SHIFTS_WORKED, "shifts up to its last holiday or overtime")

    @cached_property
    def hours(self) -> list[Hours | None]:
        """By machine. None for one that never closes."""
        built = {pattern: self._hours(pattern) for pattern in set(self._patterns)}
        return [built[pattern] for pattern in self._patterns]

    @cached_property
    def calendars(self) -> Calendars:
        return calendars_of(self.hours, self.week)

    def _regular_from(self, pattern: _Pattern) -> int:
        days = [] if pattern.shifts is None else [day + 2 for day in self._holidays]
        ends = [end for _, end in pattern.overtime + pattern.downtime]
        return max(0, max(days, default=0) * self.week // 7, *ends)

    def _days_listed(self, pattern: _Pattern) -> int:
        return self._regular_from(pattern) * 7 // self.week + 16

    def _hours(self, pattern: _Pattern) -> Hours | None:
        if pattern.shifts is None and not pattern.downtime:
            return None
        regular_from = self._regular_from(pattern)
        if pattern.shifts is None:
            periods = [(ints([0]), ints([regular_from + 2 * self.week]))]
        else:
            periods = [*self._shifts_worked(pattern, pattern.shifts), _columns(pattern.overtime)]
        opens, closes = (np.concatenate(column) for column in zip(*periods, strict=True))
        opens, closes = without(*union(np.maximum(opens, 0), closes), *_columns(pattern.downtime))
        return Hours(opens, closes, regular_from)

    def _shifts_worked(self, pattern: _Pattern, own: Iterable[int]) -> Iterator[tuple[Ints, Ints]]:
        days = np.arange(-1, self._days_listed(pattern), dtype=np.int64)
        days = days[~np.isin(days, self._holidays)]
        weekdays, start = (days + self._start.weekday()) % 7, self._start
        midnights = days * DAY - (3600 * start.hour + 60 * start.minute + start.second)
        for number in (*self._common, *own):
            shift = self._shop.shifts[number]
            runs = np.array([day in (shift.days or DAYS) for day in DAYS])
            opens, closes = ((midnights[runs[weekdays]] + s) * TICKS for s in shift.seconds)
            # 08:10 is no whole number of ticks of an hour. Rounding outwards loses no working time.
            yield opens // self._unit_seconds, -(-closes // self._unit_seconds)

    def has_shifts(self, machine: str) -> bool:
        return self._patterns[self._number[machine]].shifts is not None

    def worked(self, machine: str, time: Time) -> Time:
        """How much a machine can have worked by then."""
        return from_ticks(int(worked(self.calendars, self._number[machine], to_ticks(time))))

    def between(self, machine: str, start: Time, end: Time) -> Time:
        return from_ticks(to_ticks(self.worked(machine, end) - self.worked(machine, start)))

    def start_after(self, machine: str, work: Time) -> Time:
        """When a machine that has worked this much goes on."""
        return from_ticks(int(start_after(self.calendars, self._number[machine], to_ticks(work))))

    def next_moment(self, machine: str, time: Time) -> Time:
        """The first working moment from then on."""
        return self.start_after(machine, self.worked(machine, time))

    def end(self, machine: str, start: Time, work: Time) -> Time:
        """When this much work ends, if it begins as soon as it can from `start` on."""
        if work == 0:
            return start
        total = to_ticks(self.worked(machine, start)) + to_ticks(work)
        return from_ticks(int(end_after(self.calendars, self._number[machine], total)))

    def periods(self, machine: str, start: Time, end: Time) -> Iterator[tuple[Time, Time]]:
        """The stretches between two times in which a machine works."""
        hours, first, last = self.hours[self._number[machine]], to_ticks(start), to_ticks(end)
        if hours is None:
            yield start, end
            return
        fold, held = hours.regular_from + self.week, None
        while first < last:
            later = max(0, (first - fold) // self.week + 1) * self.week
            period = hours.closes.searchsorted(first - later, side="right")
            opens = max(first, int(hours.opens[period]) + later)
            first = min(last, int(hours.closes[period]) + later)
            if held and (held[1] < opens or opens >= last):
                yield from_ticks(held[0]), from_ticks(held[1])
                held = None
            if opens < last:
                held = (held[0] if held else opens), first
        if held:
            yield from_ticks(held[0]), from_ticks(held[1])

    def longest(self, machine: str, work: int) -> int:
        """The most ticks that so many ticks of work can take on the clock, in regular weeks."""
        week_work = self._week_work[machine]
        return work if week_work in (0, self.week) else -(-work // week_work) * self.week

    @cached_property
    def _week_work(self) -> dict[str, int]:
        return dict(zip(self._number, self.calendars.machines["week_work"].tolist(), strict=True))

    @property
    def regular_from(self) -> int:
        return max(self._regular_from(pattern) for pattern in set(self._patterns))


def _by_machine(periods: Iterable[Period]) -> dict[str, Spans]:
    spans = defaultdict(list)
    for period in periods:
        spans[period.machine].append((to_ticks(period.start), to_ticks(period.end)))
    return defaultdict(tuple, {machine: tuple(own) for machine, own in spans.items()})


def _columns(spans: Spans) -> tuple[Ints, Ints]:
    return ints([start for start, _ in spans]), ints([end for _, end in spans])
