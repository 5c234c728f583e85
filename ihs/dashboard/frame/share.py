"""Share and save the work, and open what was shared or saved."""

from functools import partial
from urllib.parse import urlencode

import streamlit as st

from ihs.dashboard.frame.address import page_address
from ihs.dashboard.frame.downloads import latest_download
from ihs.dashboard.frame.widgets import literal
from ihs.dashboard.server.common import server
from ihs.dashboard.visit.gate import HostGate
from ihs.dashboard.visit.links import MAX_LINK_LENGTH, PARAMETER, make_link, open_link
from ihs.dashboard.visit.projects import current_project, restore
from ihs.dashboard.visit.workspace import Workspace
from ihs.model.errors import InputError
from ihs.studies.project import Project, write_project


def open_link_once(workspace: Workspace) -> None:
    """Open the link in the address, if it is new. Nothing is run."""
    token = st.query_params.get(PARAMETER)
    if token is not None and token != st.session_state.get("opened_link"):
        st.session_state["opened_link"] = token
        with workspace.reporting("link"):
            restore(workspace, open_link(token, HostGate(server().limits)))


def share_button(workspace: Workspace) -> None:
    panel = st.popover(
        "Share", icon=":material/share:", key="share", on_change="rerun", width="stretch"
    )
    if not panel.open:
        return
    project = current_project(workspace)
    lesson = {name: st.query_params.get(name, "") for name in ("step", "example", "shop")}
    query = urlencode({name: value for name, value in lesson.items() if value.isalnum()})
    with panel:
        if (address := page_address()) is None:
            st.caption("Making the link…")
        else:
            _show_link(project, f"{address}?{query}" if query else address)
        name = f"{workspace.instance.name} project"
        latest_download("Save the project", partial(write_project, project), name)
        st.caption("The file holds every run and scenario too. Upload it to go on.")


def _show_link(project: Project, address: str) -> None:
    try:
        link = make_link(project, address)
    except InputError as error:
        st.warning(literal(error))
        return
    if link is None:
        st.warning(
            f"This work does not fit in a link of {MAX_LINK_LENGTH:,} characters. "
            "Send the project file instead."
        )
        return
    st.caption("This link opens this page with your shop, settings, schedule and scenario.")
    st.code(link.url, language=None, width=380)
    if link.needs_run:
        st.caption("The schedule is too large for a link. Run gives it again from the seed.")
