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


class Dating:
    """`latest` is the time now, as far as that is known. `note` takes what was assumed."""

    def __init__(self, shop: Instance, latest: Time | None, note: Callable[[str], None]) -> None:
        self._shop, self._note = shop, note
        self._latest = float("inf") if latest is None else latest
        self._day = DAY / shop.clock.seconds if shop.clock else 0
        facts = (time for report in reports_in(shop).values() for time in report.facts if time)
        self._last_reported = max(facts, default=0)
        #: By machine: the working time by which its last row was behind the plan.
        self._delays: dict[str, Time] = {}
        #: The kind of spreadsheet that is being read, as `meanings_of` takes it.
        self.program: str | None = None

    def alone(self, cell: Cell, task: Task, planned: Time, known: Time | None) -> Time:
        """A start, or an end that has none: in a shift, since the last update, near the plan."""
        times, lacks_day = self._times(cell, task, planned)
        if known in times:
            return known or 0
        if not lacks_day:
            return min(times, key=lambda time: abs(time - planned))
        worked, since = self._shop.working_time.worked, self._shop.now
        if task.start < since:  # it had begun by the plan, so its own day is as likely
            since = self._midnight_before(task.start)
        expected = worked(task.machine, planned) + self._delays.get(task.machine, 0)
        found = min(
            times,
            key=lambda time: (
                time > self._latest,
                self._is_off(task.machine, time),
                time < self._last_reported,
                time < since,
                abs(worked(task.machine, time) - expected),
                abs(time - planned),
            ),
        )
        if abs(found - planned) < self._day:
            self._delays[task.machine] = worked(task.machine, found) - worked(task.machine, planned)
        return found

    def start_before(self, cell: Cell, task: Task, end: Time, known: Time | None) -> Time:
        times, lacks_day = self._times(cell, task, end)
        if not lacks_day or known in times:
            return self.alone(cell, task, task.start, known)
        expected = self._shop.working_time.worked(task.machine, end) - self._work(task)
        return self._nearest([time for time in times if time <= end] or times, task, expected)

    def end_after(self, cell: Cell, task: Task, start: Time, known: Time | None) -> Time:
        """With no date, it is the first such time after the start."""
        shop, machine, work = self._shop, task.machine, self._work(task)
        times, lacks_day = self._times(cell, task, start)
        if known in times:
            return known or 0
        if not lacks_day:
            return min(times, key=lambda time: abs(time - shop.end_of(machine, start, work)))
        later = [time for time in times if time >= start] or times
        if later[0] < shop.now:  # it was reported late, or it has run for days
            return self._nearest(later, task, shop.working_time.worked(machine, start) + work)
        if self._midnight_before(later[0]) <= start:
            return later[0]
        found = min(
            later, key=lambda time: (time > self._latest, self._is_off(machine, time), time)
        )
        # "09:30 to 09:10" is a slip of the pen, unless the work is long enough to run overnight.
        is_overnight = shop.now <= start and later[0] - start < self._day
        if (
            is_overnight
            and shop.working_time.between(machine, start, found) > 3 * work + self._day / 6
        ):
            raise InputError(f"it ends, at {quoted(text_of(cell))}, before it starts.")
        return found

    def has_date(self, cell: Cell, task: Task) -> bool:
        try:
            return not self._times(cell, task, task.end)[1]
        except InputError:
            return False

    def _work(self, task: Task) -> Time:
        return self._shop.operation(*task.key)[task.machine]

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
        hours, margin = self._shop.working_time, self._day * _HOURS_BESIDE_A_SHIFT / 24
        return hours.has_shifts(machine) and not hours.between(
            machine, max(0, time - margin), time + margin
        )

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
            if (midnight := clock.time_of(error.midnight)) not in (task.start, task.end):
                raise
            return [midnight], False
        times = sorted(t for t in map(clock.time_of, moments) if 0 <= t <= clock.latest)
        if not times:
            raise InputError(f"{quoted(text)} lies outside the plan, which starts {shop.when(0)}.")
        if lacks_day:
            self._note("A time with no date was put on the likeliest day since the last update.")
        if may_be_pm and all(self._is_off(task.machine, time) for time in times):
            afternoons = [clock.time_of(moment + timedelta(hours=12)) for moment in moments]
            if any(time >= 0 and not self._is_off(task.machine, time) for time in afternoons):
                self._note("A time such as 2:10, when no shift is at work, was taken for 14:10.")
                times = [time for time in afternoons if time >= 0]
        return times, lacks_day
