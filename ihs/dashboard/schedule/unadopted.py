"""Remind the visitor of a replan that is not the plan on the Schedule page."""

import streamlit as st

from ihs.dashboard.frame.plan import adopt_button, show_replanning
from ihs.dashboard.frame.widgets import follow, literal, show_error
from ihs.dashboard.visit.asking import error_place
from ihs.dashboard.visit.workspace import Workspace
from ihs.model.result import Result


def show_unadopted(workspace: Workspace, result: Result) -> None:
    if not workspace.work.answers:
        return
    answer = workspace.work.answers[-1]
    is_same_shop = answer.instance.digest == workspace.instance.digest
    if is_same_shop and answer.result.schedule == result.schedule:
        return
    text = f"A replan that is not adopted, and not shown here: {answer.scenario.name}."
    if not workspace.state.is_baseline_of(answer):
        text += " It is out of date, since it started from another plan than this one."
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        st.info(literal(text), width="stretch")
        adopt_button(workspace, answer)
    if "what_if" in workspace.tasks:
        follow(workspace, "what_if", show_replanning)
    for place in ("adopt", error_place(answer.scenario), "what_if"):
        show_error(workspace, place)
