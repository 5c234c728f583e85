"""When could we deliver a new order?"""

from functools import partial

import streamlit as st

from ihs.dashboard.frame.plan import show_replanning
from ihs.dashboard.frame.taps import form_button
from ihs.dashboard.frame.widgets import follow, show_error
from ihs.dashboard.visit.asking import ask_delivery
from ihs.dashboard.visit.draft import current_scenario
from ihs.dashboard.visit.workspace import Workspace
from ihs.dashboard.what_if.builder import shop_so_far, show_changes
from ihs.dashboard.what_if.order_form import order_form
from ihs.dashboard.what_if.present import now_field
from ihs.model.result import Result
from ihs.studies.planning.promise import asked_changes, promised_order
from ihs.studies.what_if import WhatIf


def delivery(workspace: Workspace, baseline: Result) -> None:
    st.caption(
        "The earliest date found that makes no other order later than it is due or now planned."
    )
    pending = current_scenario(workspace)
    so_far = shop_so_far(workspace, baseline.schedule, pending)
    make = order_form(so_far, pending.now or so_far.now, "promise")
    now_field(workspace)
    if pending.changes:
        st.markdown("The date takes in these changes, which are not yet adopted:")
        show_changes(workspace, so_far)
    show_error(workspace, "scenario")

    def find() -> None:
        with workspace.reporting("promise"):
            ask_delivery(workspace, make(), current_scenario(workspace))

    is_busy = "promise" in workspace.tasks
    form_button(
        "Find the earliest date",
        "find_date",
        find,
        type="primary",
        width="stretch",
        disabled=is_busy,
    )
    if "promise" in workspace.tasks:
        follow(workspace, "promise", partial(show_replanning, text="Fitting it in"))
    show_error(workspace, "promise")


def bears_on_delivery(workspace: Workspace, answer: WhatIf) -> bool:
    """Whether an answer has just the changes that a date takes in. No other is shown beside it."""
    order, changes = promised_order(answer.scenario), asked_changes(current_scenario(workspace))
    return changes in (asked_changes(answer.scenario), order and asked_changes(order[1]))
