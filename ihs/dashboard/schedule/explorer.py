"""Explore a schedule: the Gantt chart that follows a job, the critical path, and the tables."""

from typing import Any

import streamlit as st

from ihs.dashboard.frame.widgets import chart, fold_toggle, literal, table
from ihs.formats.work_lists import job_columns, task_columns, with_unit
from ihs.model.analysis import critical_path, machine_use, slack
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
        whole = "its shifts" if instance.shifts else "the makespan"
        chart(machine_bars(use, f"Utilisation: the share of {whole} spent working", True), "use")
    with operations:
        st.caption("Slack is how much later an operation could start without delaying the end.")
        on_path, columns = set(path), task_columns(instance, schedule, schedule)
        columns[with_unit(instance, "Slack")] = [slacks[task.key] for task in schedule]
        columns["On the critical path"] = [task.key in on_path for task in schedule]
        table(columns)
    with jobs:
        table(job_columns(instance, schedule))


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
        folded = fold_toggle(instance)
    look = Look(
        folded=folded,
        by_job=rows == "By job",
        focus={task.key for task in schedule if task.job == followed} if followed else None,
        outlined=set(path) if shows_path else (),
        slack=slacks,
    )
    figure = gantt(instance, schedule, look)
    st.plotly_chart(figure, key="gantt", on_select=clicked, selection_mode="points", config=_TOOLS)
    if followed:
        own = [task for task in schedule if task.job == followed]
        start, end = instance.when(own[0].start), instance.when(own[-1].end)
        st.caption(literal(f"{followed} runs from {start} to {end}. Click it again to see all."))
    else:
        st.caption(
            "Click an operation to follow its job. Drag to zoom in, and double-click to zoom out."
        )
