"""How far a shop's plans can reach, and the limits on that."""

from typing import TYPE_CHECKING

from ihs.model.errors import InputError, quoted
from ihs.model.limits import MAX_HORIZON, MAX_YEARS, LimitError
from ihs.model.pins import pinned_end
from ihs.model.times import TICKS, Time, to_ticks

if TYPE_CHECKING:
    from ihs.model.instance import Instance

_LIMIT = f"more than {MAX_YEARS:,} years after the clock's start, the limit"


def check_dates(shop: "Instance") -> None:
    """Refuse moments that are too far off for the clock."""
    if shop.clock is None or shop.clock.start is None:
        return
    moments: list[tuple[Time, str, object]] = [(shop.now, "'now' of", shop.name)]
    for job in shop.jobs:
        moments.append((job.release, "The release of job", job.name))
        moments.append((job.due or 0, "The due date of job", job.name))
    moments += [(period.end, "Downtime of", period.machine) for period in shop.downtime]
    moments += [(period.end, "Overtime of", period.machine) for period in shop.overtime]
    moments += [(pin.end or pin.start or 0, "A pin of job", pin.job) for pin in shop.pins]
    moments += [
        ((day - shop.clock.start.date()).days * 86_400 / shop.clock.seconds, "The holiday", day)
        for day in shop.holidays
    ]
    time, what, name = max(moments, key=lambda moment: moment[0])
    if time > shop.clock.latest:
        raise LimitError(f"{what} {quoted(name)} lies {_LIMIT}.")


def horizon_of(shop: "Instance") -> int:
    """The ticks by which all is done, if the operations run one by one, each at its slowest."""
    hours, is_dated = shop.working_time, shop.clock is not None and shop.clock.start is not None
    most = to_ticks(shop.clock.latest) if shop.clock and is_dated else 2 * MAX_HORIZON * TICKS
    changeover = {m: int(table.max()) for m, table in shop.changeover_times.tables.items()}
    total = 0
    for job, number, operation in shop.operations():
        spans = [hours.longest(m, to_ticks(t) + changeover.get(m, 0)) for m, t in operation.items()]
        if is_dated and min(spans) > most:
            raise InputError(
                f"{shop.label(job.name, number)} can never fit: in its machines' working time it "
                f"would end {_LIMIT}."
            )
        total += max(spans) + to_ticks(operation.wait)
    if total <= most:
        moments = [shop.now, *(job.release for job in shop.jobs), *(d.end for d in shop.downtime)]
        moments += [pinned_end(shop, pin) for pin in shop.pins if pin.start is not None]
        total += max(hours.regular_from, to_ticks(max(moments)))
    if total > most and is_dated:
        raise LimitError(f"The shop's work, one operation after another, could end {_LIMIT}.")
    if total > most:
        raise LimitError(f"The times add up to over {MAX_HORIZON:,}: use a larger unit.")
    return total
