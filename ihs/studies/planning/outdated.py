"""Scenarios that outlive the shop for which they were answered, and how they are asked again."""

from dataclasses import replace
from typing import Any, NamedTuple

from ihs.model import scenario as kinds
from ihs.model.clock import Clock, when
from ihs.model.errors import InputError
from ihs.model.instance import Instance
from ihs.model.scenario import Change, Scenario
from ihs.model.times import Time
from ihs.studies.outcome import WhatIf


class Outdated(NamedTuple):
    """A scenario without its plan, which belonged to another version of the shop."""

    scenario: Scenario
    #: The headline of the answer that it had.
    finding: str
    #: What its times count from, and their unit.
    clock: Clock | None = None

    @classmethod
    def of(cls, answer: WhatIf) -> "Outdated":
        return cls(answer.scenario, answer.headline(), answer.instance.clock)

    def for_shop(self, shop: Instance) -> Scenario:
        """The scenario on the shop's clock. A `now` that the shop has passed is dropped."""
        scenario = on_clock(self.scenario, self.clock, shop.clock)
        if scenario.now is None or scenario.now >= shop.now:
            return scenario
        is_named_by_changes = scenario.name == scenario.told(shop)
        scenario = replace(scenario, now=None)
        return replace(scenario, name=scenario.told(shop)) if is_named_by_changes else scenario


def on_clock(scenario: Scenario, old: Clock | None, new: Clock | None) -> Scenario:
    """The scenario with the same dates, after the plan's start has moved."""
    if old is None or new is None or old == new:
        return scenario
    if old.unit != new.unit:
        raise InputError(f"Its times are in {old.unit}s, and the shop's are now in {new.unit}s.")
    if old.start is None or new.start is None:
        return scenario
    now = None if scenario.now is None else _moved(scenario.now, old, new)
    changes = [_change_on_clock(change, old, new) for change in scenario.changes]
    return replace(scenario, now=now or None, changes=changes)


def _moved(time: Time, old: Clock, new: Clock) -> Time:
    """A moment before the new start becomes that start."""
    return max(0, new.time_of(old.date_of(min(time, old.latest))))


def _change_on_clock(change: Change, old: Clock, new: Clock) -> Change:
    def moved(part: Any, *names: str) -> Any:
        times = {name: getattr(part, name, None) for name in names}
        return replace(part, **{n: _moved(t, old, new) for n, t in times.items() if t is not None})

    if isinstance(change, kinds.AddJob):
        return replace(change, job=moved(change.job, "release", "due"))
    has_moment = isinstance(change, kinds.ReleaseJob | kinds.SetDue)
    own: Change = moved(change, *(["time"] if has_moment else ["start", "end"]))
    if (end := getattr(change, "end", None)) and _moved(end, old, new) == 0:
        raise InputError(
            f"One of its changes ends on {when(old, end)}, before the plan starts, {when(new, 0)}."
        )
    return own
