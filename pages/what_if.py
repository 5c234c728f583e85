"""Change the shop, replan, and compare."""

import streamlit as st

from ihs.dashboard.frame.baseline import require_run, run_picker
from ihs.dashboard.frame.navigation import open_page
from ihs.dashboard.frame.widgets import chart, fold_toggle, follow, show_error
from ihs.dashboard.visit.draft import current_scenario
from ihs.dashboard.what_if.bottleneck import bottleneck
from ihs.dashboard.what_if.builder import builder, show_replanning
from ihs.dashboard.what_if.comparison import show_answer, show_details
from ihs.model.goals import MAKESPAN
from ihs.model.wording import phrase
from ihs.plots.gantt import Look, gantt

workspace = open_page("What would a change cost?")
run = require_run(workspace)
baseline, answers = run.result.schedule, workspace.work.answers

picture, side = st.columns([7, 3], gap="medium")
with side, st.container(border=True, gap="xsmall"):
    run_picker(workspace, run, "Baseline")
    builder(workspace, run.result)
    if "what_if" in workspace.tasks:
        follow(workspace, "what_if", show_replanning)
    show_error(workspace, "what_if")
with picture:
    if answers:
        show_answer(workspace.instance, answers[-1])
    else:
        goal = run.result.goal
        verb = "ends at" if goal == MAKESPAN else "has"
        worth = phrase(workspace.instance, goal, run.result.value)
        st.markdown(f"The baseline {verb} **{worth}**. Add a change, and press **Replan**.")
        folded = fold_toggle(workspace.instance)
        look = Look(compact=True, folded=folded, now=current_scenario(workspace).now or 0)
        chart(gantt(workspace.instance, baseline, look), "baseline")
if answers:
    show_details(workspace, answers[-1])
bottleneck(workspace, run.result)
