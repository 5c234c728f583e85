"""Explore a schedule, improve it, and take it away."""

import streamlit as st

from ihs.dashboard.frame.baseline import prove_button, quick_solve, require_run, run_picker
from ihs.dashboard.frame.headline import headline
from ihs.dashboard.frame.navigation import open_page
from ihs.dashboard.frame.plan import adopt_button, plan_title, show_outlook
from ihs.dashboard.frame.widgets import literal, schedule_downloads, show_error
from ihs.dashboard.schedule.explorer import explore
from ihs.formats.summary import provenance, verdict

workspace = open_page("What runs where, and when?")
run = require_run(workspace)
result, is_running = run.result, "solve" in workspace.tasks

if workspace.is_planning:
    show_outlook(workspace.instance, result.schedule)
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
        args=(workspace, 5, result),
        help="Five seconds of the hybrid method from this schedule. It never gets worse.",
    )
    prove_button(workspace, result)
    with st.popover("Download", icon=":material/download:"):
        schedule_downloads(workspace.instance, result, f"{workspace.instance.name} schedule")
st.caption(
    f"This is {literal(plan_title(run))}. Checked: all {len(result.schedule):,} operations keep "
    f"every rule. {verdict(result, workspace.instance)} {provenance(result)}"
)
if answers := workspace.work.answers:
    with st.container(horizontal=True, vertical_alignment="center"):
        st.info(
            literal(
                f"A replan that is not adopted, and not shown here: {answers[-1].scenario.name}."
            ),
            width="stretch",
        )
        adopt_button(workspace, answers[-1])
    show_error(workspace, "adopt")
explore(workspace, run)
