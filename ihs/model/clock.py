"""The clock on a shop's wall, and how a time is shown to a person."""

from contextlib import suppress
from dataclasses import dataclass
from datetime import date, datetime, timedelta

from ihs.model.errors import InputError, listed, quoted
from ihs.model.limits import MAX_YEARS
from ihs.model.times import Time, rounded

DAY = 86_400
UNIT_SECONDS = {"second": 1, "minute": 60, "hour": 3_600, "day": DAY}
UNIT_MARKS = {"second": "s", "minute": "min", "hour": "h", "day": "days"}
#: In English whatever the locale, like the rest of the product.
DAYS = ("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun")
MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")

_YEARS = range(1900, 3000)
DAYS_WITHOUT_YEAR = 300


@dataclass(frozen=True, init=False)
class Clock:
    """What time 0 is, and the unit of all times. It knows no time zone or summer time."""

    start: datetime | None
    unit: str

    def __init__(self, start: datetime | date | str | None = None, unit: str = "minute") -> None:
        if not isinstance(unit, str) or unit not in UNIT_SECONDS:
            raise InputError(f"there is no unit {quoted(unit)}, only {listed(UNIT_SECONDS)}.")
        vars(self).update(start=None if start is None else _checked_start(start), unit=unit)

    @property
    def seconds(self) -> int:
        """The length of its unit."""
        return UNIT_SECONDS[self.unit]

    @property
    def latest(self) -> Time:
        """The last time that it can tell."""
        return MAX_YEARS * 365 * DAY // self.seconds

    def date_of(self, time: Time) -> datetime:
        """To the second, or to the minute where four decimals of the unit are coarser than that."""
        if self.start is None:
            raise InputError("the shop's clock has no start, so its times are no dates.")
        step = 60 if self.unit == "day" else 1
        return self.start + timedelta(seconds=round(time * self.seconds / step) * step)

    def time_of(self, moment: datetime) -> Time:
        return rounded((moment - self.date_of(0)).total_seconds() / self.seconds)


def _checked_start(given: datetime | date | str) -> datetime:
    start = None
    with suppress(ValueError, TypeError):
        start = datetime.fromisoformat(given.isoformat() if isinstance(given, date) else given)
    if start is None:
        raise InputError(f"the start {quoted(given)} is no date and time like 2027-01-04T06:00.")
    if start.tzinfo is not None:
        raise InputError(f"the start {quoted(given)} has a time zone. Give the time on the wall.")
    if start.year not in _YEARS:
        raise InputError(f"the start must lie in the years {_YEARS[0]} to {_YEARS[-1]}.")
    return start.replace(microsecond=0)


def from_hours(clock: Clock | None, hours: float) -> Time:
    """In the clock's unit. With no clock, an hour is one unit of time."""
    return rounded(hours * UNIT_SECONDS["hour"] / clock.seconds if clock else hours)


def to_hours(clock: Clock | None, time: Time) -> float:
    return time * clock.seconds / UNIT_SECONDS["hour"] if clock else time


def iso(moment: datetime) -> str:
    return moment.isoformat(timespec="seconds" if moment.second else "minutes")


def day_text(day: date, with_year: bool = False) -> str:
    return f"{DAYS[day.weekday()]} {day.day} {MONTHS[day.month - 1]}" + f" {day.year}" * with_year


def when(clock: Clock | None, time: Time) -> str:
    """A moment: "Tue 5 Jan 08:10", or "430 min" with no start, or "430" with no clock."""
    if clock is None:
        return str(time)
    if clock.start is None or not 0 <= time <= clock.latest:
        return f"{time} {'day' if (clock.unit, time) == ('day', 1) else UNIT_MARKS[clock.unit]}"
    moment = clock.date_of(time)
    day = day_text(moment, (moment - clock.start).days > DAYS_WITHOUT_YEAR)
    return f"{day} {moment:%H:%M}" + f":{moment:%S}" * (clock.unit == "second")


def how_long(clock: Clock | None, time: Time, is_work: bool = False) -> str:
    """A length of time in its two largest units: "1 day 3 h". A day of work is no 24 h."""
    if clock is None:
        return str(time)
    seconds = round(abs(time) * clock.seconds)
    if seconds == 0 or (clock.unit == "second" and seconds < 60):
        return f"{time} {UNIT_MARKS[clock.unit]}"
    units = list(UNIT_SECONDS)[: 3 if is_work and clock.unit != "day" else 4]
    place = max(index for index, unit in enumerate(units) if UNIT_SECONDS[unit] <= seconds)
    large, small = units[place], units[max(0, place - 1)]
    counts = divmod(
        round(seconds / UNIT_SECONDS[small]), UNIT_SECONDS[large] // UNIT_SECONDS[small]
    )
    words = [
        f"{count:,} {'day' if (unit, count) == ('day', 1) else UNIT_MARKS[unit]}"
        for count, unit in zip(counts, (large, small), strict=True)
        if count
    ]
    return "−" * (time < 0) + " ".join(words)


def due_text(clock: Clock | None, time: Time) -> str:
    """Like `when`, but midnight is told as the end of the day before: "Tue 5 Jan 24:00"."""
    if clock and clock.start and 0 < time <= clock.latest:
        moment = clock.date_of(time)
        if moment.time() == datetime.min.time():
            with_year = (moment - clock.start).days > DAYS_WITHOUT_YEAR
            return f"{day_text(moment - timedelta(days=1), with_year)} 24:00"
    return when(clock, time)
