"""Show a scenario's answer beside its baseline, and scenarios beside each other."""

from dataclasses import replace
from functools import partial

import streamlit as st

from ihs.dashboard.frame.widgets import chart, download, literal, schedule_downloads, table
from ihs.dashboard.visit.draft import load_scenario
from ihs.dashboard.visit.workspace import Workspace
from ihs.formats.instance_json import write_instance_json
from ihs.formats.reading import Reading
from ihs.formats.sources import Source
from ihs.model.analysis import job_finishes, late_jobs, machine_use
from ihs.model.errors import listed
from ihs.model.instance import Instance
from ihs.model.schedule import Schedule
from ihs.model.times import Time, rounded
from ihs.plots.gantt import Look, gantt
from ihs.plots.shop import before_and_after
from ihs.plots.style import JobStyles
from ihs.studies.what_if import WhatIf


def show_answer(instance: Instance, answer: WhatIf) -> None:
    before, after, changed = answer.baseline, answer.result.schedule, answer.instance
    with st.container(horizontal=True, gap="medium"):
        _metric("Baseline", before.makespan, before.makespan)
        _metric("Do nothing", answer.do_nothing, before.makespan)
        # A change gets no credit for what searching alone finds.
        fair = answer.unchanged if answer.scenario.changes else before.makespan
        if fair < before.makespan:
            _metric("No change, searched as long", fair, fair)
        _metric("Replan", after.makespan, fair)
    proof = " No plan is shorter." if answer.result.status == "optimal" else ""
    st.markdown(f"**{answer.headline()}**{proof} {answer.movement()}")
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
    dimmed = " Work that had started is dimmed." if changed.now else ""
    st.caption(literal(f"Scenario: {answer.scenario.name}.{dimmed}"))
    marked = replace(look, focus=open_work, moved=answer.moved, lost=answer.lost)
    chart(gantt(changed, after, marked), "replanned")
    st.caption("Baseline")
    chart(gantt(instance, before, look), "baseline")


def _metric(label: str, makespan: Time | None, reference: Time) -> None:
    if makespan is None:
        st.metric(label, "Misses a pin", width="content")
        return
    change = f"{rounded(makespan - reference):+} on {reference}" if makespan != reference else None
    st.metric(label, str(makespan), change, "inverse", width="content")


def show_details(workspace: Workspace, answer: WhatIf) -> None:
    scenarios, jobs, machines, files = st.tabs(["Scenarios", "Jobs", "Machines", "Download"])
    with scenarios:
        _side_by_side(workspace, answer)
    with jobs:
        table(_finishes(answer))
    with machines:
        old = _utilisation(workspace.instance, answer.baseline)
        new = _utilisation(answer.instance, answer.result.schedule)
        chart(before_and_after(old, new, "Utilisation (%)", ("Baseline", "Scenario")), "use")
    with files:
        name, write_shop = answer.scenario.name, partial(write_instance_json, answer.instance)
        schedule_downloads(answer.instance, answer.result, name)
        download("The changed shop", write_shop, f"{name} shop", "json")


def _finishes(answer: WhatIf) -> list[dict[str, object]]:
    old, new = job_finishes(answer.baseline), job_finishes(answer.result.schedule)
    late = late_jobs(answer.instance, answer.result.schedule)
    due = {job.name: job.due for job in answer.instance.jobs}
    return [
        {
            "Job": job,
            "Baseline finish": old.get(job),
            "New finish": new.get(job),
            "Change": rounded(new[job] - old[job]) if job in old and job in new else None,
            "Due": due.get(job),
            "Late by": late.get(job),
        }
        for job in old | new
    ]


def _utilisation(shop: Instance, schedule: Schedule) -> dict[str, float]:
    return {row.machine: round(100 * row.utilisation, 1) for row in machine_use(shop, schedule)}


def _side_by_side(workspace: Workspace, shown: WhatIf) -> None:
    answers = {answer.scenario.name: answer for answer in workspace.work.answers}
    rows = [
        {
            "Scenario": name,
            "Baseline": answer.baseline.makespan,
            "Do nothing": answer.do_nothing,
            "Replan": answer.result.makespan,
            "No change, searched as long": answer.unchanged,
            "Moved": len(answer.moved),
            "Late jobs": len(late_jobs(answer.instance, answer.result.schedule)),
        }
        for name, answer in sorted(answers.items())
    ]
    table(rows)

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
