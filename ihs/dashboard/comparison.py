"""Show a scenario's answer beside its baseline, and scenarios beside each other."""

from dataclasses import replace
from functools import partial

import pandas as pd
import streamlit as st

from ihs.dashboard.scenario_builder import load_scenario
from ihs.dashboard.widgets import chart, download, literal, schedule_downloads
from ihs.dashboard.workspace import Workspace
from ihs.formats.instance_json import write_instance_json
from ihs.formats.reading import Reading
from ihs.formats.sources import Source
from ihs.model.analysis import job_finishes, late_jobs, machine_use
from ihs.model.errors import listed
from ihs.model.instance import Instance
from ihs.model.times import rounded
from ihs.plots.gantt import Look, gantt
from ihs.plots.shop import before_and_after
from ihs.plots.style import JobStyles
from ihs.studies.what_if import WhatIf


def show_answer(instance: Instance, answer: WhatIf) -> None:
    before, after, changed = answer.baseline, answer.result.schedule, answer.instance
    with st.container(horizontal=True, gap="medium"):
        st.metric("Baseline", str(before.makespan), width="content")
        for label, value in (("Do nothing", answer.do_nothing), ("Replan", after.makespan)):
            delta = (
                f"{rounded(value - before.makespan):+}"
                if value not in (None, before.makespan) and value
                else None
            )
            st.metric(
                label,
                "Misses a pin" if value is None else str(value),
                delta,
                "inverse",
                width="content",
            )
    proof = " No plan is shorter." if answer.result.status == "optimal" else ""
    st.markdown(f"{answer.headline()}{proof} {answer.movement()}")
    if caveat := answer.caveat():
        st.info(caveat, icon=":material/info:")
    if late := late_jobs(changed, after):
        st.warning(literal(f"Past their due date: {listed(late)}."), icon=":material/schedule:")

    look = Look(
        compact=True,
        until=max(before.makespan, after.makespan),
        now=changed.now,
        styles=JobStyles(job.name for job in (*instance.jobs, *changed.jobs)),
    )
    open_work = {task.key for task in after if task.start >= changed.now} if changed.now else None
    st.caption(
        literal(f"Scenario: {answer.scenario.name}.")
        + " Work that had started is dimmed." * bool(changed.now)
    )
    chart(
        gantt(changed, after, replace(look, focus=open_work, moved=answer.moved, lost=answer.lost)),
        "replanned",
    )
    st.caption("Baseline")
    chart(gantt(instance, before, look), "baseline")


def show_details(workspace: Workspace, answer: WhatIf) -> None:
    before, after = answer.baseline, answer.result.schedule
    scenarios, jobs, machines, files = st.tabs(["Scenarios", "Jobs", "Machines", "Download"])
    with scenarios:
        _side_by_side(workspace, answer)
    with jobs:
        old, new, late = (
            job_finishes(before),
            job_finishes(after),
            late_jobs(answer.instance, after),
        )
        due = {job.name: job.due for job in answer.instance.jobs}
        rows = [
            (
                job,
                old.get(job),
                new.get(job),
                rounded(new[job] - old[job]) if job in old and job in new else None,
                due.get(job),
                late.get(job),
            )
            for job in old | new
        ]
        table = pd.DataFrame(
            rows, columns=["Job", "Baseline finish", "New finish", "Change", "Due", "Late by"]
        )
        st.dataframe(table.dropna(axis="columns", how="all"), hide_index=True, placeholder="")
    with machines:
        use = [
            {row.machine: round(100 * row.utilisation, 1) for row in machine_use(shop, schedule)}
            for shop, schedule in ((workspace.instance, before), (answer.instance, after))
        ]
        chart(before_and_after(use[0], use[1], "Utilisation (%)", ("Baseline", "Scenario")), "use")
    with files:
        schedule_downloads(answer.instance, answer.result, answer.scenario.name)
        name = f"{answer.scenario.name} shop"
        download(
            "The changed shop",
            partial(write_instance_json, answer.instance),
            name,
            "json",
            "changed",
        )


def _side_by_side(workspace: Workspace, shown: WhatIf) -> None:
    answers = {answer.scenario.name: answer for answer in workspace.work.answers}
    rows = [
        {
            "Scenario": name,
            "Baseline": answer.baseline.makespan,
            "Do nothing": answer.do_nothing,
            "Replan": answer.result.makespan,
            "Unchanged, same search": answer.unchanged,
            "Moved": len(answer.moved),
            "Late jobs": len(late_jobs(answer.instance, answer.result.schedule)),
        }
        for name, answer in sorted(answers.items())
    ]
    st.dataframe(pd.DataFrame(rows), hide_index=True, placeholder="")

    def chosen() -> None:
        answer = answers[st.session_state["shown_scenario"]]
        workspace.work.add_answer(answer)
        load_scenario(workspace, answer.scenario)

    def keep() -> None:
        with workspace.reporting("what_if"):
            workspace.switch_to(Source(Reading(shown.instance, "Kept from a scenario")))
            workspace.work.add_run(shown.result)

    st.session_state["shown_scenario"] = shown.scenario.name
    with st.container(horizontal=True, vertical_alignment="bottom"):
        st.selectbox("In view", sorted(answers), key="shown_scenario", on_change=chosen)
        st.button(
            "Keep as the new baseline",
            icon=":material/push_pin:",
            on_click=keep,
            help="Go on from this plan and its changed shop. Undo on the Instance page comes back.",
        )
