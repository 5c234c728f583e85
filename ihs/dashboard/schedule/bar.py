"""Move, pin or report the operation whose bar was clicked or dragged."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from ihs.dashboard.frame.time_fields import moment
from ihs.dashboard.frame.widgets import literal
from ihs.dashboard.schedule.pointer import Act
from ihs.dashboard.schedule.view import View
from ihs.dashboard.visit.draft import time_typed, to_type
from ihs.dashboard.visit.workspace import Workspace
from ihs.model.errors import InputError
from ihs.model.instance import Instance, OperationKey
from ihs.model.reports import is_reported, reports_in
from ihs.model.result import Result
from ihs.model.schedule import Task
from ihs.model.times import Time
from ihs.plots.gantt import whole_span
from ihs.plots.gantt_bars import Look
from ihs.studies.planning.by_hand import Edit, moved, not_begun, pin_of, pinned, reported, title

#: Where the refusal of a change is shown.
PLACE = "by_hand"


def change_by_hand(workspace: Workspace, make: Callable[[Instance, Result], Edit]) -> None:
    """It acts on the plan of this moment, since a click may cross the change before it."""
    workspace.errors.pop(PLACE, None)
    if (shown := workspace.work.shown) is None:
        return
    try:
        edit = make(workspace.instance, shown.result)
        workspace.revise(edit.shop, "Changed on the chart", edit.result, "changed by hand")
        workspace.account = edit.account, edit.result
    except InputError as error:
        workspace.errors[PLACE] = f"Nothing was changed. {error}"


def take_act(workspace: Workspace, view: View, look: Look, act: Act) -> None:
    """A tap chooses a bar or lets go of it, and a drag moves it."""
    shop, shown = workspace.instance, workspace.work.shown
    if shown is None:
        return
    workspace.errors.pop(PLACE, None)
    first, last = view.window or whole_span(shop, shown.result.makespan)
    if abs(act.window[0] - max(first, 0)) + abs(act.window[1] - last) > (last - first) / 50:
        view.span, view.window = None, act.window  # it was zoomed in the browser
    if act.row is None:
        view.follow(*((None,) if view.chosen == act.key else (act.key[0], act.key)))
        return
    task = shown.result.schedule.by_key[act.key]
    rows = [m for m in shop.machines if look.machines is None or m in look.machines]
    if not (look.by_job or 0 <= act.row < len(rows)):
        return  # dropped outside the chart
    machine = task.machine if look.by_job else rows[act.row]
    start = task.start if act.start is None else act.start
    if (machine, start) != (task.machine, task.start):
        view.follow(None)
        change_by_hand(
            workspace, partial(moved, key=act.key, machine=machine, start=start, snaps=True)
        )


def _moved_and_pinned(
    shop: Instance, result: Result, key: OperationKey, machine: str, start: Time
) -> Edit:
    move = moved(shop, result, key, machine, start)
    pin = pinned(move.shop, move.result, key, is_pinned=True)
    return pin._replace(account=f"{move.account} It is pinned there.")


def _standing(shop: Instance, task: Task) -> str:
    """Only work with a reported end is known to be done."""
    where = f"on {task.machine}, from {shop.when(task.start)} to {shop.when(task.end)}."
    if task.start >= shop.now:
        return f"{'is pinned' if pin_of(shop, task.key) else 'runs'} {where}"
    if task.end > shop.now:
        return f"has begun {where}"
    if (report := reports_in(shop).get(task.key)) is None:
        return f"counts as done by the plan, {where} Its end was not reported."
    if report.end_is_estimated:
        return f"counts as done {where} Its end is estimated."
    return f"was done {where}"


def bar_panel(workspace: Workspace, result: Result, key: OperationKey) -> None:
    shop, task = workspace.instance, result.schedule.by_key[key]
    pin, operation = pin_of(shop, key), shop.operation(*key)
    tag = f"{shop.digest}_{task}"

    def typed(field: str, shown: Time) -> Time:
        """A date holds only seconds, so one that was left alone keeps its exact time."""
        value = st.session_state.get(f"{field}_{tag}")
        return shown if value in (None, to_type(shop, shown)) else time_typed(shop, value) or 0

    def act(make: Callable[[Instance, Result], Edit]) -> None:
        """The panel's buttons mean nothing once its operation has changed."""
        shown = workspace.work.shown
        is_same_shop = workspace.instance.digest == shop.digest
        if shown and is_same_shop and shown.result.schedule.by_key[key] == task:
            change_by_hand(workspace, make)

    def typed_place() -> tuple[str, Time]:
        return st.session_state.get(f"machine_{tag}", task.machine), typed("start", task.start)

    def move() -> None:
        machine, start = typed_place()
        act(partial(moved, key=key, machine=machine, start=start))

    def pin_or_unpin() -> None:
        machine, start = typed_place()
        if pin or (machine, start) == (task.machine, task.start):
            act(partial(pinned, key=key, is_pinned=pin is None))
        else:
            act(partial(_moved_and_pinned, key=key, machine=machine, start=start))

    def report(is_done: bool) -> None:
        start, end = typed("began", task.start), typed("ended", task.end)
        act(partial(reported, key=key, start=start, end=end, is_done=is_done))

    st.markdown(f"**{literal(title(shop, task))}** {literal(_standing(shop, task))}")
    with st.container(horizontal=True, vertical_alignment="bottom"):
        if task.start >= shop.now:
            machines = list(operation)
            st.selectbox(
                "Machine",
                machines,
                machines.index(task.machine),
                lambda machine: f"{machine} ({shop.how_long(operation[machine], is_work=True)})",
                f"machine_{tag}",
                width=220,
            )
            with st.container(width=220):
                moment(shop, "Start", task.start, f"start_{tag}")
            st.button("Move", type="primary", on_click=move)
            st.button(
                "Unpin" if pin else "Pin",
                icon=":material/push_pin:",
                on_click=pin_or_unpin,
                help="A pinned operation stays where it is in every later search.",
            )
        with st.popover(
            "Report", icon=":material/task_alt:", key=f"report_{tag}", on_change="rerun"
        ):
            moment(shop, "It began", task.start, f"began_{tag}")
            moment(shop, "It ended, or will end", task.end, f"ended_{tag}")
            with st.container(horizontal=True):
                st.button("It is done", on_click=report, args=(True,))
                st.button("It is running late", on_click=report, args=(False,))
                if task.start < shop.now and not is_reported(reports_in(shop).values(), *key):
                    st.button("It has not begun", on_click=act, args=(partial(not_begun, key=key),))
