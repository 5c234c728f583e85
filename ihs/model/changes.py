"""Apply a scenario to a shop and its baseline schedule, or say why that cannot be done.

With the same `now`, a scenario applied to another's answer leaves the same shop as one scenario
with both lists of changes. So the changed shop holds all that a later change could need.
"""

from collections.abc import Sequence
from textwrap import shorten
from typing import NamedTuple

from ihs.model.checker import check
from ihs.model.draft import Draft
from ihs.model.errors import InputError, at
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


def machines_with_lost_work(
    instance: Instance, baseline: Schedule, scenario: Scenario
) -> list[str]:
    """The changed shop's machines, and in their old places those that only lost an attempt."""
    draft = Draft(instance, baseline, scenario)
    for change in scenario.changes:
        draft.apply(change)
    gone = draft.gone - {task.machine for task in draft.lost}
    return [machine for machine in draft.machines if machine not in gone]
