"""Run the search and watch it converge."""

from functools import partial

import streamlit as st

from ihs.dashboard.frame.baseline import prove_button
from ihs.dashboard.frame.navigation import open_page, page
from ihs.dashboard.frame.plan import work_lists_button
from ihs.dashboard.frame.widgets import follow, show_error
from ihs.dashboard.solve.controls import controls
from ihs.dashboard.solve.view import (
    question,
    show_invitation,
    show_live,
    show_replay,
    show_run,
    show_runs,
)
from ihs.dashboard.solve.yardstick import run
from ihs.dashboard.visit.settings import IN_A_CROWD, current_settings, is_a_planners
from ihs.dashboard.visit.workspace import current_workspace

workspace = open_page(question(current_workspace().instance))
work, is_running = workspace.work, "solve" in workspace.tasks


picture, side = st.columns([7, 3], gap="medium")
with side, st.container(border=True, gap="xsmall"):
    controls(workspace.instance, is_a_planners(workspace.source))
with picture:
    with st.container(horizontal=True, vertical_alignment="center"):
        st.button(
            "Run",
            type="primary",
            icon=":material/play_arrow:",
            width=140,
            disabled=is_running,
            on_click=run,
            args=(workspace,),
        )
        if work.shown and not is_running:
            st.page_link(page("schedule"), label="Explore the schedule")
            if workspace.is_planning:
                work_lists_button(workspace.instance, work.shown.result)
            prove_button(workspace, work.shown.result)
        elif workspace.came_in_a_crowd and IN_A_CROWD.items() <= current_settings().items():
            st.caption(
                f"The server is crowded, so your sliders start at {IN_A_CROWD['iterations']:,} "
                "iterations. The preset Paper has them all."
            )
    show_error(workspace, "solve")
    if is_running:
        follow(workspace, "solve", partial(show_live, workspace))
    elif work.shown and workspace.replay and workspace.replay[0] is work.shown.result:
        show_replay(workspace, *workspace.replay)
    elif work.shown:
        show_run(workspace, work.shown)
    else:
        show_invitation(workspace.instance)
if work.runs:
    show_runs(workspace.instance, work.runs)
