"""What a visitor does with shops, plans and scenarios, as changes to the visit's history.

Opening a shop or a project, an edit, a change by hand and an adoption are steps, which Undo takes
back. Searches and replans are not: what they find is entered in every state that it belongs to.
"""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from typing import Any

from ihs.dashboard.visit.history import History
from ihs.dashboard.visit.state import State, new_id
from ihs.dashboard.visit.upload import Upload
from ihs.formats.choices import File
from ihs.formats.reading import Reading
from ihs.formats.sources import Source
from ihs.model.errors import InputError
from ihs.model.instance import Instance
from ihs.model.result import Result
from ihs.model.scenario import Change
from ihs.model.schedule import Schedule
from ihs.model.times import Time
from ihs.studies.bottleneck import Ranking
from ihs.studies.planning.mending import BY_HAND
from ihs.studies.planning.outdated import Outdated
from ihs.studies.planning.remedies import Remedies
from ihs.studies.project import Project, SolvedRun
from ihs.studies.what_if import WhatIf

_ADOPTED = "adopted from the scenario: "


@dataclass
class Scratch:
    """What goes with one version of a shop, and is neither undone nor saved."""

    #: The editor's tables with the changes that are not yet applied.
    edits: dict[str, Any] = field(default_factory=dict)
    #: By goal, with the plan and the moment that each started from.
    rankings: dict[str, tuple[Schedule, Time | None, Ranking]] = field(default_factory=dict)
    remedies: dict[str, Remedies] = field(default_factory=dict)  # by job


