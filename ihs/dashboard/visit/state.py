"""One immutable state of a visit: a shop with its runs, the plan in view and its scenarios."""

from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import partial, reduce
from secrets import token_hex
from typing import Any, TypeVar

from ihs.dashboard.visit.upload import Upload
from ihs.formats.sources import Source
from ihs.model.errors import InputError
from ihs.model.instance import Instance, free_name
from ihs.model.result import Result
from ihs.model.scenario import Change, Scenario
from ihs.studies.planning.outdated import Outdated, on_clock
from ihs.studies.planning.promise import asked_changes
from ihs.studies.project import MOST_ANSWERS, MOST_OUTDATED, MOST_RUNS, SolvedRun
from ihs.studies.what_if import WhatIf

new_id = partial(token_hex, 8)
_Item = TypeVar("_Item")


@dataclass(frozen=True, eq=False)
class State:
    """Its runs and answers are all of its own shop, so a changed shop never shows an old plan."""

    source: Source
    runs: tuple[SolvedRun, ...] = ()
    #: The run on the Schedule page, which is also the baseline of what-ifs.
    shown: SolvedRun | None = None
    #: Of the scenario that is being built.
    changes: tuple[Change, ...] = ()
    #: The one in view comes last. No two scenarios here and in `outdated` have the same name.
    answers: tuple[WhatIf, ...] = ()
    outdated: tuple[Outdated, ...] = ()
    #: The scenarios that were adopted in the family up to here.
    adopted: tuple[Scenario, ...] = ()
    #: The files that the shop was read from.
    upload: Upload | None = None
    #: Those of the shop that this one was made from. Next week's orders need their routings.
    earlier_upload: Upload | None = None
    #: What the step to this state did, and the plan that it left in view.
    account: tuple[str, Result | None] | None = None
    #: The settings before the step, if it changed them.
    settings_before: Mapping[str, Any] | None = None

    #: Shared by a shop and all that were made from it.
    family: str = field(default_factory=new_id)
    #: Shared by the states of a family that have the very same shop. Each version is saved.
    version: str = field(default_factory=new_id)
    #: Shared by the states in which the same scenario is being built.
    draft: str = field(default_factory=new_id)
    #: Of this state's place in the history alone.
    step: str = field(default_factory=new_id)

    @property
    def instance(self) -> Instance:
        return self.source.reading.instance

    @property
    def scenarios(self) -> list[Scenario]:
        return [each.scenario for each in self.outdated] + [a.scenario for a in self.answers]

    @property
    def is_blank(self) -> bool:
        return not (self.runs or self.changes or self.scenarios)

    def is_baseline_of(self, answer: WhatIf) -> bool:
        """Whether one of its answers started from the plan in view. Only then is it adopted."""
        return self.shown is not None and self.shown.result.schedule == answer.baseline

    def with_run(self, run: SolvedRun, is_shown: bool = True) -> "State":
        """The run takes the place of one with its number."""
        shown = self.shown
        if is_shown or shown is None or shown.number == run.number:
            shown = run
        runs = [*(old for old in self.runs if old.number != run.number), run]
        if len(runs) > MOST_RUNS:
            del runs[1 if runs[0] is shown else 0]
        return replace(self, runs=tuple(runs), shown=shown)

    def without_scenario(self, name: str) -> "State":
        return replace(
            self,
            answers=tuple(each for each in self.answers if each.scenario.name != name),
            outdated=tuple(each for each in self.outdated if each.scenario.name != name),
        )

    def after_adopting(self, adopted: Scenario) -> "State":
        """Its changes leave the draft, and no scenario stays that asks only for some of them."""

        def is_taken_in(own: Scenario) -> bool:
            changes = asked_changes(own) or own.changes
            return own == adopted or bool(changes and not _without(changes, adopted.changes))

        def on_own_clock(each: Outdated) -> Scenario:
            with suppress(InputError):
                return on_clock(each.scenario, each.clock, self.instance.clock)
            return each.scenario

        return replace(
            self,
            answers=tuple(each for each in self.answers if not is_taken_in(each.scenario)),
            outdated=tuple(each for each in self.outdated if not is_taken_in(on_own_clock(each))),
            changes=_without(self.changes, adopted.changes),
            adopted=(*self.adopted, adopted),
            draft=new_id(),
        )

    def after_adoptions_of(self, later: "State") -> "State":
        """What the family has adopted since this state is no longer pending in it."""
        return reduce(State.after_adopting, _without(later.adopted, self.adopted), self)

    def with_answer(self, answer: WhatIf) -> "State":
        """The answer is in view. Beyond the limit, the oldest keeps its scenario but no plan."""
        state = self.without_scenario(answer.scenario.name)
        answers = (*state.answers, answer)
        state = replace(state, answers=answers[-MOST_ANSWERS:])
        return state.with_outdated(*map(Outdated.of, answers[:-MOST_ANSWERS]))

    def with_outdated(self, *scenarios: Outdated) -> "State":
        """Those that it has are passed over, and one whose name is taken gets another."""
        state = self
        for each in scenarios:
            names = {own.name for own in state.scenarios}
            if any(_is_copy(own, each.scenario) for own in state.scenarios):
                continue
            if each.scenario.name in names:
                name = free_name(each.scenario.name, names)
                each = each._replace(scenario=replace(each.scenario, name=name))
            state = replace(state, outdated=(*state.outdated, each)[-MOST_OUTDATED:])
        return state

    def with_scenarios_of(self, other: "State") -> "State":
        """Those of the other that it lacks are added, as out of date."""
        return self.with_outdated(*other.outdated, *map(Outdated.of, other.answers))

    def restated(self, source: Source) -> "State":
        """For the same shop read anew, which may have another name or leave out other things."""
        shop = source.reading.instance
        answers = self.answers
        if (shop.name, shop.left_out) != (self.instance.name, self.instance.left_out):
            answers = tuple(
                replace(own, instance=replace(own.instance, name=shop.name, left_out=shop.left_out))
                for own in answers
            )
        return replace(self, source=source, answers=answers)

    def for_shop(self, source: Source) -> "State":
        """The next version of the family: no plan yet, and all scenarios out of date."""
        draft = Scenario(changes=self.changes)
        with suppress(InputError):  # the page lists the changes as they now read
            draft = on_clock(draft, self.instance.clock, source.reading.instance.clock)
        state = State(
            source,
            changes=tuple(draft.changes),
            adopted=self.adopted,
            earlier_upload=self.upload or self.earlier_upload,
            family=self.family,
            draft=self.draft,
        )
        return state.with_scenarios_of(self)


def _without(items: Iterable[_Item], taken: Iterable[_Item]) -> tuple[_Item, ...]:
    rest = list(items)
    for item in taken:
        if item in rest:
            rest.remove(item)
    return tuple(rest)


def _is_copy(own: Scenario, other: Scenario) -> bool:
    """Whether they are the same, but for the number that `free_name` may have added."""
    is_named_alike = own.name == other.name or own.name.startswith(f"{other.name} (")
    return is_named_alike and replace(own, name=other.name) == other
