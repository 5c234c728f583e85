"""The fields for the time now, and for the hours of work that a replan keeps."""

import streamlit as st

from ihs.dashboard.frame.time_fields import optional_moment
from ihs.dashboard.visit.draft import draft_key, keep_key, to_type
from ihs.dashboard.visit.wall_clock import time_on_the_wall, visitor_now
from ihs.dashboard.visit.workspace import Workspace
from ihs.model.clock import from_hours
from ihs.model.times import Time
from ihs.studies.planning.morning import wall_time

NOW_LABEL, NOW_HELP = "The time is now", "Work that has started by then stays where it is."


def suggest_now(workspace: Workspace) -> None:
    """A new scenario on a plan that is running starts from the visitor's time. Call it first."""
    shop, key, shown = workspace.instance, draft_key(workspace, "now"), workspace.work.shown
    is_new = st.session_state.get(key) is None and not workspace.work.changes
    if shown and is_new and st.session_state.get("now_suggested_for") != key:
        st.session_state["now_suggested_for"] = key
        wall = time_on_the_wall(shop, shown.result.makespan)
        if wall is not None and wall < shown.result.makespan:
            st.session_state[key] = to_type(shop, wall)


def now_field(workspace: Workspace) -> None:
    shop, key = workspace.instance, draft_key(workspace, "now")
    if_blank = (
        f"{shop.when(shop.now)}, as in the baseline" if shop.now else "Not begun: plan it all again"
    )
    now = optional_moment(
        shop, NOW_LABEL, if_blank, key=key, persist_state="session", help=NOW_HELP
    )
    warn_of_the_past(workspace, shop.now if now is None else now, key)
    keep_field(workspace)


def warn_of_the_past(workspace: Workspace, now: Time, key: str) -> None:
    """A page may have stood open since yesterday. `key` is that of its field for now."""
    shop, shown = workspace.instance, workspace.work.shown
    wall = time_on_the_wall(shop, shown.result.makespan) if shown else None
    if wall is None or wall < now + from_hours(shop.clock, 1):
        return

    def catch_up() -> None:
        st.session_state[key] = to_type(shop, wall_time(shop, visitor_now()))

    st.warning(f"It is {shop.when(wall)} already, so this would plan work into the past.")
    st.button("Use the time on my clock", on_click=catch_up, width="stretch")


def keep_field(workspace: Workspace) -> None:
    key = keep_key(workspace)
    if workspace.instance.clock or st.session_state.get(key):
        st.number_input(
            "Keep the next hours",
            min_value=0.0,
            step=1.0,
            format="%g",
            key=key,
            persist_state="session",
            help="Work that is planned to start this soon stays, unless a change forces it.",
        )
