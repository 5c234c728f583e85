"""The scenarios that were answered for another version of the shop."""

import streamlit as st

from ihs.dashboard.frame.plan import run_again_button
from ihs.dashboard.frame.widgets import literal, paged, show_error
from ihs.dashboard.visit.asking import error_place
from ihs.dashboard.visit.draft import load_scenario
from ihs.dashboard.visit.workspace import Workspace
from ihs.model.errors import counted
from ihs.studies.planning.outdated import Outdated

_A_PAGE = 5


def show_outdated(workspace: Workspace) -> None:
    def edit(outdated: Outdated) -> None:
        with workspace.reporting(error_place(outdated.scenario)):
            load_scenario(workspace, outdated.for_shop(workspace.instance))
            st.session_state["question"] = "What if…"

    if not (scenarios := workspace.state.outdated[::-1]):
        return
    with st.container(border=True, gap="xsmall"):
        st.markdown(
            f"**Out of date: {counted(len(scenarios), 'scenario')}** from another version of the "
            "shop or its plan."
        )
        for each in scenarios[paged(len(scenarios), _A_PAGE, "outdated")]:
            name = each.scenario.name
            words, buttons = st.columns([3, 2], vertical_alignment="center", gap="xsmall")
            with words.container(gap=None):
                st.markdown(literal(name))
                st.caption(literal(f"Its last answer: {each.finding}"))
            with buttons.container(horizontal=True, vertical_alignment="center"):
                # Keyed by name, so that a second click does not hit the row that moves up.
                run_again_button(workspace, each, f"again_{name}")
                st.button("Edit", f"edit_{name}", type="tertiary", on_click=edit, args=(each,))
                st.button(
                    "Delete",
                    f"delete_{name}",
                    type="tertiary",
                    on_click=workspace.work.remove_scenario,
                    args=(name,),
                )
            show_error(workspace, error_place(each.scenario))
