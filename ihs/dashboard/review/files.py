"""The files of an upload: add one, replace one or remove one."""

import streamlit as st

from ihs.dashboard.frame.callbacks import while_shown
from ihs.dashboard.frame.widgets import literal
from ihs.dashboard.visit.upload import Upload
from ihs.dashboard.visit.workspace import Workspace
from ihs.formats.choices import File
from ihs.formats.tables.recipe import IGNORE


def show_files(workspace: Workspace, upload: Upload) -> None:
    key = f"more_files_{st.session_state.setdefault('additions', 0)}"

    def added() -> None:
        if files := [File(file.name, file.getvalue()) for file in st.session_state[key]]:
            new = Upload(files)
            new.read()
            workspace.review = upload.with_upload(new)
            st.session_state["additions"] += 1

    with st.container(gap="xxsmall"):
        for file in upload.files if len(upload.files) > 1 else ():
            _file(upload, file)
    with st.expander("Add a table, or replace one", expanded="operations" not in upload.kinds):
        st.file_uploader(
            "Orders, routings, machines, shifts, holidays, downtime or changeovers",
            accept_multiple_files=True,
            key=key,
            on_change=while_shown(added),
            max_upload_size=5,
            help="A table takes the place of the one with the same titles, whatever its name.",
        )


def _file(upload: Upload, file: File) -> None:
    kinds = dict.fromkeys(table.sheet.kind for table in upload.tables if table.file == file)
    holds = ", ".join(kind for kind in kinds if kind != IGNORE) or "not used"
    with st.container(horizontal=True, vertical_alignment="center"):
        st.caption(f"{literal(file.name)}: {holds}", width="content")
        st.button(
            "Remove",
            key=f"remove_{file.name}",
            type="tertiary",
            icon=":material/delete:",
            on_click=upload.remove,
            args=(file,),
        )
