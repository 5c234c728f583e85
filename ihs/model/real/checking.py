"""The checker's own reading of shifts and changeovers: day by day, and rule by rule.

It shares no code with the calendars and tables of the search, so that it can catch them.
"""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Sequence
from datetime import datetime, time, timedelta

from ihs.model.instance import Instance
from ihs.model.times import TICKS, Time, to_ticks

_DAY_NAMES = ("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun")
_SECONDS = {"second": 1, "minute": 60, "hour": 3_600, "day": 86_400}

Span = tuple[int, int]


class Hours:
    """One machine's working time, in ticks."""

    def __init__(self, shop: Instance, machine: str) -> None:
        self._shifts = [s for s in shop.shifts if s.machines is None or machine in s.machines]
        self._overtime, self._downtime = (
            _joined([(to_ticks(p.start), to_ticks(p.end)) for p in own if p.machine == machine])
            for own in (shop.overtime, shop.downtime)
        )
        self._zero = (shop.clock and shop.clock.start) or datetime.min
        self._unit = _SECONDS[shop.clock.unit] if shop.clock else 1
        self._holidays = set(shop.holidays)
        self._days: dict[int, list[Span]] = {}

    def spans(self, start: Time, end: Time, most: Time | None = None) -> list[Span]:
        """When it works between two times. With `most` it looks no further than so much needs."""
        first, last = to_ticks(start), to_ticks(end)
        step = max(1, 7 * 86_400 * TICKS // self._unit) if self._shifts else last - first
        found: list[Span] = []
        total = 0
        while first < last and (most is None or total <= to_ticks(most)):
            week = self._within(first, min(last, first + step))
            found += week
            total += sum(closes - opens for opens, closes in week)
            first += step
        return found

    def _within(self, first: int, last: int) -> list[Span]:
        spans = [(first, last)]
        if self._shifts:
            days = [tick * self._unit // (86_400 * TICKS) for tick in (first, last)]
            spans = [span for day in range(days[0] - 1, days[1] + 2) for span in self._on(day)]
            spans += _touching(self._overtime, first, last)
        return _joined([(max(opens, first), min(closes, last)) for opens, closes in spans])

    def _on(self, day: int) -> list[Span]:
        """The shifts that begin so many days after the first. Edges are rounded outwards."""
        if day not in self._days:
            date = self._zero.date() + timedelta(days=day)
            self._days[day] = []
            for shift in self._shifts if date not in self._holidays else ():
                if shift.days is None or _DAY_NAMES[date.weekday()] in shift.days:
                    opens = datetime.combine(date, time.fromisoformat(shift.start))
                    closes = datetime.combine(date, time.fromisoformat(shift.end))
                    closes += timedelta(days=closes <= opens)
                    a, b = (int((t - self._zero).total_seconds()) * TICKS for t in (opens, closes))
                    self._days[day].append((a // self._unit, -(-b // self._unit)))
        return self._days[day]

    def has_room(self, start: Time, end: Time, needed: Time) -> bool:
        """Whether so much working time, outside downtime, lies between two times."""
        stops = _touching(self._downtime, to_ticks(start), to_ticks(end))
        edges = [start, *(tick / TICKS for stop in stops for tick in stop), end]
        parts = zip(edges[::2], edges[1::2], strict=True)
        spans = [span for first, last in parts for span in self.spans(first, last, needed)]
        return sum(closes - opens for opens, closes in spans) >= to_ticks(needed)


class Changeovers:
    def __init__(self, shop: Instance) -> None:
        #: By machine, family before and family after: the last such rule's place and time.
        self._rules: dict[tuple[str | None, ...], tuple[int, Time]] = defaultdict(lambda: (-1, 0))
        for place, rule in enumerate(shop.changeovers):
            machines: Sequence[str | None] = rule.machines or ()
            for machine in machines or [None]:
                self._rules[machine, rule.before, rule.after] = place, rule.time

    def between(self, machine: str, before: str | None, after: str | None) -> Time:
        if before is None or after is None:
            return 0
        pairs: list[tuple[str | None, str | None]] = [(before, after)]
        if before != after:
            pairs += [(before, None), (None, after), (None, None)]
        return max(self._rules[(m, *pair)] for m in (machine, None) for pair in pairs)[1]


def _joined(spans: list[Span]) -> list[Span]:
    joined: list[Span] = []
    for opens, closes in sorted(span for span in spans if span[0] < span[1]):
        if joined and opens <= joined[-1][1]:
            joined[-1] = joined[-1][0], max(joined[-1][1], closes)
        else:
            joined.append((opens, closes))
    return joined


def _touching(spans: list[Span], first: int, last: int) -> list[Span]:
    low = bisect_right(spans, first, key=lambda span: span[1])
    return spans[low : bisect_left(spans, last, key=lambda span: span[0])]
