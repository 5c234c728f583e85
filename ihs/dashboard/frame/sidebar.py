"""The sidebar: the current shop, how it was understood, and ways to another."""

from typing import Any

import streamlit as st

from ihs.dashboard.frame.share import restore, share_button
from ihs.dashboard.frame.titles import library_title, sample_title
from ihs.dashboard.frame.widgets import follow, literal, progress_bar, show_error
from ihs.dashboard.server.common import server
from ihs.dashboard.server.pool import Job
from ihs.dashboard.visit.gate import HostGate
from ihs.dashboard.visit.workspace import Upload, Workspace
from ihs.formats.detect import shop_name
from ihs.formats.library import entries
from ihs.formats.project_file import is_project
from ihs.formats.reading import Choices, Context
from ihs.formats.samples import SAMPLES
from ihs.formats.sources import open_bytes, open_named
from ihs.jit import COMPILED
from ihs.model.errors import at
from ihs.studies.project import read_project

_QUESTIONS = {
    "sheet": "Sheet or instance",
    "not_eligible": "The number that means not eligible",
    "encoding": "Text encoding",
    "decimal": "Decimal mark",
    "layout": "Text format",
}


def sidebar(workspace: Workspace, shows_run: bool) -> None:
    show_error(workspace, "link")
    reading = workspace.source.reading
    with st.sidebar:
        st.header("IHS Scheduler", anchor=False)
        with st.container(border=True, gap="xxsmall"):
            st.markdown(f"**{literal(reading.instance.name)}**")
            st.text(reading.instance.size)
            st.caption(literal(reading.format))
        show_error(workspace, "shop")
        if reading.notes:
            st.warning("\n\n".join(map(literal, reading.notes)))
        _guesses(workspace)
        _pickers(workspace)
        share_button(workspace)
        if shows_run and "solve" in workspace.tasks:
            follow(workspace, "solve", _show_run)
        if not COMPILED:
            st.info("numba is missing or off, so the search is slow. The settings start small.")


def read_upload(workspace: Workspace, upload: Upload, place: str = "shop") -> None:
    """Make an uploaded or pasted file the shop. If that fails, all stays as it was."""
    with workspace.reporting(place), at(upload.name):
        if is_project(upload.data):
            restore(workspace, read_project(upload.data, HostGate(server().limits)))
            return
        context = Context(shop_name(upload.name), Choices(**upload.answers))
        try:
            workspace.switch_to(open_bytes(upload.data, context))
        finally:
            # Another choice may be just what a refused file needs.
            upload.guesses = tuple(context.guesses) or upload.guesses
            workspace.upload = upload if upload.guesses else None


def _pickers(workspace: Workspace) -> None:
    def uploaded() -> None:
        if file := st.session_state["upload"]:
            read_upload(workspace, Upload(file.name, file.getvalue()))
        else:
            workspace.errors.pop("shop", None)

    def picked(key: str) -> None:
        if name := st.session_state[key]:
            with workspace.reporting("shop"):
                workspace.switch_to(open_named(name))

    st.file_uploader(
        "Upload a shop or a project",
        key="upload",
        on_change=uploaded,
        max_upload_size=5,
        help="FJSP or job-shop text, CSV, Excel, ODS or JSON. The Instance page has templates.",
    )
    pickers = {
        "sample": ("Or pick a sample", SAMPLES, sample_title),
        "library": ("Or a standard benchmark", list(entries()), library_title),
    }
    for key, (label, names, title) in pickers.items():
        current = workspace.source.public_name
        st.session_state[key] = current if current in names else None
        st.selectbox(
            label, names, None, title, key, on_change=picked, args=(key,), placeholder="Choose"
        )


def _guesses(workspace: Workspace) -> None:
    upload = workspace.upload
    if upload is None:
        return

    def answered(choice: str) -> None:
        upload.answers[choice] = st.session_state[f"guess_{choice}"]
        read_upload(workspace, upload)

    for guess in upload.guesses:
        key, taken = f"guess_{guess.choice}", upload.answers.get(guess.choice, guess.taken)
        st.session_state[key] = taken
        options = dict.fromkeys([*guess.options, taken])
        st.selectbox(
            _QUESTIONS[guess.choice], options, key=key, on_change=answered, args=(guess.choice,)
        )


def _show_run(job: Job[Any]) -> None:
    progress = job.latest
    text = f"Searching: best {progress.best_in_words}" if progress else "Starting"
    progress_bar(job, progress.fraction if progress else 0.0, text, "solve")
