"""The sidebar's part for saved work: its state, recent shops, and the browser that keeps them."""

from functools import partial
from pathlib import Path

import streamlit as st

from ihs.dashboard.frame.callbacks import while_shown
from ihs.dashboard.frame.navigation import NEXT_PAGE
from ihs.dashboard.frame.widgets import download, literal
from ihs.dashboard.visit.links import PARAMETER
from ihs.dashboard.visit.projects import current_project
from ihs.dashboard.visit.saved.saver import Saver
from ihs.dashboard.visit.settings import DEFAULTS, apply_settings
from ihs.dashboard.visit.workspace import Workspace, current_workspace
from ihs.studies.project import write_project

_SCRIPT = Path(__file__).with_name("storage.js").read_text(encoding="utf-8")
_BUTTON = "<button hidden>Download the saved work</button>"
_STYLE = (
    "button{font:inherit;color:inherit;background:none;width:100%;padding:.4rem;cursor:pointer;"
    "border:1px solid var(--st-border-color);border-radius:var(--st-button-radius)}"
)
_KEY = "storage"


def saved_work(workspace: Workspace, page: str) -> None:
    with st.container(gap="xsmall"):
        if st.context.url is not None:  # there is a browser
            _in_step(page)
        with st.container(horizontal=True, gap="small"):
            write = partial(write_project, current_project(workspace))
            download(
                "Save as a file", write, f"{workspace.instance.name} project", "json", is_quiet=True
            )
            with st.popover("Forget my work", type="tertiary", key="forget", on_change="rerun"):
                st.markdown("This removes all shops, plans and scenarios from this browser.")
                st.button("Forget it all", type="primary", on_click=_forget)


def _saver() -> Saver:
    if "saver" not in st.session_state:
        st.session_state["saver"] = Saver(current_workspace(), st.query_params.get(PARAMETER))
    saver: Saver = st.session_state["saver"]
    return saver


def _forget() -> None:
    for task in current_workspace().tasks.values():
        task.job.stop()
    st.session_state.clear()
    st.query_params.clear()
    apply_settings(DEFAULTS | {"goal": None, "forget": False})
    _saver().forget()


@st.fragment
def _in_step(page: str) -> None:
    """The browser's replies rerun only this."""
    saver, workspace = _saver(), current_workspace()
    if saver.has_loaded:
        if saver.page and not page:
            st.session_state[NEXT_PAGE] = saver.page
        saver.has_loaded, saver.page = False, None
        st.rerun()
    request, record = saver.next_request(), workspace.work.keeping.record
    is_settled = request is None or request["do"] in ("pause", "store")
    place = {
        "id": record and record[0],
        "digest": workspace.instance.digest,
        "page": page,
        "link": saver.link,
    }
    with st.container(gap="xsmall"):
        _state(saver, workspace)
    st.components.v2.component(_KEY, html=_BUTTON, css=_STYLE, js=_SCRIPT)(
        key=_KEY,
        data={
            "request": request,
            "place": place if is_settled and record else None,
            "unreadable": saver.unreadable and saver.unreadable[0].id,
        },
        on_reply_change=lambda: saver.take(st.session_state[_KEY].get("reply")),
    )


def _state(saver: Saver, workspace: Workspace) -> None:
    record = workspace.work.keeping.record
    lines = {line.id: line for line in saver.lines}

    def chosen() -> None:
        if line := lines.get(st.session_state["recent"]):
            saver.open(line)

    if lines.keys() - {record and record[0]}:
        st.session_state["recent"] = None
        titles = {
            id_: ", ".join(
                filter(None, (line.name, line.when, "open now" * (id_ in (record or ()))))
            )
            for id_, line in lines.items()
        }
        st.selectbox(
            "Or a recent shop",
            titles,
            None,
            titles.__getitem__,
            "recent",
            on_change=while_shown(chosen),
            placeholder="Choose",
        )
    if saver.failure:
        st.warning(f"Your work is not being saved: {saver.failure}. Save it as a file.")
    elif saver.is_saved:
        st.caption(
            ":material/check: All work is saved in this browser."
            if record
            else "Work saves itself in this browser."
        )
    else:
        st.caption(
            "Saving…"
            if saver.request and saver.request["do"] in ("pause", "store")
            else "Looking for saved work…"
        )
    if saver.unreadable:
        line, cause = saver.unreadable
        st.warning(
            literal(f"'{line.name}' cannot be opened. {cause} It stays in this browser as it is.")
        )
