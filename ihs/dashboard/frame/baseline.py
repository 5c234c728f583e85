"""The run that the Schedule and What-if pages start from."""

import os

import streamlit as st

from ihs.dashboard.frame.callbacks import bound
from ihs.dashboard.frame.widgets import show_error
from ihs.dashboard.server.common import server
from ihs.dashboard.visit.settings import current_goal, current_settings
from ihs.dashboard.visit.workspace import Workspace
from ihs.model.result import Result
from ihs.model.wording import phrase
from ihs.search.proof.prover import INSTALL_COMMAND, MISSING, is_installed
from ihs.search.run import PROOF_SECONDS, Request
from ihs.studies.project import SolvedRun

_NOT_ON_THIS_SERVER = (
    "This server has no exact solver, so it cannot prove that a schedule is the best. "
    "The lower bound shows how much better one could be."
)


def quick_solve(workspace: Workspace, seconds: float, prove: bool = False) -> None:
    """Search on from the plan that is in view at the click, if there is one."""
    start = workspace.work.shown.result if workspace.work.shown else None
    # Each improvement gets its own seed, or one that found nothing would find nothing again.
    seed = current_settings()["seed"] + max((run.number for run in workspace.work.runs), default=0)
    with workspace.reporting("solve"):
        workspace.solve(
            Request(
                instance=workspace.instance,
                method="hybrid",
                seed=seed,
                time_limit=seconds,
                start=start.schedule if start else None,
                goal=start.goal if start else current_goal(workspace.instance),
                prove=prove,
            )
        )


def prove_button(workspace: Workspace, result: Result) -> None:
    """After a try that settled nothing, it offers twice the time."""
    if result.value <= result.bound:
        return
    is_again = result.params.get("prove") and result.status == "finished"
    tried = (result.params.get("time_limit") or 0) if is_again else 0
    seconds = min(max(PROOF_SECONDS, 2 * tried), server().limits.max_seconds)
    is_pressed = st.button(
        "Can it be better?" + f" Try {seconds:g} s" * (0 < tried < seconds),
        icon=":material/verified:",
        disabled="solve" in workspace.tasks,
        on_click=quick_solve if is_installed() else None,
        args=(workspace, seconds, True),
        help=f"For {seconds:g} s, our search and the exact solver CP-SAT look for a better "
        "schedule, or prove that there is none.",
    )
    if is_pressed and not is_installed():
        # Only on their own computer can a visitor install anything.
        is_local = os.environ.get("IHS_LIMITS") == "off"
        st.info(f"{MISSING} `{INSTALL_COMMAND}`" if is_local else _NOT_ON_THIS_SERVER)


def require_run(workspace: Workspace) -> SolvedRun:
    """The run in view. Without one, the page offers to make it and ends."""
    show_error(workspace, "solve")
    if workspace.work.shown is None:
        _offer(workspace)
        st.stop()
    return workspace.work.shown


def _offer(workspace: Workspace) -> None:
    if "solve" in workspace.tasks:
        st.info(
            "The search is running. Its schedule will appear here.", icon=":material/hourglass_top:"
        )
    else:
        st.info("This shop has no schedule yet. Run the search on the Solve page, or get one here.")
        st.button(
            "Find a schedule",
            type="primary",
            icon=":material/play_arrow:",
            on_click=quick_solve,
            args=(workspace, 2),
        )


def run_picker(workspace: Workspace, shown: SolvedRun, label: str) -> None:
    runs = {run.number: run for run in workspace.work.runs}
    if len(runs) < 2:
        return

    def title(number: int) -> str:
        result = runs[number].result
        value = phrase(workspace.instance, result.goal, result.value)
        return f"Run {number}: {value} ({result.method})"

    st.selectbox(
        label,
        sorted(runs, reverse=True),
        format_func=title,
        width=300 if workspace.instance.clock else 220,
        **bound(f"shown_run_{workspace.state.version}", shown.number, workspace.work.show),
    )
