"""Refuse pins that no schedule could keep."""

from collections import defaultdict
from collections.abc import Mapping
from itertools import pairwise
from typing import TYPE_CHECKING

from ihs.model.errors import InputError, quoted
from ihs.model.jobs import Job, OperationKey
from ihs.model.rules import Pin, has_begun
from ihs.model.times import Time, rounded

if TYPE_CHECKING:
    from ihs.model.instance import Instance


class PinClash(InputError):
    """Pins that no schedule could keep. Without any one of them, this clash is gone."""

    def __init__(self, message: str, *pins: Pin) -> None:
        super().__init__(message)
        self.keys = [(pin.job, pin.operation) for pin in pins]


def check_pins(shop: "Instance") -> None:
    pins: dict[OperationKey, Pin] = {}
    for pin in shop.pins:
        if pin.machine not in shop.operation(pin.job, pin.operation):
            raise InputError(
                f"{_name(shop, pin)} is pinned to {quoted(pin.machine)}, which cannot do it."
            )
        if pins.setdefault((pin.job, pin.operation), pin) is not pin:
            raise InputError(f"{_name(shop, pin)} is pinned twice, and the pins clash.")
        _check_working_time(shop, pin)
    for job in dict.fromkeys(pin.job for pin in shop.pins if pin.start is not None):
        _check_job_order(shop, shop.job(job), pins)
    if pins:
        _check_machines(shop)


def pinned_end(shop: "Instance", pin: Pin) -> Time:
    """When an operation that is pinned to a start ends."""
    if pin.end is not None:
        return pin.end
    time = shop.operation(pin.job, pin.operation)[pin.machine]
    return shop.end_of(pin.machine, pin.start or 0, time)


def is_fact(shop: "Instance", pin: Pin | None) -> bool:
    """Reported work that began before now. No release, wait or downtime is held against it."""
    return pin is not None and pin.end is not None and has_begun(pin.start or 0, pin.end, shop.now)


def _name(shop: "Instance", pin: Pin) -> str:
    return shop.label(pin.job, pin.operation)


def _check_working_time(shop: "Instance", pin: Pin) -> None:
    if pin.start is None or pin.end is not None or not shop.working_time.has_shifts(pin.machine):
        return
    opens = shop.working_time.next_moment(pin.machine, pin.start)
    if opens > pin.start and shop.operation(pin.job, pin.operation)[pin.machine]:
        raise InputError(
            f"{_name(shop, pin)} is pinned to start at {shop.when(pin.start)}, outside the "
            f"working time of {quoted(pin.machine)}. It next works at {shop.when(opens)}."
        )


def _check_job_order(shop: "Instance", job: Job, pins: Mapping[OperationKey, Pin]) -> None:
    end: Time = 0
    ready = job.release
    for number, operation in enumerate(job.operations, 1):
        pin = pins.get((job.name, number))
        ready = end if is_fact(shop, pin) else ready
        if pin is None or pin.start is None:
            machines = [pin.machine] if pin else operation
            end = min(shop.end_of(m, max(ready, shop.now), operation[m]) for m in machines)
        elif pin.start >= ready:
            end = pinned_end(shop, pin)
        else:
            claim = "pinned" if pin.end is None else "reported"
            remedy = f" Report operation {number - 1} too." if pin.end and number > 1 else ""
            raise PinClash(
                f"{_name(shop, pin)} is {claim} to start at {shop.when(pin.start)}, which clashes "
                f"with the job's order: it cannot be ready before {shop.when(ready)}."
                + remedy
                * ((before := pins.get((job.name, number - 1))) is None or not before.end),
                pin,
            )
        ready = rounded(end + operation.wait)


def _check_machines(shop: "Instance") -> None:
    spans: dict[str, list[tuple[Time, Time, Pin]]] = defaultdict(list)
    for pin in shop.pins:
        if pin.start is not None and (end := pinned_end(shop, pin)) > pin.start:
            spans[pin.machine].append((pin.start, end, pin))
    stops = defaultdict(list)
    for period in shop.downtime:
        stops[period.machine].append((period.start, period.end))
    for machine, own in spans.items():
        own.sort(key=lambda span: span[:2])
        for (_, free, first), (start, _, second) in pairwise(own):
            _check_neighbours(shop, first, second, free, start)
        ahead = sorted(stops[machine], reverse=True)
        for start, end, pin in (span for span in own if not is_fact(shop, span[2])):
            while ahead and start < end and ahead[-1][1] <= start:
                ahead.pop()
            if ahead and max(start, ahead[-1][0]) < end:
                raise PinClash(
                    f"the {_kind(pin)} of {_name(shop, pin)} clashes with downtime "
                    f"on {quoted(machine)} at {shop.when(max(start, ahead[-1][0]))}.",
                    pin,
                )


def _kind(pin: Pin) -> str:
    return "pin" if pin.end is None else "progress"


def _check_neighbours(shop: "Instance", first: Pin, second: Pin, free: Time, start: Time) -> None:
    machine = first.machine
    operations = (shop.operation(pin.job, pin.operation) for pin in (first, second))
    needed = shop.changeover_times.between(machine, *operations) if start >= shop.now else 0
    if start < free:
        cause = "they overlap"
    elif needed and shop.working_time.between(machine, free, start) < needed:
        cause = f"the changeover between them takes {shop.how_long(needed, is_work=True)}"
    else:
        return
    raise PinClash(
        f"the {_kind(second)} of {_name(shop, second)} clashes with the {_kind(first)} of "
        f"{_name(shop, first)} on {quoted(machine)} at {shop.when(start)}: {cause}.",
        second,
        first,
    )
