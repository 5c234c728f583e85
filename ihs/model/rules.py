"""The rules that a shop may lay on its machines and operations."""

import re
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import date, datetime
from typing import TypeVar

from ihs.model.clock import DAY, DAYS
from ihs.model.errors import InputError, listed, quoted
from ihs.model.limits import MAX_HORIZON
from ihs.model.names import check_name
from ihs.model.times import Time, exact_time

_LONG_DAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
_TIME_OF_DAY = re.compile(r"([01]?[0-9]|2[0-3]):([0-5][0-9])(?::([0-5][0-9]))?")


@dataclass(frozen=True)
class Period:
    machine: str
    start: Time
    end: Time

    def __post_init__(self) -> None:
        object.__setattr__(self, "start", exact_time(self.start, "the start"))
        object.__setattr__(self, "end", exact_time(self.end, "the end"))
        if self.end <= self.start:
            raise InputError(f"the period ends at {self.end}, not after its start, {self.start}.")


class Downtime(Period):
    """A period in which a machine does no work, and across which no operation runs."""


class Overtime(Period):
    """A period in which a machine works besides its shifts."""


@dataclass(frozen=True)
class Pin:
    """An operation that must run on one machine and, if `start` is given, at one time."""

    job: str
    operation: int
    machine: str
    start: Time | None = None
    #: For work under way whose machine has since changed its pace: the time to do it again there.
    redo_time: Time | None = None
    #: For reported work: when it ended or will end, whatever its time and the shifts say.
    end: Time | None = None
    #: Which times of reported work nobody gave. An end after the shop's now is always an estimate.
    start_is_estimated: bool = False
    end_is_estimated: bool = False
    #: The times of reported work as they were given, where a clash with other work has cut them.
    untrimmed_start: Time | None = None
    untrimmed_end: Time | None = None

    def __post_init__(self) -> None:
        if self.redo_time is not None:
            object.__setattr__(self, "redo_time", exact_time(self.redo_time, "the time to redo it"))
        for name in ("start", "end", "untrimmed_start", "untrimmed_end"):
            if (time := getattr(self, name)) is not None:
                what = f"the {name.replace('_', ' ')}"
                object.__setattr__(self, name, exact_time(time, what, MAX_HORIZON))
        if self.end is not None and (self.start is None or self.end < self.start):
            raise InputError("the work needs a start that is no later than its end.")
        if self.end is None and self.given.keys() & PIN_ESTIMATES:
            raise InputError("only work with an end has estimated or untrimmed times.")

    @property
    def given(self) -> dict[str, object]:
        """Its fields without those that are not set. Digests and files hold just these."""
        return {
            name: value
            for name, value in vars(self).items()
            if name == "start" or (value is not None and value is not False)
        }

    def __repr__(self) -> str:
        return f"Pin({', '.join(f'{name}={value!r}' for name, value in self.given.items())})"


def has_begun(start: Time, end: Time, now: Time) -> bool:
    """Whether reported work lies in the past. Trimming can leave work no length, right at now."""
    return start < now or 0 < end <= now


#: The fields of a pin that version 2 of the format does not have.
PIN_ESTIMATES = ("start_is_estimated", "end_is_estimated", "untrimmed_start", "untrimmed_end")


@dataclass(frozen=True)
class Shift:
    """Working hours, such as "08:00" to "16:00". An end at or before the start is on the next day.

    Without `days` it runs daily, and without `machines` it holds for all.
    """

    start: str
    end: str
    days: Sequence[str] | None = None
    machines: Sequence[str] | None = None

    def __post_init__(self) -> None:
        object.__setattr__(self, "start", _time_of_day(self.start, "from"))
        end = "00:00" if self.end in ("24:00", "24:00:00") else self.end
        object.__setattr__(self, "end", _time_of_day(end, "to"))
        if self.days is not None:
            days = {_day(name) for name in _some(self.days, "days")}
            object.__setattr__(self, "days", tuple(day for day in DAYS if day in days))
        object.__setattr__(self, "machines", _machines(self.machines))

    @property
    def seconds(self) -> tuple[int, int]:
        """Its start and its end, counted from the midnight before its start."""
        start, end = (
            sum(
                int(part) * size for part, size in zip(text.split(":"), (3600, 60, 1), strict=False)
            )
            for text in (self.start, self.end)
        )
        return start, end + DAY * (end <= start)


@dataclass(frozen=True)
class Changeover:
    """Working time between an operation of the family `before` and one of the family `after`.

    None matches any family or machine. Within one family only a rule that names both applies.
    """

    time: Time
    before: str | None = None
    after: str | None = None
    machines: Sequence[str] | None = None

    def __post_init__(self) -> None:
        object.__setattr__(self, "time", exact_time(self.time))
        for family in (self.before, self.after):
            if family is not None:
                check_name(family, "family")
        object.__setattr__(self, "machines", _machines(self.machines))


def holiday(given: date | str) -> date:
    if isinstance(given, date):
        return given.date() if isinstance(given, datetime) else given
    with suppress(ValueError, TypeError):
        return date.fromisoformat(given)
    raise InputError(f"'holidays': {quoted(given)} is no date like 2027-01-06.")


def _time_of_day(text: str, key: str) -> str:
    match = _TIME_OF_DAY.fullmatch(text) if isinstance(text, str) else None
    if match is None:
        raise InputError(f"'{key}' is {quoted(text)}, which is no time of day like 08:00.")
    return f"{int(match[1]):02}:{match[2]}" + (f":{match[3]}" if int(match[3] or 0) else "")


def _day(name: str) -> str:
    for short, long in zip(DAYS, _LONG_DAYS, strict=True):
        if name.lower() in (long, long[:3]):
            return short
    raise InputError(f"'days': there is no day {quoted(name)}, only {listed(DAYS)}.")


def _some(given: Iterable[str], key: str) -> tuple[str, ...]:
    names = tuple(given) if isinstance(given, list | tuple | set | frozenset) else None
    if names is None or not all(isinstance(name, str) for name in names):
        raise InputError(f"'{key}' must be a list of names, not {quoted(given)}.")
    if not names:
        raise InputError(f"'{key}' is empty, so the rule would never hold. Leave it out for all.")
    return tuple(dict.fromkeys(names))


def _machines(given: Sequence[str] | None) -> tuple[str, ...] | None:
    return None if given is None else _some(given, "machines")


_Rule = TypeVar("_Rule", Shift, Changeover)


def with_machine_renamed(rules: Iterable[_Rule], names: Mapping[str, Sequence[str]]) -> list[_Rule]:
    """Give each of some machines new names, or none. A rule that is left with no machine goes."""
    kept = []
    for rule in rules:
        if names.keys().isdisjoint(rule.machines or ()):
            kept.append(rule)
        elif machines := [new for old in rule.machines or () for new in names.get(old, [old])]:
            kept.append(replace(rule, machines=machines))
    return kept
