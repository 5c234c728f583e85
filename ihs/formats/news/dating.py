"""Put the floor's times on a shop's clock. A time with no date gets the likeliest day."""

from collections.abc import Callable
from datetime import timedelta

from ihs.formats.news.actual_times import NoTimeOfDay, meanings_of
from ihs.formats.numerals import Numerals
from ihs.formats.reading import Context
from ihs.formats.tables.grid import Cell, text_of
from ihs.model.clock import DAY
from ihs.model.errors import InputError, quoted
from ihs.model.instance import Instance
from ihs.model.reports import reports_in
from ihs.model.schedule import Task
from ihs.model.times import Time

#: People start a little before their shift, and stay a little after it.
_HOURS_BESIDE_A_SHIFT = 3
#: An hour that earlier lists have covered is as unlikely as so many hours away from the plan.
_WEIGHT_OF_THE_PAST = 6
#: A date with no year lies within so many days of the plan.
_HALF_A_YEAR = 183


class Dating:
    """`latest` is the time now, as far as that is known. `note` takes what was assumed."""

    def __init__(self, shop: Instance, latest: Time | None, note: Callable[[str], None]) -> None:
        self._shop, self._note = shop, note
        self._latest = float("inf") if latest is None else latest
        self._day = DAY / shop.clock.seconds if shop.clock else 0
        self._margin = self._day * _HOURS_BESIDE_A_SHIFT / 24
        facts = (time for report in reports_in(shop).values() for time in report.facts if time)
        self._last_reported = max(facts, default=0)
        is_same_day = shop.dated_clock and self._last_reported >= self._midnight_before(shop.now)
        #: How far earlier lists have told. If they reached into the last update's day, up to it.
        self.told_until = shop.now if is_same_day else self._last_reported
        #: By machine: the working time by which its last row was behind the plan.
        self._delays: dict[str, Time] = {}
        #: The kind of spreadsheet that is being read, as `meanings_of` takes it.
        self.program: str | None = None

    def alone(
        self, cell: Cell, task: Task, planned: Time, known: Time | None, end: Cell = ""
    ) -> Time:
        """A start, or an end that has none. `known` is the time that it may correct.

        Its day is one before now, also for the row's `end`, on which the machine works. Of those
        it is the nearest to the plan, where a time that earlier lists would have had counts as far.
        """
        times, lacks_day = self._times(cell, task, planned if known is None else known)
        if known is not None or not lacks_day:
            return min(times, key=lambda time: abs(time - (planned if known is None else known)))
        shop, machine, worked = self._shop, task.machine, self._shop.working_time.worked
        expected = worked(machine, planned) + self._delays.get(machine, 0)
        first_day = self._midnight_before(min(shop.now, task.start))
        ends = self._bare_times(end, task, planned)
        is_fresh = self.told_until == shop.now <= task.start
        covered = worked(machine, shop.now if is_fresh else self._last_reported)
        if is_fresh and worked(machine, first_day + self._day) - covered < self._margin / 6:
            first_day = shop.now  # that update came at the end of the day's work

        def unlikelihood(time: Time) -> tuple[float, ...]:
            past = max(0, covered - worked(machine, time))
            return (
                time > self._latest,
                self._is_off(machine, time),
                next((each for each in ends if each >= time), time) > self._latest,
                time < first_day,
                abs(worked(machine, time) - expected) + _WEIGHT_OF_THE_PAST * past,
                abs(time - planned),
            )

        found = min(times, key=unlikelihood)
        if abs(found - planned) < self._day:
            self._delays[machine] = worked(machine, found) - worked(machine, planned)
        return found

    def start_before(self, cell: Cell, task: Task, end: Time) -> Time | None:
        """A start with no date, by an end that has one. None for a start with a date."""
        times = [time for time in self._bare_times(cell, task, end) if time <= end]
        expected = self._shop.working_time.worked(task.machine, end) - self._work(task)
        return self._nearest(times, task, expected) if times else None

    def end_after(
        self, cell: Cell, task: Task, start: Time, known: Time | None, until: Time | None = None
    ) -> Time:
        """With no date, it is the first such time after the start.

        For work that was under way at the last update, `until` is when its machine went on.
        """
        shop, machine, work = self._shop, task.machine, self._work(task)
        times, lacks_day = self._times(cell, task, start)
        if not lacks_day:
            return min(times, key=lambda time: abs(time - shop.end_of(machine, start, work)))
        later = [time for time in times if time >= start] or times
        if known is not None:
            return min(later, key=lambda time: abs(time - known))
        if later[0] < shop.now:  # it has run for days, or it was reported late
            last = -1 if until is None else min(self._latest, until + self._margin / 12)
            since = [time for time in later if self.told_until <= time <= last]
            return self._nearest(
                since or later, task, shop.working_time.worked(machine, start) + work
            )
        if self._midnight_before(later[0]) <= start:
            return later[0]
        found = min(later, key=lambda t: (t > self._latest, self._is_off(machine, t), t))
        # "09:30 to 09:10" is a slip of the pen, unless the work is long enough to run overnight.
        is_overnight = shop.now <= start and later[0] - start < self._day
        longest = 3 * work + self._margin
        if is_overnight and shop.working_time.between(machine, start, found) > longest:
            raise InputError(f"it ends, at {quoted(text_of(cell))}, before it starts.")
        return found

    def with_date(self, cell: Cell, task: Task) -> Time | None:
        """The end in a cell, if it can be read and has a date."""
        try:
            times, lacks_day = self._times(cell, task, task.end)
        except InputError:
            return None
        return None if lacks_day else min(times, key=lambda time: abs(time - task.end))

    def _bare_times(self, cell: Cell, task: Task, around: Time) -> list[Time]:
        try:
            times, lacks_day = self._times(cell, task, around)
        except InputError:
            return []
        return times if lacks_day else []

    def _work(self, task: Task) -> Time:
        return self._shop.operation(*task.key).time_on(task.machine)

    def _midnight_before(self, time: Time) -> Time:
        clock = self._shop.clock
        assert clock is not None
        return clock.time_of(clock.date_of(time).replace(hour=0, minute=0, second=0))

    def _nearest(self, times: list[Time], task: Task, working_time: Time) -> Time:
        worked = self._shop.working_time.worked
        return min(
            times,
            key=lambda time: (
                time > self._latest,
                self._is_off(task.machine, time),
                abs(worked(task.machine, time) - working_time),
            ),
        )

    def _is_off(self, machine: str, time: Time) -> bool:
        hours, first, last = self._shop.working_time, time - self._margin, time + self._margin
        return hours.has_shifts(machine) and not hours.between(machine, max(0, first), max(0, last))

    def _times(self, cell: Cell, task: Task, around: Time) -> tuple[list[Time], bool]:
        """What the cell may mean, the earliest first, and whether it lacks its day."""
        text, shop = text_of(cell), self._shop
        if not (clock := shop.dated_clock):
            context = Context()
            return [context.time(Numerals(context, lambda: [text]).read(text))], False
        anchors = (around, shop.now, self._latest)
        near = {clock.date_of(time).date() for time in anchors if 0 <= time < clock.latest}
        try:
            moments, lacks_day, may_be_pm = meanings_of(cell, near, self.program)
        except NoTimeOfDay as error:
            is_planned = clock.time_of(error.midnight) in (task.start, task.end)
            if not is_planned and (clock.unit != "day" or shop.shifts):
                raise
            moments, lacks_day, may_be_pm = [error.midnight], False, False
        times = sorted(map(clock.time_of, moments))
        if len(times) > 1 and not lacks_day:
            times = [t for t in times if abs(t - around) < _HALF_A_YEAR * self._day] or times
        if may_be_pm and all(self._is_off(task.machine, time) for time in times):
            afternoons = [
                clock.time_of(clock.date_of(time) + timedelta(hours=12)) for time in times
            ]
            if any(time >= 0 and not self._is_off(task.machine, time) for time in afternoons):
                self._note("A time such as 2:10, when no shift is at work, was taken for 14:10.")
                times = afternoons
        # Work may begin a little before the plan does. No time lies before 0, so it counts as 0.
        times = [max(0, time) for time in times if -self._margin <= time <= clock.latest]
        if not times:
            raise InputError(f"{quoted(text)} lies outside the plan, which starts {shop.when(0)}.")
        if lacks_day:
            self._note("A time with no date was put on the likeliest day since the last update.")
        return times, lacks_day
