"""The one axis on which all of a shop's times and dates become numbers."""

from collections.abc import Iterable
from datetime import datetime

from ihs.formats.tables.building.sheet import Moment, Shared
from ihs.formats.tables.cells.durations import Span
from ihs.model.clock import Clock, day_text
from ihs.model.times import Time


class Axis:
    def __init__(
        self, shared: Shared, start: datetime | str | None, releases: Iterable[Moment | None]
    ) -> None:
        """All cells must have been read, since their units decide the shop's."""
        self._context, units = shared.context, shared.units
        self.unit = (min(units) if len(units) == 1 else "minute") if units else shared.unit
        if start is None and shared.has_dates:
            days = [moment.date() for moment in releases if isinstance(moment, datetime)]
            start = datetime.combine(min(days, default=self._context.today), datetime.min.time())
            which = "the earliest release day" if days else "today"
            self._context.note(f"The plan starts on {day_text(start, True)}, {which}.")
        self.clock = Clock(start, self.unit or "minute") if start or self.unit else None

    def length(self, span: Span | None) -> float:
        return span.in_unit(self.unit) if span else 0.0

    def time(self, moment: Moment) -> Time:
        """Below 0 for what lies before the plan's start."""
        if isinstance(moment, Span):
            return self._context.time(self.length(moment))
        assert self.clock is not None
        return self.clock.time_of(moment)
