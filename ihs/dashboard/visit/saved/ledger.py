"""All of a visit that is worth saving, and how much of that the browser is known to hold."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import NamedTuple

import streamlit as st

from ihs.dashboard.visit.projects import current_project, with_work
from ihs.dashboard.visit.saved.experiment import STUDY, Study, packed_study
from ihs.dashboard.visit.saved.records import (
    EXPERIMENT,
    RECIPES,
    SHOP,
    Line,
    packed,
    packed_recipes,
)
from ihs.dashboard.visit.state import State, new_id
from ihs.dashboard.visit.workspace import Workspace
from ihs.studies.project import Project

#: Fewer than the browser keeps, or saving one would push out another, without end.
_MOST_FAMILIES = 6


@dataclass
class Entry:
    """How far the browser has kept one version of a shop, an experiment or the recipes."""

    #: No other visit writes to this record, so two tabs never overwrite each other.
    slot: str = field(default_factory=new_id)
    #: The record that holds it.
    record: Line | None = None
    #: The value that was last dealt with: it is in the record, unless one of the next two is set.
    settled: object = None
    #: Why that value cannot be written.
    refusal: str | None = None
    #: Another tab has saved newer work in place of the record.
    is_displaced: bool = False
    #: No record has held it yet.
    is_new: bool = True

    def settle(self, record: Line | None, value: object) -> None:
        self.record, self.settled = record, value
        self.refusal, self.is_displaced, self.is_new = None, False, False


class Item(NamedTuple):
    entry: Entry
    #: It is saved again when this changes.
    value: object
    pack: Callable[[], str]
    #: The fields of its line in the list.
    line: dict[str, str]

    @property
    def is_due(self) -> bool:
        return self.value != self.entry.settled


class Ledger:
    def __init__(self, workspace: Workspace, is_untouched: bool) -> None:
        self._workspace = workspace
        self._versions: dict[str, Entry] = {}
        self._recipes = Entry()
        self._study: tuple[Study | None, Entry] = None, Entry()
        #: By version, the project as it was last on the screen, for its settings and draft.
        self._seen: dict[str, Project] = {}
        #: The sample that a visit begins with is not worth saving until something is changed.
        self._untouched = current_project(workspace) if is_untouched else None

    @property
    def is_untouched(self) -> bool:
        return self._untouched is not None

    @property
    def current(self) -> Entry:
        return self._entry(self._workspace.state)

    def look(self) -> None:
        """Note what is on the screen, and let go of what has left the history."""
        workspace = self._workspace
        self._seen[workspace.state.version] = project = current_project(workspace)
        if workspace.can_undo or project != self._untouched:
            self._untouched = None
        versions = {state.version for state in workspace.work.history.states}
        self._seen = {key: own for key, own in self._seen.items() if key in versions}
        self._versions = {key: own for key, own in self._versions.items() if key in versions}

    def items(self) -> list[Item]:
        """The current shop comes last, so that it is the newest."""
        shops = [self._shop_item(state) for state in self._states_to_save()]
        return [*self._other_items(), *reversed(shops)]

    def mark_loaded(self, line: Line) -> None:
        """What is on the screen of the line's kind has just come from its record."""
        self.look()
        if item := next((i for i in reversed(self.items()) if i.line["kind"] == line.kind), None):
            item.entry.settle(line, item.value)

    def compare(self, lines: Sequence[Line], is_own_doing: bool) -> None:
        """Notice the records that are gone. They are saved again, unless another tab went on."""
        entries = [*self._versions.values(), self._recipes, self._study[1]]
        held, own = {(line.id, line.at) for line in lines}, {entry.slot for entry in entries}
        for entry in entries:
            if (record := entry.record) and (record.id, record.at) not in held:
                entry.record = None
                entry.is_displaced = not is_own_doing and any(
                    line.kind == record.kind and line.at >= record.at and line.id not in own
                    for line in lines
                )
                if not entry.is_displaced:
                    entry.settled = None

    def save_again(self) -> None:
        for item in self.items():
            if item.entry.is_displaced:
                item.entry.settled, item.entry.is_displaced = None, False

    def _entry(self, state: State) -> Entry:
        return self._versions.setdefault(state.version, Entry())

    def _states_to_save(self) -> list[State]:
        """The current one, and the latest of each other shop, on which a search may yet end."""
        current, latest = self._workspace.state, dict[str, State]()
        for state in self._workspace.work.history.states:
            latest.setdefault(state.family, state)
        states = [
            state
            for state in latest.values()
            if state.version in self._seen
            and (not self.is_untouched if state is current else not state.is_blank)
        ]
        return states[:_MOST_FAMILIES]

    def _shop_item(self, state: State) -> Item:
        project, shop = with_work(self._seen[state.version], state), state.instance
        upload = state.upload or state.earlier_upload
        files = list(upload.files) if upload else []
        line = {
            "kind": SHOP,
            "name": shop.name,
            "family": state.family,
            "digest": shop.digest,
            "about": state.shown.note if state.shown else "",
        }
        # Neither of the last two counts when shops are compared.
        value = project, files, shop.name, shop.left_out
        pack = partial(packed, project, files, is_changed=upload is not state.upload)
        return Item(self._entry(state), value, pack, line)

    def _other_items(self) -> Iterator[Item]:
        if recipes := tuple(self._workspace.recipes):
            line = {"kind": RECIPES, "family": RECIPES, "name": "Remembered recipes"}
            yield Item(self._recipes, recipes, partial(packed_recipes, recipes), line)
        study: Study | None = st.session_state.get(STUDY)
        if study and study.runs and "experiment" not in self._workspace.tasks:
            if study is not self._study[0]:
                self._study = study, Entry()
            line = {"kind": EXPERIMENT, "family": EXPERIMENT, "name": "The last experiment"}
            yield Item(self._study[1], len(study.runs), partial(packed_study, study), line)
