"""Build a scenario from changes, and send it off to be replanned."""

from contextlib import nullcontext
from functools import partial

import streamlit as st

from ihs.dashboard.frame.callbacks import while_shown
from ihs.dashboard.frame.downloads import latest_download
from ihs.dashboard.frame.taps import form_button
from ihs.dashboard.frame.widgets import paged, show_error
from ihs.dashboard.server.common import server
from ihs.dashboard.visit.asking import SECONDS, ask_what_if
from ihs.dashboard.visit.draft import current_scenario, draft_key, load_scenario
from ihs.dashboard.visit.settings import LEAST_SECONDS
from ihs.dashboard.visit.workspace import Workspace
from ihs.dashboard.what_if.change_forms import Setting, forms_for
from ihs.dashboard.what_if.present import now_field
from ihs.formats.detect import json_in
from ihs.formats.scenario_json import scenario_from, write_scenario_json
from ihs.model.changes import apply_scenario
from ihs.model.errors import at, counted
from ihs.model.instance import Instance
from ihs.model.result import Result
from ihs.model.scenario import Scenario
from ihs.model.schedule import Schedule
from ihs.studies.what_if import DEFAULT_SECONDS

_MOST_IN_VIEW, _CHANGES_A_PAGE = 5, 20


def builder(workspace: Workspace, result: Result) -> None:
    scenario, shop, baseline = current_scenario(workspace), workspace.instance, result.schedule
    so_far = shop_so_far(workspace, baseline, scenario)

    now = scenario.now or shop.now
    forms = forms_for(shop, now)
    form = forms[st.selectbox("What if…", list(forms), key="change_kind")]
    make = form(Setting(so_far, now, baseline))

    def add() -> None:
        with workspace.reporting("form"):
            workspace.work.set_changes([*workspace.work.changes, make()])

    stress = "secondary" if scenario.changes else "primary"
    if form_button(
        "Add this change", "add_change", add, type=stress, icon=":material/add:", width="stretch"
    ):
        st.rerun()
    show_error(workspace, "form")
    show_changes(workspace, so_far)

    now_field(workspace)
    show_error(workspace, "scenario")
    # A bad time may be corrected and the button tapped, with no Enter between.
    has_bad_change = "scenario" in workspace.errors and scenario.now is None
    # Not a callback, which would come before a change that was added just before this tap.
    if form_button(
        "Replan" if scenario.changes else "Replan with no change",
        "replan",
        partial(_replan, workspace),
        type="primary" if scenario.changes else "secondary",
        icon=":material/play_arrow:",
        width="stretch",
        disabled="what_if" in workspace.tasks or has_bad_change,
    ):
        st.rerun()
    _more(workspace, scenario)


def show_changes(workspace: Workspace, shop: Instance) -> None:
    changes = workspace.work.changes

    def remove(index: int) -> None:
        if workspace.work.changes == changes:  # else the click was on a list that is gone
            workspace.work.set_changes([*changes[:index], *changes[index + 1 :]])

    is_long = len(changes) > _MOST_IN_VIEW
    with st.expander(counted(len(changes), "change")) if is_long else nullcontext():
        for index in range(len(changes))[paged(len(changes), _CHANGES_A_PAGE, "changes")]:
            with st.container(horizontal=True, vertical_alignment="center", wrap=False):
                st.text(f"{index + 1}. {changes[index].told(shop)}", width="stretch")
                st.button(
                    "Remove", key=f"remove_{index}", type="tertiary", on_click=remove, args=(index,)
                )
    if len(changes) > 1:
        st.button(
            "Clear all changes",
            type="tertiary",
            on_click=load_scenario,
            args=(workspace, Scenario(name="")),
        )


def shop_so_far(workspace: Workspace, baseline: Schedule, scenario: Scenario) -> Instance:
    """The shop with the changes. If they do not fit, that is reported and it is without them."""
    with workspace.reporting("scenario"):
        changed = apply_scenario(workspace.instance, baseline, scenario).instance
        server().limits.admit(changed)
        if scenario.changes:
            return changed
    return workspace.instance


def _replan(workspace: Workspace) -> None:
    with workspace.reporting("what_if"):
        ask_what_if(workspace, current_scenario(workspace))


def _more(workspace: Workspace, scenario: Scenario) -> None:
    def uploaded() -> None:
        with workspace.reporting("form"):
            if file := st.session_state["scenario_file"]:
                with at(file.name):
                    load_scenario(workspace, scenario_from(json_in(file.getvalue())))

    with st.expander("Name, time limit and files"):
        st.text_input(
            "Name",
            key=draft_key(workspace, "name"),
            persist_state="session",
            placeholder="After its changes",
        )
        st.number_input(
            "Seconds to replan",
            LEAST_SECONDS,
            600.0,
            DEFAULT_SECONDS,
            1.0,
            "%.1f",
            key=SECONDS,
            persist_state="session",
        )
        write = partial(write_scenario_json, scenario.named(workspace.instance))
        name = f"{workspace.instance.name} scenario"
        latest_download("Save the scenario", write, name)
        st.file_uploader(
            "Open a scenario",
            key="scenario_file",
            on_change=while_shown(uploaded),
            max_upload_size=5,
        )
