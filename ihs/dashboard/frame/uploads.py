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
from ihs.model.errors import InputError, at
from ihs.studies.project import read_project

_MOST_RECIPES = 10


def upload_key() -> str:
    """Of the sidebar's box. A new key empties it, or the next shop's files would pile on."""
    return f"upload_{st.session_state.setdefault('uploads', 0)}"


def take_upload(workspace: Workspace) -> None:
    """Not a callback: a click while the files are read would end that, and none would follow."""
    if files := st.session_state.get(upload_key()):
        take_files(workspace, [(file.name, file.getvalue()) for file in files])
        st.session_state["uploads"] += 1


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
            st.toast("The recipe is kept for this visit. Now upload the tables that it is for.")
            return
        upload = Upload(files, Choices(recipe=recipes[-1] if recipes else None))
        upload.read()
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
            upload = Upload(files, Choices(recipe=recipe))
            upload.read()
        use_or_review(workspace, upload)


def _with_earlier_files(workspace: Workspace, new: Upload) -> Upload | None:
    """Orders and routings may well be uploaded one after the other."""
    earlier = workspace.review or workspace.upload
    if earlier is None or not new.kinds or not earlier.kinds or new.kinds & earlier.kinds:
        return None
    names = {file.name for file in new.files}
    joined = earlier.copy()
    joined.files = [*(file for file in earlier.files if file.name not in names), *new.files]
    joined.read()
    return joined


def use_or_review(workspace: Workspace, upload: Upload) -> None:
    if upload.source and not upload.context.doubts:
        use(workspace, upload)
    elif upload.context.tables or upload.context.guesses:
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
    workspace.work.upload = upload
