"""Working time as arithmetic: the work that is possible by a moment, and the way back.

A calendar lists its periods up to the last holiday or overtime, and one more week, onto which all
later weeks are folded. A table of buckets leads from a moment straight to its period. So neither
the cost of a question nor the memory grows with the length of the plan.
"""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from ihs.jit import jitable
from ihs.model.vectors import Ints, Records, ints, records, zeros


class Hours(NamedTuple):
    """When a machine works. The periods are sorted and apart, and run two regular weeks on."""

    opens: Ints
    closes: Ints
    regular_from: int  # from here on, all weeks are alike


class Calendars(NamedTuple):
    week: int
    machines: Records  # `buckets` is 0 for one that never closes
    periods: Records
    buckets: Records  # the first period that a stretch of time, or of work, can lie in


_MACHINE = ("buckets", "first", "time_shift", "work_shift", "fold_time", "fold_work", "week_work")


def calendars_of(hours: Sequence[Hours | None], week: int, unit: int = 1) -> Calendars:
    """Machines that share their Hours share their rows. `unit` must divide every time."""
    machines, week = records(len(hours), *_MACHINE), week // unit
    periods, buckets = [records(0, "opens", "closes", "done")], [records(0, "time", "work")]
    first_with: dict[int, int] = {}
    period_count = bucket_count = 0
    for machine, own in enumerate(hours):
        if own is None:
            continue
        if (twin := first_with.setdefault(id(own), machine)) != machine:
            machines[machine] = machines[twin]
            continue
        rows = records(len(own.opens), "opens", "closes", "done")
        rows["opens"], rows["closes"] = own.opens // unit, own.closes // unit
        lengths = rows["closes"] - rows["opens"]
        rows["done"] = np.cumsum(lengths) - lengths
        fold_time = own.regular_from // unit + week
        week_before, fold_work = (
            int(np.clip(time - rows["opens"], 0, lengths).sum())
            for time in (fold_time - week, fold_time)
        )
        table = records(2 * len(rows), "time", "work")
        shifts = [(reach // len(table)).bit_length() for reach in (fold_time, fold_work)]
        for key, shift, ends in zip(
            ("time", "work"), shifts, (rows["closes"], rows["done"] + lengths), strict=True
        ):
            begins = np.arange(len(table), dtype=np.int64) << shift
            table[key] = period_count + np.searchsorted(ends, begins, side="right")
        week_work = fold_work - week_before
        machines[machine] = (len(table), bucket_count, *shifts, fold_time, fold_work, week_work)
        periods.append(rows)
        buckets.append(table)
        period_count, bucket_count = period_count + len(rows), bucket_count + len(table)
    return Calendars(week, machines, np.concatenate(periods), np.concatenate(buckets))


@jitable
def worked(calendars: Calendars, machine: int, time: int) -> int:
    """How much a machine can have worked by a time from 0."""
    own, periods = calendars.machines[machine], calendars.periods
    if own["buckets"] == 0:
        return time
    weeks = 0
    if time >= own["fold_time"]:
        weeks = (time - own["fold_time"]) // calendars.week + 1
        time -= weeks * calendars.week
    period = calendars.buckets[own["first"] + (time >> own["time_shift"])]["time"]
    while periods[period]["closes"] <= time:
        period += 1
    work: int = periods[period]["done"] + max(0, time - periods[period]["opens"])
    return work + weeks * int(own["week_work"])


@jitable
def start_after(calendars: Calendars, machine: int, work: int) -> int:
    """When a machine that has worked this much goes on."""
    own, periods = calendars.machines[machine], calendars.periods
    if own["buckets"] == 0:
        return work
    weeks = 0
    if work >= own["fold_work"]:
        weeks = (work - own["fold_work"]) // own["week_work"] + 1
        work -= weeks * own["week_work"]
    period = calendars.buckets[own["first"] + (work >> own["work_shift"])]["work"]
    while periods[period]["done"] + periods[period]["closes"] - periods[period]["opens"] <= work:
        period += 1
    time: int = periods[period]["opens"] + work - periods[period]["done"]
    return time + weeks * calendars.week


@jitable
def end_after(calendars: Calendars, machine: int, work: int) -> int:
    """When a machine has worked this much, which must be more than nothing."""
    return start_after(calendars, machine, work - 1) + 1


def work_by(calendars: Calendars, machine: Ints, times: Ints) -> Ints:
    """`worked` for many machines and times at once. It needs no compiling."""
    times = ints(times)
    if len(calendars.periods) == 0:
        return times
    times, periods = np.maximum(times, 0), calendars.periods
    rests, own = _with_shifts(calendars, machine, times)
    weeks = np.maximum(0, (times[rests] - own["fold_time"]) // calendars.week + 1)
    time = times[rests] - weeks * calendars.week
    period = calendars.buckets["time"][own["first"] + (time >> own["time_shift"])]
    while (is_over := periods["closes"][period] <= time).any():
        period += is_over
    work = periods["done"][period] + np.maximum(0, time - periods["opens"][period])
    times[rests] = work + weeks * own["week_work"]
    return times


def time_for(calendars: Calendars, machine: Ints, work: Ints) -> Ints:
    """`end_after` for many at once. No work ends at once."""
    work, periods = ints(work), calendars.periods
    if len(periods) == 0:
        return work
    rests, own = _with_shifts(calendars, machine, work)
    weeks = np.maximum(0, (work[rests] - 1 - own["fold_work"]) // own["week_work"] + 1)
    last = work[rests] - 1 - weeks * own["week_work"]
    period = calendars.buckets["work"][own["first"] + (last >> own["work_shift"])]
    while True:
        time = periods["opens"][period] + last - periods["done"][period]
        if not (is_over := periods["closes"][period] <= time).any():
            work[rests] = time + 1 + weeks * calendars.week
            return work
        period += is_over


def _with_shifts(calendars: Calendars, machine: Ints, values: Ints) -> tuple[Any, Records]:
    """Which values are above 0 and on a machine with shifts, and those machines' rows."""
    if np.shape(machine) != values.shape:
        machine = np.broadcast_to(machine, values.shape)
    rests = (calendars.machines["buckets"][machine] > 0) & (values > 0)
    return rests, calendars.machines.take(machine[rests])


def ends_of(calendars: Calendars, machine: Ints, start: Ints, time: Ints) -> Ints:
    return time_for(calendars, machine, work_by(calendars, machine, start) + time)


def union(opens: Ints, closes: Ints) -> tuple[Ints, Ints]:
    """Sort periods, drop the empty ones, and join those that touch."""
    order = np.argsort(opens, kind="stable")
    order = order[opens[order] < closes[order]]
    if len(order) == 0:
        return zeros(0), zeros(0)
    opens, closes = opens[order], np.maximum.accumulate(closes[order])
    is_apart = opens[1:] > closes[:-1]
    return opens[np.append(True, is_apart)], closes[np.append(is_apart, True)]


def without(opens: Ints, closes: Ints, cut_from: Ints, cut_to: Ints) -> tuple[Ints, Ints]:
    """What is left of periods that are sorted and apart, when others are cut out of them."""
    if len(opens) == 0:
        return opens, closes
    gaps = union(
        np.concatenate([[-1], closes, cut_from]),
        np.concatenate([opens, [max(closes[-1], cut_to.max(initial=0)) + 1], cut_to]),
    )
    return gaps[1][:-1], gaps[0][1:]
