"""The scenario that a visitor is building. It goes along through edits and moves by hand."""

from datetime import datetime
from typing import cast

import streamlit as st

from ihs.dashboard.visit.workspace import Workspace
from ihs.model.clock import from_hours, to_hours
from ihs.model.instance import Instance
from ihs.model.limits import MAX_TIME
from ihs.model.scenario import UNNAMED, Scenario
from ihs.model.times import Time, rounded


def draft_key(workspace: Workspace, name: str) -> str:
    """The key of one of the scenario's widgets. Their kind and range depend on the clock."""
    return f"{name}_{workspace.state.draft}_{workspace.instance.clock}"


def keep_key(workspace: Workspace) -> str:
    """Of the hours to keep. Unlike a scenario's other fields, they outlast its adoption."""
    return f"keep_{workspace.state.family}"


def current_scenario(workspace: Workspace) -> Scenario:
    changes, now = workspace.work.changes, st.session_state.get(draft_key(workspace, "now"))
    name = st.session_state.get(draft_key(workspace, "name"), "").strip()
    shop, hours = workspace.instance, st.session_state.get(keep_key(workspace), 0)
    keep = min(from_hours(shop.clock, hours), MAX_TIME)
    return Scenario(name=name, now=time_typed(shop, now), changes=changes, keep=keep)


def load_scenario(workspace: Workspace, scenario: Scenario) -> None:
    if scenario.keep != current_scenario(workspace).keep:
        hours = to_hours(workspace.instance.clock, scenario.keep)
        st.session_state[keep_key(workspace)] = float(hours)
    workspace.work.set_changes(scenario.changes)
    st.session_state[draft_key(workspace, "now")] = to_type(workspace.instance, scenario.now)
    is_own = scenario.name not in (UNNAMED, scenario.told(workspace.instance))
    st.session_state[draft_key(workspace, "name")] = scenario.name if is_own else ""


def time_typed(shop: Instance, value: datetime | float | None) -> Time | None:
    """A moment from a field, which holds a date where the shop has dates."""
    if isinstance(value, datetime) and shop.clock:
        return shop.clock.time_of(value)
    return None if value is None else rounded(cast(float, value))


def to_type(shop: Instance, time: Time | None) -> datetime | float | None:
    if time is None:
        return None
    clock = shop.dated_clock
    return clock.date_of(min(time, clock.latest)) if clock else float(time)
