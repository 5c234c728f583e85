"""Put what the browser has kept back into a visit."""

from collections.abc import Iterable
from dataclasses import replace
from functools import reduce
from typing import Any

from ihs.dashboard.server.common import server
from ihs.dashboard.visit.gate import HostGate
from ihs.dashboard.visit.projects import restore
from ihs.dashboard.visit.saved.records import (
    CHANGED_SINCE,
    Line,
    document_in,
    unpacked,
    unpacked_recipes,
)
from ihs.dashboard.visit.state import State, new_id
from ihs.dashboard.visit.upload import Upload
from ihs.dashboard.visit.workspace import Workspace
from ihs.formats.choices import Choices

_MOST_RECIPES = 10


def is_at_work(workspace: Workspace) -> bool:
    """Whether the visitor has begun something that saved work must not take the place of."""
    work = workspace.work
    is_busy = workspace.tasks or workspace.review or workspace.errors or work.news or work.edits
    return bool(is_busy) or not workspace.state.is_blank


def load_shop(workspace: Workspace, line: Line, content: Any, is_step: bool) -> None:
    """If it is no step, it takes the place of the current state, which must be blank."""
    document = document_in(content)
    project, files = unpacked(document, HostGate(server().limits))
    before, history = workspace.state, workspace.work.history
    restore(workspace, project, line.family or new_id())
    if not is_step:
        history.drop_previous()
        history.amend(lambda state: replace(state, settings_before=before.settings_before))
        if history.can_undo and before.instance.digest == workspace.instance.digest:
            # The shop was just opened, and how it was read this time is what counts.
            history.amend(lambda state: replace(state, source=before.source, upload=before.upload))
    if files and not workspace.work.upload:
        choices = Choices(recipe=project.source.reading.recipe)
        upload = Upload(files, choices, source=workspace.source)
        if document.get(CHANGED_SINCE):
            history.amend(lambda state: replace(state, earlier_upload=upload))
        else:
            workspace.work.upload = upload


def drop_adopted(workspace: Workspace, line: Line, lines: Iterable[Line]) -> None:
    """An answer in the line's record was adopted if its changed shop was saved after it."""
    later = {own.digest for own in lines if own.family == line.family and own.at > line.at}
    adopted = [
        answer.scenario
        for answer in workspace.work.answers
        if answer.instance.digest in later - {line.digest}
    ]
    workspace.work.history.amend(lambda state: reduce(State.after_adopting, adopted, state))


def load_recipes(workspace: Workspace, content: Any) -> bool:
    """They count as older than those of the visit. Return whether they are all that it has."""
    recipes = unpacked_recipes(content)
    older = [recipe for recipe in recipes if recipe not in workspace.recipes]
    workspace.recipes = [*older, *workspace.recipes][-_MOST_RECIPES:]
    return workspace.recipes == recipes
