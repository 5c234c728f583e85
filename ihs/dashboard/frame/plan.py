"""Say which plan a page shows and how its orders fare, and adopt a scenario's plan."""

from functools import partial
from typing import Any

import streamlit as st

from ihs.dashboard.frame.widgets import download, literal, progress_bar
from ihs.dashboard.server.pool import Job
from ihs.dashboard.visit.asking import run_again
from ihs.dashboard.visit.workspace import Workspace
from ihs.model.instance import Instance
from ihs.model.orders import outlook
from ihs.model.result import Result
from ihs.model.schedule import Schedule
from ihs.plots.result_files import result_bytes
from ihs.studies.planning.outdated import Outdated
from ihs.studies.project import SolvedRun
from ihs.studies.what_if import WhatIf

_MOST_LEFT_OUT = 3


def plan_title(run: SolvedRun) -> str:
    return f"Run {run.number}, {run.note}" if run.note else f"Run {run.number}"


def show_outlook(shop: Instance, schedule: Schedule) -> None:
    st.subheader(literal(outlook(shop, schedule)), anchor=False)


def work_lists_button(shop: Instance, result: Result) -> None:
    download(
        "Work lists", partial(result_bytes, shop, result, "xlsx"), f"{shop.name} work lists", "xlsx"
    )


def show_left_out(shop: Instance) -> None:
    """What the reading dropped stands beside every plan's headline."""
    if not (sentences := [literal(sentence) for sentence in shop.left_out]):
        return
    first, rest = sentences[:_MOST_LEFT_OUT], sentences[_MOST_LEFT_OUT:]
    st.warning("  \n".join(["**Left out of this plan:**", *first]), icon=":material/warning:")
    if rest:
        st.expander(f"{len(rest):,} more left out").markdown("  \n".join(rest))


def adopt_button(workspace: Workspace, answer: WhatIf) -> None:
    """An answer to an earlier plan would discard what was done since, so it is run again first."""

    def adopt() -> None:
        if answer in workspace.work.answers:  # not at the second half of a double click
            with workspace.reporting("adopt"):
                workspace.adopt(answer)

    if not workspace.state.is_baseline_of(answer):
        run_again_button(workspace, Outdated.of(answer), "run_again", is_primary=True)
        return
    st.button(
        "Keep as the new baseline" if not workspace.is_planning else "Adopt this plan",
        type="primary",
        icon=":material/check:",
        on_click=adopt,
        help="All pages go on from this plan and its changed shop. It can be undone.",
    )


def run_again_button(
    workspace: Workspace, outdated: Outdated, key: str, is_primary: bool = False
) -> None:
    st.button(
        "Run again",
        key=key,
        type="primary" if is_primary else "secondary",
        icon=":material/refresh:",
        disabled="what_if" in workspace.tasks,
        on_click=run_again,
        args=(workspace, outdated),
        help="Answer this scenario for the shop and the plan as they are now.",
    )


def show_replanning(job: Job[Any], text: str = "Replanning") -> None:
    progress_bar(job, job.latest if isinstance(job.latest, float) else 0, text, text)


def show_account(workspace: Workspace, with_undo: bool = True) -> None:
    """What the last step did. Its Undo stays when a search has since found another plan."""
    if workspace.account is None:
        return
    (text, plan), shown = workspace.account, workspace.work.shown
    has_undo = with_undo and workspace.can_undo
    is_in_view = plan is (shown.result if shown else None)
    if is_in_view or has_undo:
        with st.container(horizontal=True, vertical_alignment="center", wrap=False):
            if is_in_view:
                st.success(literal(text), width="stretch")
            else:
                st.caption(literal(f"The last change, to another run: {text}"), width="stretch")
            if has_undo:
                st.button(
                    "Undo", key="undo_plan", icon=":material/undo:", on_click=workspace.go_back
                )
