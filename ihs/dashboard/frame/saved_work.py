"""The sidebar's part for saved work: its state, recent shops, and the browser that keeps them."""

from functools import partial
from pathlib import Path

import streamlit as st

from ihs.dashboard.frame.callbacks import bound
from ihs.dashboard.frame.downloads import latest_download
from ihs.dashboard.frame.navigation import NEXT_PAGE
from ihs.dashboard.frame.widgets import literal
from ihs.dashboard.visit.links import PARAMETER
from ihs.dashboard.visit.projects import current_project
from ihs.dashboard.visit.saved.records import SHOP, titles_of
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
#: The jobs whose results are saved.
_SAVED_JOBS = {"solve", "what_if", "promise", "experiment"}


def saved_work(workspace: Workspace, page: str) -> None:
    with st.container(gap="xsmall"):
        if st.context.url is not None:  # there is a browser
            _in_step(page)
        with st.container(horizontal=True, gap="small"):
            write = partial(write_project, current_project(workspace))
            name = f"{workspace.instance.name} project"
            latest_download("Save as a file", write, name, is_quiet=True)
            with st.popover("Forget my work", type="tertiary", key="forget", on_change="rerun"):
                st.markdown(
                    "This removes all shops, plans, scenarios, experiments and recipes from this "
                    "browser."
                )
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
    if saver.needs_redraw:
        if saver.page and not page:
            st.session_state[NEXT_PAGE] = saver.page
        saver.needs_redraw, saver.page = False, None
        st.rerun()
    request = saver.next_request(shows_experiment=page == "experiments")
    record = saver.ledger.current.record
    is_settled = request is None or request["do"] in ("watch", "pause", "store")
    place = {
        "id": record and record.id,
        "digest": workspace.instance.digest,
        "page": page,
        "link": saver.link,
    }
    with st.container(gap="xsmall"):
        _recent_shops(saver)
        _status(saver, workspace)
    st.components.v2.component(_KEY, html=_BUTTON, css=_STYLE, js=_SCRIPT)(
        key=_KEY,
        data={
            "request": request,
            "place": place if is_settled and record else None,
            "unreadable": saver.unreadable and saver.unreadable[0].id,
        },
        on_reply_change=lambda: saver.take(st.session_state.get(_KEY, {}).get("reply")),
    )


def _recent_shops(saver: Saver) -> None:
    record = saver.ledger.current.record
    open_id = record.id if record else None
    lines = {line.id: line for line in saver.lines if line.kind == SHOP}

    def chosen(id_: str) -> None:
        if line := lines.get(id_):
            saver.open(line)

    if lines.keys() - {open_id}:
        titles = titles_of(list(lines.values()), open_id)
        st.selectbox(
            "Or a recent shop",
            titles,
            None,
            titles.__getitem__,
            placeholder="Choose",
            **bound("recent", None, chosen),
        )


def _status(saver: Saver, workspace: Workspace) -> None:
    items = saver.ledger.items()
    refused = next((item for item in items if item.entry.refusal and not item.is_due), None)
    if saver.failure and saver.failure[1] == "forget":
        st.warning(f"Your work could not be removed: {saver.failure[0]}. We keep trying.")
    elif saver.failure:
        st.warning(
            f"Your work is not being saved: {saver.failure[0]}. We keep trying. "
            "Meanwhile, save it as a file."
        )
    elif saver.is_forgotten:
        st.warning("All work was forgotten in another tab, so this tab has stopped saving.")
        st.button("Save my work again", on_click=saver.save_again)
    elif refused:
        st.warning(literal(f"'{refused.line['name']}' cannot be saved. {refused.entry.refusal}"))
    elif not saver.is_idle:
        is_saving = saver.request and saver.request["do"] in ("pause", "store")
        st.caption("Saving…" if is_saving else "Looking for saved work…")
    elif displaced := [item for item in items if item.entry.is_displaced]:
        name = displaced[-1].line["name"]
        st.info(literal(f"Another tab has saved newer work in place of this tab's '{name}'."))
        st.button("Save this tab's too", on_click=saver.save_again)
    elif workspace.tasks.keys() & _SAVED_JOBS:
        st.caption("What is running is saved when it ends.")
    elif workspace.review or workspace.work.edits or workspace.work.news:
        st.caption("Uploads and edits are saved once they are taken in.")
    elif items:
        st.caption(":material/check: All work is saved in this browser.")
    else:
        st.caption("Work saves itself in this browser.")
    if saver.unreadable:
        line, cause = saver.unreadable
        st.warning(
            literal(f"'{line.name}' cannot be opened. {cause} It stays in this browser as it is.")
        )
