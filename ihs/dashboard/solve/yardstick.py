"""The best dispatching rule, against which a run is judged."""

from collections.abc import Sequence

import streamlit as st

from ihs.dashboard.frame.widgets import follow
from ihs.dashboard.server.common import server
from ihs.dashboard.visit.settings import apply_settings, current_settings, request_for
from ihs.dashboard.visit.workspace import Workspace
from ihs.model.result import Result
from ihs.search.methods import METHODS
from ihs.studies.rules import all_rules, gain_over, try_rules

#: Up to here the rules take a fraction of a second. For a larger shop they wait for the run's end.
_MOST_AT_ONCE = 300


def best_rule(workspace: Workspace, goal: str) -> Result | None:
    shop, cache = workspace.instance, server().cache
    if cache.best_rule(shop.digest, goal) is None and shop.operation_count <= _MOST_AT_ONCE:
        cache.put_rules(shop.digest, goal, all_rules(shop, goal))
    return next(iter(cache.best_rule(shop.digest, goal) or ()), None)


def run(workspace: Workspace) -> None:
    settings = current_settings(workspace.instance)
    with workspace.reporting("solve"):
        workspace.solve(request_for(workspace.instance, settings), recipe=settings)


def show_gain(workspace: Workspace, result: Result) -> None:
    def run_hybrid() -> None:
        apply_settings({"method": "hybrid"})
        run(workspace)

    if result.method not in METHODS:
        return
    if (rule := best_rule(workspace, result.goal)) is None:
        _find_rules(workspace, result.goal)
        return
    words = f"{gain_over(rule, result, workspace.instance)}."
    if result.value <= rule.value:
        st.markdown(
            "This is the best of the simple rules." if rule.method == result.method else words
        )
        return
    with st.container(horizontal=True, vertical_alignment="center"):
        st.warning(words, width="stretch")
        if result.method != "hybrid":
            st.button("Run “The best schedule”", on_click=run_hybrid)


def _find_rules(workspace: Workspace, goal: str) -> None:
    shop, cache = workspace.instance, server().cache

    def keep(last: Sequence[Result]) -> None:
        cache.put_rules(shop.digest, goal, last)

    is_unknown = cache.best_rule(shop.digest, goal) is None
    if is_unknown and "rules" not in workspace.errors:
        with workspace.reporting("rules"):
            workspace.start("rules", try_rules(shop, goal), keep, "spt", is_wide=False)
    if "rules" in workspace.tasks:
        follow(workspace, "rules", lambda _: st.caption("Trying the simple rules, to compare…"))
