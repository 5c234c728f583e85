"""The scenario that a visitor is building. Each shop has its own."""

import streamlit as st

from ihs.dashboard.visit.workspace import Workspace
from ihs.model.scenario import Scenario
from ihs.model.times import rounded


def draft_key(workspace: Workspace, name: str) -> str:
    """The key of one of the scenario's widgets."""
    return f"{name}_{workspace.instance.digest}"


def current_scenario(workspace: Workspace) -> Scenario:
    changes, now = workspace.work.changes, st.session_state.get(draft_key(workspace, "now"))
    name = st.session_state.get(draft_key(workspace, "name"), "").strip()
    return Scenario(name=name, now=now and rounded(now), changes=changes)


def load_scenario(workspace: Workspace, scenario: Scenario) -> None:
    workspace.work.changes = list(scenario.changes)
    st.session_state[draft_key(workspace, "now")] = (
        None if scenario.now is None else float(scenario.now)
    )
    st.session_state[draft_key(workspace, "name")] = scenario.name
