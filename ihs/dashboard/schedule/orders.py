"""The orders of a plan: their table, why one waits, and what would get it on time."""

from functools import partial
from typing import Any

import pandas as pd
import streamlit as st

from ihs.dashboard.frame.callbacks import while_shown
from ihs.dashboard.frame.navigation import NEXT_PAGE
from ihs.dashboard.frame.widgets import date_columns, follow, literal, progress_bar, show_error
from ihs.dashboard.schedule.view import View
from ihs.dashboard.server.common import server
from ihs.dashboard.server.pool import Job
from ihs.dashboard.visit.draft import load_scenario
from ihs.dashboard.visit.settings import current_settings
from ihs.dashboard.visit.workspace import Workspace
from ihs.formats.work_lists import standing_columns
from ihs.model.analysis import late_jobs
from ihs.model.clock import DAY, DAYS_WITHOUT_YEAR, due_text
from ihs.model.goals import TARDINESS, finishes
from ihs.model.instance import Instance
from ihs.model.orders import longest_wait
from ihs.model.schedule import Schedule
from ihs.plots.style import RED
from ihs.studies.planning.remedies import Remedies, effect_of, try_remedies
from ihs.studies.project import SolvedRun
from ihs.studies.what_if import WhatIf

_MOST_COLOURED = 1000


def orders_table(shop: Instance, plan: Schedule, view: View) -> None:
    frame = pd.DataFrame(standing_columns(shop, plan))
    names = list(frame["Order"])
    if shop.dated_clock and "Due" in frame:
        dues = (shop.job(name).due for name in names)
        frame["Due"] = ["" if due is None else due_text(shop.clock, due) for due in dues]

    def chosen() -> None:
        cells = st.session_state["orders"]["selection"]["cells"]
        view.follow(names[cells[0][0]] if cells and cells[0][0] < len(names) else None)

    shown: Any = frame
    if (late := len(late_jobs(shop, plan))) and len(frame) <= _MOST_COLOURED:
        shown = frame.style.format(precision=10, na_rep="").set_properties(
            pd.IndexSlice[: late - 1, ["Order", "Margin"]], color=RED
        )
    is_long = shop.clock and plan.makespan * shop.clock.seconds > DAYS_WITHOUT_YEAR * DAY
    style = "ddd D MMM YYYY HH:mm" if is_long else "ddd D MMM HH:mm"  # as the due dates have it
    numbers = {
        str(title): st.column_config.NumberColumn(format="%g")  # "plain" turns 500 into 499.99…
        for title in frame.select_dtypes("number")
    }
    st.caption("The latest come first. Click an order to follow it in the chart.")
    st.dataframe(
        shown,
        hide_index=True,
        placeholder="",
        column_config=date_columns(frame, style) | numbers,
        key="orders",
        on_select=while_shown(chosen),
        selection_mode="single-cell",
    )


def order_panel(workspace: Workspace, run: SolvedRun, name: str) -> None:
    shop, plan = workspace.instance, run.result.schedule
    job, late = shop.job(name), late_jobs(shop, plan).get(name)
    state = "" if job.due is None else f", {shop.how_long(late)} late" if late else ", on time"
    start, finish = shop.when(plan.by_key[name, 1].start), shop.when(finishes(shop, plan)[name])
    st.markdown(
        literal(f"{name} runs from {start} to {finish}{state}. {longest_wait(shop, plan, job)}")
    )
    if late:
        _remedies(workspace, run, name)


def _remedies(workspace: Workspace, run: SolvedRun, name: str) -> None:
    shop, remedies = workspace.instance, workspace.work.scratch.remedies
    asked_in = workspace.state

    def keep(last: Remedies) -> None:
        if last.answers:
            remedies[name] = last

    def start() -> None:
        seed, cores = current_settings()["seed"], server().pool.cores
        with workspace.reporting("remedies"):
            steps = try_remedies(shop, run.result, name, seed=seed, threads=cores)
            workspace.start("remedies", steps, keep, "hybrid", goal=TARDINESS)

    def take(answer: WhatIf) -> None:
        with workspace.reporting("remedies"):
            server().limits.admit(answer.instance)
            workspace.work.add_answer(answer, asked_in)
            load_scenario(workspace, answer.scenario)
            st.session_state[NEXT_PAGE] = "what_if"

    def show_live(job: Job[Any]) -> None:
        progress_bar(job, job.latest.fraction if job.latest else 0.0, "Trying remedies", "remedies")

    found = remedies.get(name)
    if "remedies" in workspace.tasks:
        follow(workspace, "remedies", show_live)
    elif found and found.answers[0].baseline == run.result.schedule:
        for number, answer in enumerate(found.answers):
            with st.container(horizontal=True, vertical_alignment="center", wrap=False):
                effect = literal(effect_of(shop, answer, name))
                st.markdown(f"**{literal(answer.scenario.name)}.** {effect}", width="stretch")
                st.button(
                    "Make it a scenario", key=f"remedy_{number}", on_click=partial(take, answer)
                )
    else:
        st.button("What would get it on time?", icon=":material/lightbulb:", on_click=start)
    show_error(workspace, "remedies")
