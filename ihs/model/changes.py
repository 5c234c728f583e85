"""Apply a scenario to a shop and its baseline schedule, or say why that cannot be done.

With the same `now`, a scenario applied to another's answer leaves the same shop as one scenario
with both lists of changes. So the changed shop holds all that a later change could need.
"""

from collections.abc import Mapping, Sequence
from textwrap import shorten
from typing import NamedTuple

from ihs.model.checker import check
from ihs.model.draft import Draft
from ihs.model.errors import InputError, at, quoted
from ihs.model.instance import Instance, OperationKey, Pin, label
from ihs.model.reports import Report
from ihs.model.scenario import (
    MachineDown,
    NotStarted,
    RemoveMachine,
    ReportProgress,
    Scenario,
    Unpin,
)
from ihs.model.schedule import Schedule, Task

#: The changes to which a pin or a report can give way.
_REMARKABLE = MachineDown | RemoveMachine | ReportProgress | NotStarted | Unpin


class ChangedShop(NamedTuple):
    #: Work that had started is pinned in it, and `now` is set.
    instance: Instance
    #: Attempts that a breakdown cut off. Each is done again in full.
    lost: Sequence[Task]


def apply_scenario(instance: Instance, baseline: Schedule, scenario: Scenario) -> ChangedShop:
    if violations := check(instance, baseline):
        raise InputError(
            f"The baseline belongs to another shop, or is not feasible. {violations[0]}"
        )
    if scenario.now is not None and scenario.now < instance.now:
        raise InputError(
            f"'now' is {instance.when(scenario.now)}, but this shop's plan is fixed up to "
            f"{instance.when(instance.now)}."
        )
    places = [
        f"Change {number} ({shorten(change.told(instance), 200, placeholder='...')})"
        for number, change in enumerate(scenario.changes, 1)
    ]

    def after(count: int) -> Draft:
        draft = Draft(instance, baseline, scenario)
        for place, change in zip(places[:count], scenario.changes, strict=False):
            with at(place):
                draft.apply(change)
        return draft

    draft = after(len(places))
    try:
        return ChangedShop(draft.build(), draft.lost)
    except InputError as error:
        # Constraints may clash only for a while, so they are judged at the end. Blame the change
        # from which on they clash, which is sought from the end in growing strides.
        clashing, stride = len(places), 1
        while clashing > 1 and stride:
            count = max(clashing - stride, 1)
            clashing, stride = (
                (clashing, stride // 2) if after(count).is_valid() else (count, 2 * stride)
            )
        raise InputError(f"{places[clashing - 1] if places else 'The scenario'}: {error}") from None


def drafted(instance: Instance, baseline: Schedule, scenario: Scenario) -> Draft:
    """The shop with all changes applied. Unlike `apply_scenario`, this names no change at fault."""
    draft = Draft(instance, baseline, scenario)
    for change in scenario.changes:
        draft.apply(change)
    return draft


def remarks_on(
    instance: Instance,
    baseline: Schedule,
    scenario: Scenario,
    places: Mapping[OperationKey, str] | None = None,
) -> list[str]:
    """What gives way to a scenario's reports: pins, and each other. `places` has their rows."""
    if not any(isinstance(change, _REMARKABLE) for change in scenario.changes):
        return []
    draft = drafted(instance, baseline, scenario)
    shop, when = draft.build(), instance.when
    pins = {(pin.job, pin.operation): pin for pin in shop.pins}
    new = {(c.job, c.operation) for c in scenario.changes if isinstance(c, ReportProgress)}

    def named(key: OperationKey) -> str:
        given, place = Report.of(pins[key], shop.now), (places or {}).get(key)
        start = "" if given.start_is_estimated else f" from {when(given.start)}"
        end = "" if given.end_is_estimated else f" to {when(given.end)}"
        return f"{shop.label(*key)}{start}{end}" + (f" ({place})" if place else "")

    remarks = [
        f"Two reports clash: {named(trimmed)}, and {named(other)}. Both are kept, and the first "
        f"is trimmed to run from {when(pins[trimmed].start or 0)} "
        f"to {when(pins[trimmed].end or 0)}."
        for trimmed, other in draft.clashes
        if {trimmed, other} & new
    ]
    remarks += [
        f"The stoppage of {quoted(report.machine)} cuts off {label(*report.key)}, which was "
        f"reported to start at {when(report.start)}. It is done again in full."
        for report in draft.lost_reports
    ]
    return remarks + [lifting(instance, pin) for pin in draft.lifted]


def lifting(shop: Instance, pin: Pin) -> str:
    return (
        f"The pin of {label(pin.job, pin.operation)} to {quoted(pin.machine)} at "
        f"{shop.when(pin.start or 0)} is lifted, to make way for what has happened."
    )


def machines_with_lost_work(
    instance: Instance, baseline: Schedule, scenario: Scenario
) -> list[str]:
    """The changed shop's machines, and in their old places those that only lost an attempt."""
    draft = drafted(instance, baseline, scenario)
    gone = draft.gone - {task.machine for task in draft.lost}
    return [machine for machine in draft.machines if machine not in gone]
