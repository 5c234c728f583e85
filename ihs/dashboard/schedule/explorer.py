"""Explore a schedule: the Gantt chart that follows a job, the critical path, and the tables."""

from typing import Any

import streamlit as st

from ihs.dashboard.frame.widgets import chart, literal, table
from ihs.model.analysis import critical_path, job_finishes, late_jobs, machine_use, slack
from ihs.model.instance import Instance, OperationKey
from ihs.model.schedule import Schedule
from ihs.model.times import Time
from ihs.plots.gantt import Look, gantt
from ihs.plots.shop import machine_bars
from ihs.plots.style import JobStyles

_TOOLS = {"displaylogo": False, "modeBarButtonsToRemove": ["select2d", "lasso2d", "autoScale2d"]}


def explore(instance: Instance, schedule: Schedule) -> None:
    slacks = slack(instance, schedule)
    path = [task.key for task in critical_path(schedule, slacks)]
    _gantt(instance, schedule, slacks, path)
    machines, operations, jobs = st.tabs(["Machines", "Operations", "Jobs"])
    with machines:
        use = {row.machine: row.utilisation for row in machine_use(instance, schedule)}
        chart(
            machine_bars(use, "Utilisation: the share of the makespan spent working", True), "use"
        )
    with operations:
        st.caption("Slack is how much later an operation could start without delaying the end.")
        on_path = set(path)
        frame = schedule.to_frame().rename(columns=str.capitalize)
        frame["Slack"] = [slacks[task.key] for task in schedule]
        frame["On the critical path"] = [task.key in on_path for task in schedule]
        st.dataframe(frame, hide_index=True)
    with jobs:
        ends, late = job_finishes(schedule), late_jobs(instance, schedule)
        rows = [
            {"Job": name, "Finish": ends[name], "Due": job.due, "Late by": late.get(name)}
            for name, job in instance.job_by_name.items()
        ]
        table(rows)


def _gantt(
    instance: Instance,
    schedule: Schedule,
    slacks: dict[OperationKey, Time],
    path: list[OperationKey],
) -> None:
    names = [job.name for job in instance.jobs]
    styles, job_key = JobStyles(names), f"followed_{instance.digest}"

    def clicked() -> None:
        points: list[dict[str, Any]] = st.session_state["gantt"]["selection"]["points"]
        if points and (data := points[0].get("customdata")):
            name = names[int(data["0"] if isinstance(data, dict) else data[0])]
            st.session_state[job_key] = None if name == st.session_state.get(job_key) else name

    with st.container(horizontal=True, vertical_alignment="center"):
        rows = st.segmented_control(
            "Rows",
            ["By machine", "By job"],
            default="By machine",
            required=True,
            key="gantt_rows",
            persist_state="session",
            label_visibility="collapsed",
        )
        followed = st.selectbox(
            "Follow a job",
            names,
            None,
            styles.title,
            job_key,
            placeholder="Follow a job",
            persist_state="session",
            label_visibility="collapsed",
            width=230,
        )
        shows_path = st.toggle(
            "Critical path",
            True,
            key="shows_path",
            persist_state="session",
            help="Outlines a chain of operations with no slack. Delay one, and the end is delayed.",
        )
    look = Look(
        by_job=rows == "By job",
        focus={task.key for task in schedule if task.job == followed} if followed else None,
        outlined=set(path) if shows_path else (),
        slack=slacks,
    )
    figure = gantt(instance, schedule, look)
    st.plotly_chart(figure, key="gantt", on_select=clicked, selection_mode="points", config=_TOOLS)
    if followed:
        own = [task for task in schedule if task.job == followed]
        st.caption(
            literal(f"{followed} runs from {own[0].start} to {own[-1].end}.")
            + " Click it again to see all."
        )
    else:
        st.caption(
            "Click an operation to follow its job. Drag to zoom in, and double-click to zoom out."
        )
