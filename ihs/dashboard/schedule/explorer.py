"""Explore a schedule: the Gantt chart that one can work in, and the tables below it."""

from dataclasses import replace
from functools import partial

import streamlit as st

from ihs.dashboard.frame.plan import show_account
from ihs.dashboard.frame.widgets import chart, show_error, table
from ihs.dashboard.schedule.bar import PLACE, bar_panel, take_act
from ihs.dashboard.schedule.orders import order_panel, orders_table
from ihs.dashboard.schedule.pointer import listen
from ihs.dashboard.schedule.view import current_view, toolbar
from ihs.dashboard.schedule.work_lists import show_work_lists
from ihs.dashboard.visit.workspace import Workspace
from ihs.formats.work_lists import due_texts, job_columns, task_columns, with_unit
from ihs.model.analysis import critical_path, machine_use, slack
from ihs.model.goals import MAKESPAN
from ihs.model.instance import Instance, OperationKey
from ihs.model.schedule import Schedule
from ihs.model.times import Time
from ihs.plots.gantt import gantt
from ihs.plots.shop import machine_bars
from ihs.studies.project import SolvedRun

_TOOLS = {"displaylogo": False, "modeBarButtonsToRemove": ["select2d", "lasso2d", "autoScale2d"]}
_CHART = "gantt"
#: In a plain shop of up to so many operations, shut tabs are filled too, and open at once.
_MOST_PREPARED = 300


@st.cache_resource(max_entries=16, show_spinner=False)
def _slack(
    digest: str, identity: int, _shop: Instance, _plan: Schedule
) -> tuple[dict[OperationKey, Time], Schedule]:
    """The plan is kept with it, so that no other can come to have its identity."""
    return slack(_shop, _plan), _plan


def explore(workspace: Workspace, run: SolvedRun) -> None:
    shop, plan = workspace.instance, run.result.schedule
    slacks, view = _slack(shop.digest, id(plan), shop, plan)[0], current_view(workspace, plan)
    path = {task.key for task in critical_path(plan, slacks)}
    look, shows_path = toolbar(workspace, plan, view, run.result.goal == MAKESPAN)
    look = replace(look, slack=slacks, outlined=path if shows_path else ())
    with st.container(gap="xxsmall"):
        if view.window and shop.dated_clock:
            st.caption(" to ".join(shop.when(max(0, time)) for time in view.window))
        listen(shop, _CHART, partial(take_act, workspace, view, look))
        if look.jobs == set():
            st.info("No order passes all these filters.")
        else:
            st.plotly_chart(gantt(shop, plan, look), key=_CHART, config=_TOOLS)
    with st.container():
        show_error(workspace, PLACE)
        show_account(workspace)
        if view.followed:
            with st.container(border=True, gap="xsmall"):
                if view.chosen:
                    bar_panel(workspace, run.result, view.chosen)
                order_panel(workspace, run, view.followed)
        else:
            st.caption(
                "Click a bar to follow its job, or to move, pin or report it. With a mouse, drag a "
                "bar to move it, or drag between bars to zoom in."
            )

    views = {
        "Machines": partial(_machines, shop, plan),
        "Operations": partial(_operations, shop, plan, slacks, path),
    }
    if workspace.is_planning:
        orders = partial(orders_table, shop, plan, view)
        views = {"Orders": orders, "Work lists": partial(show_work_lists, shop, run.result)} | views
    else:
        dues = (job.due for job in shop.jobs)
        views["Jobs"] = partial(table, job_columns(shop, plan) | due_texts(shop, dues))
    tabs = st.tabs(list(views), key=f"tables_{workspace.is_planning}", on_change="rerun")
    for tab, show in zip(tabs, views.values(), strict=True):
        if tab.open or (len(plan) <= _MOST_PREPARED and not shop.clock):
            with tab:
                show()


def _machines(shop: Instance, plan: Schedule) -> None:
    use = {row.machine: row.utilisation for row in machine_use(shop, plan)}
    whole = "its shifts" if shop.shifts else "the makespan"
    chart(machine_bars(use, f"Utilisation: the share of {whole} spent working", True), "use")


def _operations(
    shop: Instance, plan: Schedule, slacks: dict[OperationKey, Time], path: set[OperationKey]
) -> None:
    st.caption("Slack is how much later an operation could start without delaying the end.")
    columns = task_columns(shop, plan, plan)
    columns[with_unit(shop, "Slack")] = [slacks[task.key] for task in plan]
    columns["On the critical path"] = [task.key in path for task in plan]
    table(columns)
