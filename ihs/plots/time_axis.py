"""An axis of a shop's times: dates where its clock has a start, and else numbers."""

import math
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from ihs.model.clock import UNIT_MARKS, Clock
from ihs.model.times import Time, rounded
from ihs.plots.style import Spec, titled

_DAY_MS = 86_400_000
_DATE_TICKS = [
    {"dtickrange": [None, 59_999], "value": "%H:%M:%S<br>%a %-d %b"},
    {"dtickrange": [60_000, _DAY_MS - 1], "value": "%H:%M<br>%a %-d %b"},
    {"dtickrange": [_DAY_MS, 27 * _DAY_MS], "value": "%a %-d %b"},
    {"dtickrange": [27 * _DAY_MS + 1, None], "value": "%b %Y"},
]
#: Folds crowd the ticks. Plotly keeps them one line of text apart, so a label has only one.
_FOLDED_TICKS = [
    {"dtickrange": [None, 59_999], "value": "%a %H:%M:%S"},
    {"dtickrange": [60_000, _DAY_MS - 1], "value": "%a %-d, %H:%M"},
    *_DATE_TICKS[2:],
]
_MOST_FOLDED_TICKS = 16
_MOST_DAYS_WITH_HOURS = 3


class TimeAxis(NamedTuple):
    clock: Clock | None = None

    @property
    def is_dated(self) -> bool:
        return bool(self.clock and self.clock.start)

    def at(self, time: Time) -> Time | str:
        """Dates go as text, since Plotly would read a number in the browser's time zone."""
        if self.clock and self.is_dated:
            return self.clock.date_of(min(time, self.clock.latest)).isoformat(" ")
        return time

    def all_at(self, times: Iterable[Time]) -> list[Time | str]:
        return [self.at(time) for time in times]

    def length(self, start: Time, end: Time) -> float:
        if self.clock and self.is_dated:
            return 1000 * (self.clock.date_of(end) - self.clock.date_of(start)).total_seconds()
        return rounded(end - start)

    def folded(self, folds: Sequence[tuple[Time, Time]], window: tuple[Time, Time]) -> Spec:
        """What leaves out the folds. With several days in view, the ticks are whole days."""
        if not folds:
            return {}
        days, ticks = self.length(*window) / _DAY_MS, _MOST_FOLDED_TICKS
        if days > _MOST_DAYS_WITH_HOURS:  # Plotly rounds a step of over half a day up to a day
            ticks = min(ticks, math.ceil(2 * days) - 1)
        return {
            "rangebreaks": [{"bounds": self.all_at(span)} for span in folds],
            "nticks": ticks,
            "tickformatstops": _FOLDED_TICKS,
            "autotickangles": [0, 90],  # slanted labels need more room than that line
        }

    def spec(self, title: str, **more: object) -> Spec:
        if self.is_dated:
            dates = {"tickformatstops": _DATE_TICKS, "hoverformat": "%a %-d %b %H:%M"}
            return {"type": "date", "automargin": True, "nticks": 12, **dates, **more}
        return titled(f"{title} ({UNIT_MARKS[self.clock.unit]})" if self.clock else title, **more)
