"""The What-if page's search for the bottleneck."""

from functools import partial
from typing import Any

import streamlit as st

from ihs.dashboard.frame.widgets import chart, follow, literal, progress_bar, show_error
from ihs.dashboard.server.common import server
from ihs.dashboard.server.pool import Job
from ihs.dashboard.visit.draft import current_scenario
from ihs.dashboard.visit.workspace import Workspace
from ihs.formats.work_lists import with_unit
from ihs.model.goals import MAKESPAN
from ihs.model.instance import Instance
from ihs.model.result import Result
from ihs.model.wording import measure_title, phrase
from ihs.plots.shop import machine_bars
from ihs.studies.bottleneck import Ranking, rank_machines


def bottleneck(workspace: Workspace, baseline: Result) -> None:
    st.subheader("Where is the bottleneck?", anchor=False)

    def start() -> None:
        if workspace.work.shown is None:
            return
        plan, goal = workspace.work.shown.result.schedule, workspace.work.shown.result.goal
        now, rankings = current_scenario(workspace).now, workspace.work.scratch.rankings

        def keep(ranking: Ranking) -> None:
            rankings[goal] = plan, now, ranking

        with workspace.reporting("bottleneck"):
            cores = server().pool.cores
            steps = rank_machines(workspace.instance, plan, now, threads=cores, goal=goal)
            workspace.start("bottleneck", steps, keep, "hybrid", goal=goal)

    if "bottleneck" in workspace.tasks:
        follow(workspace, "bottleneck", partial(_show_live, workspace.instance, baseline.goal))
        return
    seconds = len(workspace.instance.machines_at_hand) + 1
    st.button(
        f"Try a copy of each machine (up to {seconds} s)", icon=":material/search:", on_click=start
    )
    show_error(workspace, "bottleneck")
    if found := workspace.work.scratch.rankings.get(baseline.goal):
        plan, now, ranking = found
        if (plan, now) != (baseline.schedule, current_scenario(workspace).now):
            st.caption("Out of date: this was found for another plan or another time now.")
        _show(workspace.instance, baseline.goal, ranking)


def _show_live(shop: Instance, goal: str, job: Job[Any]) -> None:
    ranking = job.latest
    progress_bar(job, ranking.fraction if ranking else 0.0, "Trying each machine", "bottleneck")
    if ranking:
        _show(shop, goal, ranking)


def _show(shop: Instance, goal: str, ranking: Ranking) -> None:
    if not ranking.savings:
        return
    best = ranking.savings[0]
    saved = shop.how_long(best.saved) if goal == MAKESPAN else phrase(shop, goal, best.saved)
    finding = f"A second {best.machine} saves the most: {saved}."
    if not best.saved:
        finding = f"No copy so far saves {'any time' if goal == MAKESPAN else 'anything'}."
    plain = (
        "the plan has"
        if goal != MAKESPAN
        else "all is done by"
        if shop.dated_clock
        else "the makespan is"
    )
    unchanged = phrase(shop, goal, ranking.unchanged)
    st.markdown(literal(f"{finding} With the same search and no copy, {plain} {unchanged}."))
    title = with_unit(shop, "Time") if goal == MAKESPAN else measure_title(shop, goal)
    savings = {saving.machine: saving.saved for saving in ranking.savings}
    chart(machine_bars(savings, f"{title} saved by a copy"), "savings")
