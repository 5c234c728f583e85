"""Explore a schedule, improve it, and take it away."""

import streamlit as st

from ihs.dashboard.frame.baseline import prove_button, quick_solve, require_run, run_picker
from ihs.dashboard.frame.headline import headline
from ihs.dashboard.frame.navigation import open_page
from ihs.dashboard.frame.plan import plan_title, show_left_out, show_outlook
from ihs.dashboard.frame.widgets import literal, schedule_downloads
from ihs.dashboard.schedule.explorer import explore
from ihs.dashboard.schedule.unadopted import show_unadopted
from ihs.formats.summary import assurance, provenance, verdict

workspace = open_page("What runs where, and when?")
run = require_run(workspace)
result, is_running = run.result, "solve" in workspace.tasks

if workspace.is_planning:
    show_outlook(workspace.instance, result.schedule)
show_left_out(workspace.instance)
with st.container(horizontal=True, vertical_alignment="bottom"):
    with st.container(width="content"):
        headline(workspace, result.goal, result.value, result.bound, {}, result.schedule)
    st.space("stretch")
    run_picker(workspace, run, "Showing")
    st.button(
        "Searching…" if is_running else "Improve this schedule",
        icon=":material/auto_awesome:",
        disabled=is_running
        or (result.value <= result.bound and result.makespan <= result.lower_bound),
        on_click=quick_solve,
        args=(workspace, 5),
        help="Five seconds of the hybrid method from this schedule. It never gets worse.",
    )
    prove_button(workspace, result)
    with st.popover("Download", icon=":material/download:"):
        schedule_downloads(workspace.instance, result, f"{workspace.instance.name} schedule")
st.caption(
    f"This is {literal(plan_title(run))}. {literal(assurance(workspace.instance, result))} "
    f"{verdict(result, workspace.instance)} {provenance(result)}"
)
show_unadopted(workspace, result)
explore(workspace, run)
