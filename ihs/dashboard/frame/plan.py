"""Say which plan a page shows and how its orders fare, and adopt a scenario's plan."""

from functools import partial

import streamlit as st

from ihs.dashboard.frame.widgets import download, literal
from ihs.dashboard.visit.workspace import Workspace
from ihs.model.instance import Instance
from ihs.model.orders import outlook
from ihs.model.result import Result
from ihs.model.schedule import Schedule
from ihs.plots.result_files import result_bytes
from ihs.studies.project import SolvedRun
from ihs.studies.what_if import WhatIf


def plan_title(run: SolvedRun) -> str:
    return f"Run {run.number}" + f", {run.note}" * bool(run.note)


def show_outlook(shop: Instance, schedule: Schedule) -> None:
    st.subheader(literal(outlook(shop, schedule)), anchor=False)


def work_lists_button(shop: Instance, result: Result) -> None:
    download(
        "Work lists", partial(result_bytes, shop, result, "xlsx"), f"{shop.name} work lists", "xlsx"
    )


def adopt_button(workspace: Workspace, answer: WhatIf) -> None:
    def adopt() -> None:
        with workspace.reporting("adopt"):
            note = f"adopted from the scenario: {answer.scenario.name}"
            workspace.revise(answer.instance, "Kept from a scenario", answer.result, note)
            workspace.account = (
                "The scenario is now the plan. Undo brings back the earlier runs.",
                answer.result,
            )

    st.button(
        "Keep as the new baseline" if not workspace.is_planning else "Adopt this plan",
        type="primary",
        icon=":material/check:",
        on_click=adopt,
        help="All pages go on from this plan and its changed shop. It can be undone.",
    )


def show_account(workspace: Workspace, with_undo: bool = True) -> None:
    """What the last change did, for as long as its plan is in view."""
    shown = workspace.work.shown
    if workspace.account and shown and workspace.account[1] is shown.result:
        with st.container(horizontal=True, vertical_alignment="center", wrap=False):
            st.success(literal(workspace.account[0]), width="stretch")
            if with_undo:
                st.button(
                    "Undo", key="undo_plan", icon=":material/undo:", on_click=workspace.go_back
                )
