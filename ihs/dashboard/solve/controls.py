"""The controls of the Solve page. Only those that the chosen method heeds are shown."""

import math
from typing import Any

import streamlit as st

from ihs.dashboard.frame.callbacks import bound
from ihs.dashboard.frame.titles import PLAIN_TITLES, method_title
from ihs.dashboard.server.common import server
from ihs.dashboard.visit.settings import (
    LEAST_SECONDS,
    MOST_SEED,
    PRESETS,
    SLIDERS,
    apply_settings,
    current_goal,
    current_settings,
    iterations_key,
)
from ihs.model.goals import GOALS
from ihs.model.instance import Instance
from ihs.search.methods import METHODS

_SWITCHES = {
    "mixed_start": ("Mixed start", "Start from even machine loads, not from random machines."),
    "many_harmonies": ("Many harmonies", "Try NHM schedules an iteration, not one."),
    "mutation": ("Intelligent mutation", "Move work off the busiest machine."),
    "stop_at_bound": ("End at the lower bound", "No schedule can be shorter than it."),
}


def controls(instance: Instance, is_a_planners: bool) -> None:
    if instance.has_due_dates:
        _goal(instance)
    most_seconds = server().limits.max_seconds
    if current_settings()["seconds"] > most_seconds:
        apply_settings({"seconds": float(most_seconds)})
    settings = current_settings()
    limits = {
        "min_value": LEAST_SECONDS,
        "max_value": None if most_seconds == math.inf else float(most_seconds),
    }
    seconds: dict[str, Any] = {**limits, "step": 1.0, "format": "%.1f"}

    names = list(dict.fromkeys([*PLAIN_TITLES, *METHODS]))
    st.selectbox("Method", names, format_func=method_title, **_setting("method"))
    method = METHODS[settings["method"]]
    if method.is_rule:
        st.caption(
            "A simple rule, with no search and no settings. Each job offers the machine that would "
            "end its next operation first. Among the offers that start soonest, the rule picks one."
        )
        return
    if method.local_search:
        how = (
            "More time finds more." if is_a_planners else "Adds a local search to each new harmony."
        )
        st.caption(f"{how} It tunes itself, and uses all cores.")
        st.number_input("Time limit (seconds)", **seconds, **_setting("seconds"))
        if is_a_planners:
            st.button(
                "Use the paper's method",
                type="tertiary",
                icon=":material/swap_horiz:",
                on_click=apply_settings,
                args=({"method": "ihs"},),
            )
    else:
        _presets(settings)
        off = {"nhm": "many_harmonies", "pim": "mutation"}
        for key in SLIDERS:
            if key in method.uses or key == iterations_key(settings):
                _slider(key, is_off=off.get(key) in method.uses and not settings[off[key]])
    with st.expander("Seed, limits and switches"):
        st.number_input(
            "Seed", 0, MOST_SEED, help="Another seed gives another run.", **_setting("seed")
        )
        if not method.local_search:
            st.number_input(
                "Time limit (seconds)",
                value=None,
                placeholder="None",
                **seconds,
                **_setting("time_limit"),
            )
        for key, (label, explanation) in _SWITCHES.items():
            if key in (*method.uses, "stop_at_bound"):
                st.toggle(label, help=explanation, **_setting(key))


def _setting(name: str) -> dict[str, Any]:
    return bound(name, current_settings()[name], lambda value: apply_settings({name: value}))


def _goal(instance: Instance) -> None:
    goal = current_goal(instance)
    st.selectbox(
        "Goal",
        list(GOALS),
        format_func=lambda name: GOALS[name].title,
        **bound("goal", goal, lambda chosen: apply_settings({"goal": chosen})),
    )
    st.caption(GOALS[goal].meaning)


def _presets(settings: dict[str, Any]) -> None:
    def choose(name: str | None) -> None:
        if name:
            apply_settings(PRESETS[name])

    matching = (name for name, values in PRESETS.items() if values.items() <= settings.items())
    st.segmented_control(
        "Preset",
        list(PRESETS),
        label_visibility="collapsed",
        width="stretch",
        **bound("preset", next(matching, None), choose),
    )


def _slider(key: str, is_off: bool) -> None:
    label, explanation, least, most, step = SLIDERS[key]
    st.slider(label, least, most, step=step, help=explanation, disabled=is_off, **_setting(key))