class ShopWork:
    def __init__(self, source: Source) -> None:
        self.history = History(State(source))
        self._scratch: dict[str, Scratch] = {}  # by version
        self._news: dict[str, list[File]] = {}  # by draft

    @property
    def state(self) -> State:
        return self.history.current

    @property
    def shown(self) -> SolvedRun | None:
        return self.state.shown

    @property
    def runs(self) -> list[SolvedRun]:
        return list(self.state.runs)

    @property
    def answers(self) -> list[WhatIf]:
        return list(self.state.answers)

    @property
    def changes(self) -> list[Change]:
        return list(self.state.changes)

    @property
    def upload(self) -> Upload | None:
        return self.state.upload

    @upload.setter
    def upload(self, upload: Upload | None) -> None:
        self.history.amend(lambda state: replace(state, upload=upload))

    @property
    def scratch(self) -> Scratch:
        return self._scratch.setdefault(self.state.version, Scratch())

    @property
    def edits(self) -> dict[str, Any]:
        return self.scratch.edits

    @property
    def news(self) -> list[File]:
        """Work lists or an export that wait to be taken in."""
        return self._news.setdefault(self.state.draft, [])

    @news.setter
    def news(self, files: list[File]) -> None:
        self._news[self.state.draft] = files

    def show(self, number: int) -> None:
        if run := next((run for run in self.state.runs if run.number == number), None):
            self.history.amend(lambda state: replace(state, shown=run))

    def set_changes(self, changes: Iterable[Change]) -> None:
        """The draft stays as it is through the Undo of a move or an edit."""
        now, draft = self.state, tuple(changes)

        def shares_draft(state: State) -> bool:
            return state.draft == now.draft and state.instance.clock == now.instance.clock

        self.history.amend_all(lambda s: replace(s, changes=draft) if shares_draft(s) else s)

    def add_run(
        self,
        result: Result,
        recipe: dict[str, Any] | None = None,
        is_cached: bool = False,
        note: str = "",
        asked_in: State | None = None,
    ) -> SolvedRun:
        """A search's result. It comes into view unless the plan was changed while it ran."""
        asked, current = asked_in or self.state, self.state
        is_in_time = asked.step == current.step or asked.shown is current.shown
        run = SolvedRun(self._number_for(result, asked.version), result, recipe, is_cached, note)

        def entered(state: State) -> State:
            if state.version != asked.version:
                return state
            return state.with_run(run, is_shown=is_in_time and state is current)

        self.history.amend_all(entered)
        return run

    def add_answer(
        self, answer: WhatIf, asked_in: State | None = None, replaces: str | None = None
    ) -> None:
        """States of the family that have another shop or plan get its scenario as out of date.

        `replaces` names a scenario that was run again, and may have got another name by that.
        """
        asked, current = asked_in or self.state, self.state
        name = answer.scenario.name
        overwritten = [
            own for own in asked.scenarios if own.name == name and own != answer.scenario
        ]

        def entered(state: State) -> State:
            if state.family != asked.family:
                return state
            if state.version == asked.version and (
                state is current or state.is_baseline_of(answer)
            ):
                return state.without_scenario(replaces or "").with_answer(answer)
            if any(own.name == replaces for own in state.scenarios):
                return state
            if any(own in overwritten for own in state.scenarios):
                state = state.without_scenario(name)
            return state.with_outdated(Outdated.of(answer))

        self.history.amend_all(entered)

    def view_answer(self, answer: WhatIf) -> None:
        self.history.amend(lambda s: s.with_answer(answer) if answer in s.answers else s)

    def remove_scenario(self, name: str) -> None:
        """A step, since nothing else would bring the scenario back."""
        if name in (scenario.name for scenario in self.state.scenarios):
            plan = self.shown.result if self.shown else None
            self._step(self.state.without_scenario(name), (f"Removed: {name}.", plan))

    def open(self, source: Source) -> None:
        """A shop that was open before has its work again. A mended one keeps its scenarios."""
        digest = source.reading.instance.digest
        if same := self.history.latest(lambda state: state.instance.digest == digest):
            newest = self.history.latest(lambda state: state.family == same.family) or same
            self._step(same.after_adoptions_of(newest).restated(source))
        elif relative := self._relative_of(source):
            self._step(relative.for_shop(source))
        else:
            self._step(State(source))

    def open_project(self, project: Project, family: str | None = None) -> int:
        """Return how many scenarios of this visit, which the project lacks, are kept beside it.

        With `family` it is a version that the browser kept, which opens just as it was.
        """
        shown = project.shown
        # Earlier releases left an adopted answer in the list if it changed nothing in the shop.
        answers = (a for a in project.answers if not (shown and _is_adoption(shown, a)))
        state = State(
            project.source,
            runs=tuple(project.runs),
            shown=shown,
            changes=tuple(project.draft.changes),
            answers=tuple(answers),
            outdated=project.outdated,
            family=family or new_id(),
        )
        own = len(state.scenarios)
        if family is None and (relative := self._relative_of(project.source)):
            state = replace(state, family=relative.family, adopted=relative.adopted)
            state = state.with_scenarios_of(relative)
        self._step(state)
        return len(state.scenarios) - own

    def revise(self, shop: Instance, origin: str, result: Result | None, note: str) -> None:
        """Go on with a changed shop or plan. Changes by hand that follow each other are one run."""
        self._step(self._revised(self.state, shop, origin, result, note))

    def adopt(self, answer: WhatIf) -> None:
        """The answer becomes the plan, and its changes leave the draft as they are in the shop."""
        state, name = self.state, answer.scenario.name
        if answer not in state.answers or not state.is_baseline_of(answer):
            raise InputError(
                "This answer is out of date: the plan has changed since it was found. "
                "Run the scenario again."
            )
        rest = state.after_adopting(answer.scenario)
        # The other answers are of the plan that this one replaces.
        rest = replace(rest, answers=()).with_scenarios_of(rest)
        self._step(
            self._revised(
                rest, answer.instance, "Kept from a scenario", answer.result, _ADOPTED + name
            ),
            ("The scenario is now the plan. Undo brings back the earlier runs.", answer.result),
        )

    def _revised(
        self, state: State, shop: Instance, origin: str, result: Result | None, note: str
    ) -> State:
        if shop.digest != state.instance.digest:
            family, recipe = state.family, state.source.reading.recipe
            state = state.for_shop(Source(Reading(shop, origin, recipe=recipe)))
            if same := self.history.latest(
                lambda old: (old.family, old.instance.digest) == (family, shop.digest)
            ):
                state = replace(
                    state,
                    runs=same.runs,
                    shown=same.shown,
                    upload=same.upload,
                    version=same.version,
                )
        if result is None:
            return state
        if state.shown and result.method == state.shown.result.method == BY_HAND:
            return state.with_run(state.shown._replace(result=result))
        return state.with_run(SolvedRun(self._number_for(result, state.version), result, note=note))

    def _step(self, state: State, account: tuple[str, Result | None] | None = None) -> None:
        self.history.push(replace(state, account=account, settings_before=None))
        states = self.history.states
        versions, drafts = {each.version for each in states}, {each.draft for each in states}
        self._scratch = {key: own for key, own in self._scratch.items() if key in versions}
        self._news = {key: own for key, own in self._news.items() if key in drafts}

    def _number_for(self, result: Result, version: str) -> int:
        runs = [run for s in self.history.states if s.version == version for run in s.runs]
        same = (run.number for run in runs if run.result is result)
        return next(same, 1 + max((run.number for run in runs), default=0))

    def _relative_of(self, source: Source) -> State | None:
        """The latest state of the family that the shop belongs to, going by content or by name."""
        shop = source.reading.instance

        def is_related(state: State) -> bool:
            own = state.instance
            is_alike = own.name == shop.name and not set(own.machines).isdisjoint(shop.machines)
            return is_alike or own.digest == shop.digest

        related = self.history.latest(is_related)
        return related and self.history.latest(lambda state: state.family == related.family)


def _is_adoption(run: SolvedRun, answer: WhatIf) -> bool:
    return run.note == _ADOPTED + answer.scenario.name and (
        run.result.schedule == answer.result.schedule != answer.baseline
    )
