"""Give a shop dates, or move its start."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import datetime
from typing import Any, TypeVar

from ihs.model.clock import Clock
from ihs.model.errors import InputError
from ihs.model.instance import Instance, Job
from ihs.model.rules import Period, Pin
from ihs.model.times import Time, rounded

_Period = TypeVar("_Period", bound=Period)
_PIN_MOMENTS = ("start", "end", "untrimmed_start", "untrimmed_end")


def with_start(shop: Instance, start: datetime, unit: str) -> Instance:
    """All dates stay on the calendar. A shop that has none counts its times from the start.

    `unit` is for a shop whose times have none yet.
    """
    clock = Clock(start, shop.clock.unit if shop.clock else unit)
    if shop.dated_clock is None:
        return replace(shop, clock=clock)
    by = clock.time_of(shop.dated_clock.date_of(0))
    return replace(
        shop,
        clock=clock,
        jobs=[_job(job, by) for job in shop.jobs],
        downtime=_periods(shop.downtime, by),
        overtime=_periods(shop.overtime, by),
        pins=[_pin(shop, pin, by) for pin in shop.pins],
        now=_moved(shop.now, by) if shop.now else 0,
        history=shop.history.shifted(by),
    )


def overdue_at(shop: Instance, start: datetime) -> list[str]:
    """The jobs that are due before a new start, and so are due at that start."""
    if shop.dated_clock is None:
        return []
    time = shop.dated_clock.time_of(start)
    return [job.name for job in shop.jobs if job.due is not None and job.due < time]


def _moved(time: Time, by: Time) -> Time:
    return max(0, rounded(time + by))


def _job(job: Job, by: Time) -> Job:
    """A release at 0 is no release, so such a job can use an earlier start."""
    release = _moved(job.release, by) if job.release else 0
    return replace(job, release=release, due=None if job.due is None else _moved(job.due, by))


def _periods(periods: Sequence[_Period], by: Time) -> list[_Period]:
    return [
        replace(period, start=_moved(period.start, by), end=_moved(period.end, by))
        for period in periods
        if _moved(period.end, by) > 0
    ]


def _pin(shop: Instance, pin: Pin, by: Time) -> Pin:
    moments = {name: time for name in _PIN_MOMENTS if (time := getattr(pin, name)) is not None}
    if moments and rounded((first := min(moments.values())) + by) < 0:
        begins = "began" if first < shop.now else "is pinned to start"
        raise InputError(
            f"the plan cannot start after {shop.when(first)}, when "
            f"{shop.label(pin.job, pin.operation)} {begins}. To go on from a later time, bring "
            "the plan up to date on the What if page."
        )
    moved: dict[str, Any] = {name: _moved(time, by) for name, time in moments.items()}
    return replace(pin, **moved)
