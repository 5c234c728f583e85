"""When could we deliver a new order?"""

from dataclasses import replace
from functools import partial

import streamlit as st

from ihs.dashboard.frame.widgets import follow, show_error
from ihs.dashboard.server.common import server
from ihs.dashboard.visit.draft import current_scenario
from ihs.dashboard.visit.settings import current_settings
from ihs.dashboard.visit.workspace import Workspace
from ihs.dashboard.what_if.builder import now_field, show_replanning
from ihs.dashboard.what_if.order_form import order_form
from ihs.model.goals import TARDINESS
from ihs.model.result import Result
from ihs.studies.planning.promise import promise


def delivery(workspace: Workspace, baseline: Result) -> None:
    shop, work = workspace.instance, workspace.work
    st.caption(
        "The earliest date found that makes no other order later than it is due or now planned."
    )
    make = order_form(shop, current_scenario(workspace).now or shop.now, "promise")
    now = now_field(workspace)

    if st.button(
        "Find the earliest date",
        type="primary",
        width="stretch",
        disabled="promise" in workspace.tasks,
    ):
        with workspace.reporting("promise"):
            seed, cores, job = current_settings()["seed"], server().pool.cores, make()
            server().limits.admit(replace(shop, jobs=[*shop.jobs, job]))
            steps = promise(shop, baseline, job, now, seed=seed, threads=cores)
            workspace.start("promise", steps, work.keep_answer, "hybrid", goal=TARDINESS)
    if "promise" in workspace.tasks:
        follow(workspace, "promise", partial(show_replanning, text="Fitting it in"))
    show_error(workspace, "promise")
