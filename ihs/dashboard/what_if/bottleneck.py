"""The What-if page's search for the bottleneck."""

from typing import Any

import streamlit as st

from ihs.dashboard.frame.widgets import chart, follow, literal, progress_bar, show_error
from ihs.dashboard.server.common import server
from ihs.dashboard.server.pool import Job
from ihs.dashboard.visit.draft import current_scenario
from ihs.dashboard.visit.workspace import Workspace
from ihs.model.schedule import Schedule
from ihs.plots.shop import machine_bars
from ihs.studies.bottleneck import Ranking, rank_machines


def bottleneck(workspace: Workspace, baseline: Schedule) -> None:
    st.subheader("Where is the bottleneck?", anchor=False)
    work = workspace.work

    def keep(ranking: Ranking) -> None:
        work.ranking = ranking

    def start() -> None:
        now, threads = current_scenario(workspace).now, server().pool.cores
        with workspace.reporting("bottleneck"):
            steps = rank_machines(workspace.instance, baseline, now, threads=threads)
            workspace.start("bottleneck", steps, keep, "hybrid")

    if "bottleneck" in workspace.tasks:
        follow(workspace, "bottleneck", _show_live)
        return
    seconds = len(workspace.instance.machines_at_hand) + 1
    st.button(
        f"Try a copy of each machine (up to {seconds} s)", icon=":material/search:", on_click=start
    )
    show_error(workspace, "bottleneck")
    if work.ranking:
        _show(work.ranking)


def _show_live(job: Job[Any]) -> None:
    ranking = job.latest
    progress_bar(job, ranking.fraction if ranking else 0.0, "Trying each machine", "bottleneck")
    if ranking:
        _show(ranking)


def _show(ranking: Ranking) -> None:
    if not ranking.savings:
        return
    best = ranking.savings[0]
    finding = (
        f"A second {best.machine} saves the most: {best.saved}."
        if best.saved
        else "No copy so far saves any time."
    )
    st.markdown(
        literal(f"{finding} With the same search and no copy, the makespan is {ranking.unchanged}.")
    )
    chart(
        machine_bars({s.machine: s.saved for s in ranking.savings}, "Time saved by a copy"),
        "savings",
    )
