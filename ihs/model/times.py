"""Exact times. Users see their own units; arithmetic is done in ticks of 0.0001."""

from numbers import Real
from typing import TypeAlias

from ihs.model.errors import InputError, quoted
from ihs.model.limits import MAX_TIME

#: A whole time is an int, any other a float with at most four decimals.
Time: TypeAlias = float

TICKS = 10_000


def to_ticks(time: Time) -> int:
    return round(time * TICKS)


def from_ticks(ticks: int) -> Time:
    return ticks // TICKS if ticks % TICKS == 0 else ticks / TICKS


def rounded(time: float) -> Time:
    """Round to four decimals, which also clears the noise that float arithmetic leaves."""
    return from_ticks(to_ticks(time))


def needs_rounding(time: float) -> bool:
    return abs(time - rounded(time)) > 1e-12 + 1e-14 * abs(time)


def check_range(value: object, what: str = "the time", most: int = MAX_TIME) -> float:
    """Return the value as a number, or say why it cannot be a time."""
    if isinstance(value, bool) or not isinstance(value, Real) or value != value:
        raise InputError(f"{what} {quoted(value)} is not a number.")
    if value < 0:
        raise InputError(f"{what} {quoted(value)} is negative.")
    if not value <= most:
        raise InputError(f"{what} {quoted(value)} is too large: the limit is {most:,}.")
    return float(value)


def exact_time(value: object, what: str = "the time", most: int = MAX_TIME) -> Time:
    """Return the value as a time, or say why it is none."""
    if type(value) is int and 0 <= value <= most:
        return value
    number = check_range(value, what, most)
    if needs_rounding(number):
        raise InputError(f"{what} {quoted(value)} has more than four decimals.")
    return rounded(number)


def scaled(time: Time, factor: float) -> Time:
    """What takes any time at all keeps at least the smallest."""
    return rounded(time * factor) or (0.0001 if time and factor else 0)
