"""The sidebar: the current shop, how it was understood, and ways to another."""

from collections.abc import Callable
from typing import Any

import streamlit as st

from ihs.dashboard.frame.callbacks import bound
from ihs.dashboard.frame.guesses import guess_boxes
from ihs.dashboard.frame.saved_work import saved_work
from ihs.dashboard.frame.share import share_button
from ihs.dashboard.frame.titles import library_names, library_title, sample_title
from ihs.dashboard.frame.uploads import upload_key, use, use_or_review
from ihs.dashboard.frame.widgets import follow, literal, progress_bar, show_error
from ihs.dashboard.server.pool import Job
from ihs.dashboard.visit.workspace import Workspace
from ihs.formats.choices import Setting
from ihs.formats.library import GROUPS
from ihs.formats.samples import SAMPLES
from ihs.formats.sources import open_named
from ihs.jit import COMPILED

_MOST_OPEN_NOTES = 2


def sidebar(workspace: Workspace, page: str, shows_run: bool, is_reviewing: bool) -> None:
    show_error(workspace, "link")
    reading = workspace.source.reading
    with st.sidebar:
        st.header("IHS Scheduler", anchor=False)
        with st.container(border=True, gap="xxsmall"):
            st.markdown(f"**{literal(reading.instance.name)}**")
            st.text(reading.instance.size)
            st.caption(literal(reading.format))
        # In a box, so that what follows keeps its place and the browser's part lives on.
        with st.container():
            show_error(workspace, "shop")
            _reading(workspace, is_reviewing)
            _pickers(workspace)
        saved_work(workspace, page)
        share_button(workspace)
        if shows_run and "solve" in workspace.tasks:
            follow(workspace, "solve", _show_run)
        if not COMPILED:
            st.info("numba is missing or off, so the search is slow. The settings start small.")


def _pickers(workspace: Workspace) -> None:
    st.file_uploader(
        "Upload a shop or a project",
        accept_multiple_files=True,
        key=upload_key(),
        max_upload_size=5,
        help="CSV, Excel, ODS, FJSP or job-shop text, LEKIN or JSON. Orders, routings and the "
        "like may come as several files at once. The Instance page has templates.",
    )
    _picker(workspace, "Or pick a sample", list(SAMPLES), sample_title)
    # Keyed by the shop, so that it closes after a pick.
    key = f"library_{workspace.instance.digest}"
    with st.popover("Or a standard benchmark", width="stretch", key=key), st.container(width=520):
        group = st.pills("Kind of shop", GROUPS, key="library_group")
        _picker(workspace, "Or a standard benchmark", library_names(group), library_title, False)
        st.caption(
            "Each shows its jobs x machines and its best known makespan, and is downloaded on "
            "first use. Type a name, a size or an author to search."
        )


def _picker(
    workspace: Workspace,
    label: str,
    names: list[str],
    title: Callable[[str], str],
    shows_label: bool = True,
) -> None:
    # A box for each shop, or a message that crosses an upload would pick the old one again.
    box, current = f"{label}_{workspace.instance.digest}", workspace.source.public_name

    def picked(name: str | None) -> None:
        if name:
            with workspace.reporting("shop"):
                workspace.switch_to(open_named(name))

    st.selectbox(
        label,
        names,
        None,
        title,
        placeholder="Choose",
        label_visibility="visible" if shows_label else "collapsed",
        **bound(box, current if current in names else None, picked),
    )


def _reading(workspace: Workspace, is_reviewing: bool) -> None:
    """What was assumed, and the ways to correct it."""
    upload, notes = workspace.upload, [*filter(None, workspace.source.reading.notes)]

    def reopen(setting: Setting | None = None) -> None:
        assert upload is not None
        again = upload.copy()
        if setting is None:
            again.read()
            workspace.open_review(again)
            return
        again.say(setting[0], [setting])
        with workspace.reporting("shop"):
            if (
                again.source
                and again.source.reading.instance.left_out == workspace.instance.left_out
            ):
                use(workspace, again)
            else:
                use_or_review(workspace, again)

    if is_reviewing:
        return
    if notes:
        text = "\n\n".join(map(literal, notes))
        if len(notes) > _MOST_OPEN_NOTES:
            st.expander(f"{len(notes)} notes on the reading", icon=":material/warning:").markdown(
                text
            )
        else:
            st.warning(text)
    if upload:
        guess_boxes(upload, "sidebar", lambda choice, value: reopen((choice, value)))
        if upload.recipe.sheets:
            has_clock = workspace.instance.clock is not None
            label = "Columns, start and hours" if has_clock else "Check the reading"
            st.button(label, icon=":material/table_edit:", on_click=reopen, width="stretch")
    if waiting := workspace.review:
        label = f"Go on with {literal(waiting.files[0].name)}"
        st.button(label, on_click=workspace.open_review, args=(waiting,), width="stretch")


def _show_run(job: Job[Any]) -> None:
    progress = job.latest
    text = f"Searching: best {progress.best_in_words}" if progress else "Starting"
    progress_bar(job, progress.fraction if progress else 0.0, text, "solve")
