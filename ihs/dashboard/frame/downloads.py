"""Downloads of files that hold what the visitor has typed.

A value that is typed with no Enter is sent when the field loses the focus, a moment before the
click on the download. The button then still has the last script run's values, so the file waits
for the run that the field has started, and is made from that one's.
"""

from collections.abc import Callable
from time import monotonic, sleep

import streamlit as st
from streamlit import runtime
from streamlit.runtime.scriptrunner import get_script_run_ctx

from ihs.dashboard.frame.widgets import download, show_error
from ihs.dashboard.visit.workspace import Workspace
from ihs.model.errors import InputError

_POLL_SECONDS = 0.1
_PATIENCE_SECONDS = 30.0


def latest_download(
    workspace: Workspace, label: str, make: Callable[[], bytes], name: str, is_quiet: bool = False
) -> None:
    """A button for a JSON file. `name` must not depend on what is typed."""
    makers: dict[str, Callable[[], bytes]] = st.session_state.setdefault("file_makers", {})
    makers[label] = make
    context = get_script_run_ctx()
    session_id = context.session_id if context else ""

    def latest() -> bytes:
        _wait_for_script(session_id)
        try:
            return makers[label]()
        except InputError as error:
            # Streamlit only says that it failed. The page gives the cause at its next run.
            workspace.errors[label] = str(error)
            raise

    download(label, latest, name, "json", is_quiet)
    show_error(workspace, label)


def _wait_for_script(session_id: str) -> None:
    deadline = monotonic() + _PATIENCE_SECONDS
    sleep(_POLL_SECONDS)
    while _is_script_running(session_id) and monotonic() < deadline:
        sleep(_POLL_SECONDS)


def _is_script_running(session_id: str) -> bool:
    """Streamlit has no public way to ask this. A browser test holds it to these private names."""
    if not runtime.exists():
        return False
    active = runtime.get_instance()._session_mgr.get_active_session_info(session_id)
    return active is not None and active.session._scriptrunner is not None
