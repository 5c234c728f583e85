"""When could we deliver a new order?"""

from dataclasses import replace
from typing import Any

import streamlit as st

from ihs.dashboard.frame.widgets import follow, progress_bar, show_error
from ihs.dashboard.server.common import server
from ihs.dashboard.server.pool import Job
from ihs.dashboard.visit.draft import current_scenario
from ihs.dashboard.visit.settings import current_settings
from ihs.dashboard.visit.workspace import Workspace
from ihs.dashboard.what_if.builder import now_field
from ihs.dashboard.what_if.order_form import order_form
from ihs.model.goals import TARDINESS
from ihs.model.result import Result
from ihs.studies.planning.promise import promise
from ihs.studies.what_if import WhatIf


def delivery(workspace: Workspace, baseline: Result) -> None:
    shop, work = workspace.instance, workspace.work
    st.caption(
        "The earliest date found that makes no other order later than it is due or now planned."
    )
    make = order_form(shop, current_scenario(workspace).now or shop.now, "promise")
    now = now_field(workspace)

    def keep(last: float | WhatIf) -> None:
        if isinstance(last, WhatIf):
            work.add_answer(last)

    def show_live(job: Job[Any]) -> None:
        progress_bar(
            job, job.latest if isinstance(job.latest, float) else 0, "Fitting it in", "promise"
        )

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
            workspace.start("promise", steps, keep, "hybrid", goal=TARDINESS)
    if "promise" in workspace.tasks:
        follow(workspace, "promise", show_live)
    show_error(workspace, "promise")
