"""Build a scenario from changes, and send it off to be replanned."""

from contextlib import nullcontext
from functools import partial
from typing import Any, Literal

import streamlit as st

from ihs.dashboard.frame.callbacks import while_shown
from ihs.dashboard.frame.time_fields import optional_moment
from ihs.dashboard.frame.widgets import download, paged, progress_bar, show_error
from ihs.dashboard.server.common import server
from ihs.dashboard.server.pool import Job
from ihs.dashboard.visit.draft import current_scenario, draft_key, load_scenario
from ihs.dashboard.visit.settings import LEAST_SECONDS, current_settings
from ihs.dashboard.visit.workspace import Workspace
from ihs.dashboard.what_if.change_forms import Setting, forms_for
from ihs.formats.detect import json_in
from ihs.formats.scenario_json import scenario_from, write_scenario_json
from ihs.model.changes import apply_scenario
from ihs.model.errors import at, counted
from ihs.model.instance import Instance
from ihs.model.result import Result
from ihs.model.scenario import Scenario
from ihs.model.schedule import Schedule
from ihs.model.times import Time
from ihs.studies.what_if import DEFAULT_SECONDS, answer

_MOST_IN_VIEW, _CHANGES_A_PAGE = 5, 20


def builder(workspace: Workspace, result: Result) -> None:
    scenario, shop, baseline = current_scenario(workspace), workspace.instance, result.schedule
    with workspace.reporting("scenario"):
        server().limits.admit(apply_scenario(workspace.instance, baseline, scenario).instance)
    is_valid = "scenario" not in workspace.errors

    forms = forms_for(shop)
    form = forms[st.selectbox("What if…", list(forms), key="change_kind")]
    now = scenario.now or workspace.instance.now
    so_far = _shop_so_far(workspace, baseline, scenario, is_valid)
    make = form(Setting(so_far, now, baseline))
    stress: Literal["primary", "secondary"] = "secondary" if scenario.changes else "primary"
    if st.button("Add this change", type=stress, icon=":material/add:", width="stretch"):
        with workspace.reporting("form"):
            workspace.work.changes.append(make())
            st.rerun()
    show_error(workspace, "form")
    _changes(workspace, so_far)

    now_field(workspace)
    show_error(workspace, "scenario")
    st.button(
        "Replan" if scenario.changes else "Replan with no change",
        type="primary" if scenario.changes else "secondary",
        icon=":material/play_arrow:",
        width="stretch",
        disabled=not is_valid or "what_if" in workspace.tasks,
        on_click=replan,
        args=(workspace, result),
    )
    _more(workspace, scenario)


def now_field(workspace: Workspace, if_blank: str = "") -> Time | None:
    shop = workspace.instance
    usual = (
        f"{shop.when(shop.now)}, as in the baseline" if shop.now else "Not begun: plan it all again"
    )
    return optional_moment(
        shop,
        "The time is now",
        if_blank or usual,
        key=draft_key(workspace, "now"),
        persist_state="session",
        help="Work that has started by then stays where it is.",
    )


def _changes(workspace: Workspace, shop: Instance) -> None:
    changes = workspace.work.changes
    is_long = len(changes) > _MOST_IN_VIEW
    with st.expander(counted(len(changes), "change")) if is_long else nullcontext():
        for index in range(len(changes))[paged(len(changes), _CHANGES_A_PAGE, "changes")]:
            with st.container(horizontal=True, vertical_alignment="center", wrap=False):
                st.text(f"{index + 1}. {changes[index].told(shop)}", width="stretch")
                remove = partial(changes.__delitem__, slice(index, index + 1))
                st.button("Remove", key=f"remove_{index}", type="tertiary", on_click=remove)
    if len(changes) > 1:
        st.button(
            "Clear all changes",
            type="tertiary",
            on_click=load_scenario,
            args=(workspace, Scenario(name="")),
        )


def _shop_so_far(
    workspace: Workspace, baseline: Schedule, scenario: Scenario, is_valid: bool
) -> Instance:
    if is_valid and scenario.changes:
        return apply_scenario(workspace.instance, baseline, scenario).instance
    return workspace.instance


def replan(workspace: Workspace, baseline: Result, scenario: Scenario | None = None) -> None:
    seconds = min(
        st.session_state.get("replan_seconds", DEFAULT_SECONDS), server().limits.max_seconds
    )
    scenario, seed = (
        (scenario or current_scenario(workspace)).named(workspace.instance),
        current_settings()["seed"],
    )
    with workspace.reporting("what_if"):
        cores, goal = server().pool.cores, baseline.goal
        steps = answer(workspace.instance, baseline.schedule, scenario, seconds, seed, cores, goal)
        workspace.start("what_if", steps, workspace.work.keep_answer, "hybrid", goal=goal)


def show_replanning(job: Job[Any], text: str = "Replanning") -> None:
    progress_bar(job, job.latest if isinstance(job.latest, float) else 0, text, text)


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
            key="replan_seconds",
            persist_state="session",
        )
        named = scenario.named(workspace.instance)
        download("Save the scenario", partial(write_scenario_json, named), named.name, "json")
        st.file_uploader(
            "Open a scenario",
            key="scenario_file",
            on_change=while_shown(uploaded),
            max_upload_size=5,
        )
