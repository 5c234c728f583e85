"""Take in uploaded or pasted files: as the shop at once, or for the visitor to check first."""

from dataclasses import replace

import streamlit as st

from ihs.dashboard.frame.navigation import NEXT_PAGE
from ihs.dashboard.server.common import server
from ihs.dashboard.visit.gate import HostGate
from ihs.dashboard.visit.projects import restore
from ihs.dashboard.visit.upload import Upload
from ihs.dashboard.visit.workspace import Workspace
from ihs.formats.choices import Choices, File
from ihs.formats.news.progress import is_work_list
from ihs.formats.project_file import is_project
from ihs.formats.recipe_file import is_recipe, read_recipe
from ihs.formats.tables.recipe import IGNORE, Recipe
from ihs.formats.tables.replacing import merged, successors
from ihs.model.errors import InputError, at
from ihs.studies.project import read_project

_MOST_RECIPES = 10


def upload_key() -> str:
    """Of the sidebar's box. A new key empties it, or the next shop's files would pile on."""
    return f"upload_{st.session_state.setdefault('uploads', 0)}"


def take_upload(workspace: Workspace) -> None:
    """Not in callbacks: a field that was typed in just before a tap may have its callback later."""
    if workspace.review and workspace.review.is_accepted:
        _accept(workspace, workspace.review)
    if files := st.session_state.get(upload_key()):
        take_files(workspace, [(file.name, file.getvalue()) for file in files])
        st.session_state["uploads"] += 1


def _accept(workspace: Workspace, upload: Upload) -> None:
    with workspace.reporting("review"):
        if upload.needs_start:
            raise InputError("Say first when this plan starts.")
        if upload.bad_hours:
            raise InputError("Mend or clear the other hours first.")
        if upload.source:
            use(workspace, upload, is_checked=True)
    upload.is_accepted = False


def take_files(workspace: Workspace, given: list[tuple[str, bytes]], place: str = "shop") -> None:
    """If that fails, all stays as it was."""
    with workspace.reporting(place), at(", ".join(name for name, _ in given)):
        if len(given) == 1 and is_project(given[0][1]):
            restore(workspace, read_project(given[0][1], HostGate(server().limits)))
            return
        recipes = [read_recipe(data) for _, data in given if is_recipe(data)]
        workspace.recipes = [*workspace.recipes, *recipes][-_MOST_RECIPES:]
        files = [File(name, data) for name, data in given if not is_recipe(data)]
        files = files or (workspace.review.files if workspace.review else [])
        if not files:
            st.toast("The recipe is kept in this browser. Now upload the tables that it is for.")
            return
        upload = _read(workspace, files, recipes[-1] if recipes else None)
        grids = upload.context.tables.grids if upload.context.tables else ()
        if any(map(is_work_list, grids)):
            if not workspace.work.shown:
                raise InputError("these are work lists. Open their shop and its plan first.")
            workspace.work.news = files
            st.session_state[NEXT_PAGE] = "what_if"
            return
        if joined := _with_earlier_files(workspace, upload):
            workspace.open_review(joined)
            return
        known = (recipe for recipe in reversed(workspace.recipes) if upload.fits(recipe))
        if not recipes and upload.kinds and (recipe := next(known, None)):
            upload = _read(workspace, files, recipe)
        use_or_review(workspace, upload)


def _read(workspace: Workspace, files: list[File], recipe: Recipe | None) -> Upload:
    upload, in_use = Upload(files, Choices(recipe=recipe)), workspace.upload
    if in_use is None or {file.data for file in files} != {file.data for file in in_use.files}:
        upload.ask_for_start()
    upload.read()
    return upload


def _with_earlier_files(workspace: Workspace, new: Upload) -> Upload | None:
    """The files in review or in use together with the new ones, unless those are a shop anew."""
    earlier = workspace.review or workspace.last_upload
    if earlier is None or not new.kinds or not earlier.kinds:
        return None
    if workspace.review is None:
        if (
            len(earlier.recipe.sheets) == 1
            and new.source
            and not _has_terms(workspace, earlier, new)
            and not new.context.doubts
        ):
            return None  # which saves reading the earlier file again
        earlier = earlier.copy()
        earlier.read()
    old, tables = earlier.tables, new.tables
    heirs = set(successors(old, tables).values())
    has_other_operations = "operations" in earlier.kinds and any(
        table.sheet.kind == "operations" for n, table in enumerate(tables) if n not in heirs
    )
    if has_other_operations and (new.source and not new.context.doubts):
        return None
    if set(merged(old, tables)) == set(new.files) and not _has_terms(workspace, earlier, new):
        return None
    if new.choices.recipe:
        earlier = Upload(
            earlier.files, new.choices, context=earlier.context, old_start=new.old_start
        )
    elif workspace.review is None and len(heirs) == len(tables):
        earlier = earlier.settled()
    joined = earlier.with_upload(new)
    # On its own, a table of shifts or holidays passes for one of operations that cannot be read.
    added = {file.data for file in new.files}
    kinds = {table.sheet.kind for table in joined.tables if table.file.data in added}
    if has_other_operations and (not kinds or kinds & {"operations", "orders", IGNORE}):
        return None
    if workspace.review is None and workspace.upload is None:
        joined.lacks_later_changes = True
    return joined


def _has_terms(workspace: Workspace, earlier: Upload, new: Upload) -> bool:
    """Whether the visitor said something of the earlier files that no recipe would bring back."""
    has_calendar = bool(earlier.choices.plan_start or earlier.choices.shift)
    if new.choices.recipe:
        return False
    if workspace.review:
        return has_calendar or bool(earlier.said)
    return has_calendar and not new.fits(earlier.recipe)


def use_or_review(workspace: Workspace, upload: Upload) -> None:
    if upload.source and not upload.needs_review:
        use(workspace, upload)
    elif upload.source or upload.context.tables or upload.context.guesses:
        workspace.open_review(upload)
    else:
        raise InputError(upload.error)


def use(workspace: Workspace, upload: Upload, is_checked: bool = False) -> None:
    """Make it the shop. A reading that the visitor has checked serves later files too."""
    assert upload.source is not None
    if is_checked and upload.recipe.sheets:
        workspace.recipes = [*workspace.recipes, upload.recipe][-_MOST_RECIPES:]
    workspace.switch_to(replace(upload.source, reading=replace(upload.source.reading, doubts=())))
    upload.drop_tables()
    upload.old_start, upload.in_view = None, None
    upload.has_new_start = upload.lacks_later_changes = False
    workspace.work.upload = upload
