"""Apply a scenario to a shop and its baseline schedule, or say why that cannot be done.

With the same `now`, a scenario applied to another's answer leaves the same shop as one scenario
with both lists of changes. So the changed shop holds all that a later change could need.
"""

from collections.abc import Sequence
from typing import NamedTuple

from ihs.model.checker import check
from ihs.model.draft import Draft
from ihs.model.errors import InputError, at, quoted
from ihs.model.instance import Instance
from ihs.model.scenario import Scenario
from ihs.model.schedule import Schedule, Task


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
    draft = Draft(instance, baseline, scenario)
    places = [
        f"Change {number} ({change.kind}, {quoted(change.told(instance.clock))})"
        for number, change in enumerate(scenario.changes, 1)
    ]
    for place, change in zip(places, scenario.changes, strict=True):
        with at(place):
            draft.apply(change)
    try:
        return ChangedShop(draft.build(), draft.lost)
    except InputError as error:
        # Constraints may clash only for a while, so they are judged at the end. Blame the change
        # from which on they clash.
        draft, blamed = Draft(instance, baseline, scenario), places[:1] or ["The scenario"]
        for number, change in enumerate(scenario.changes[:-1]):
            draft.apply(change)
            if draft.is_valid():
                blamed = [places[number + 1]]
        raise InputError(f"{blamed[0]}: {error}") from None


def machines_with_lost_work(
    instance: Instance, baseline: Schedule, scenario: Scenario
) -> list[str]:
    """The changed shop's machines, and in their old places those that only lost an attempt."""
    draft = Draft(instance, baseline, scenario)
    for change in scenario.changes:
        draft.apply(change)
    gone = draft.gone - {task.machine for task in draft.lost}
    return [machine for machine in draft.machines if machine not in gone]
