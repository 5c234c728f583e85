"""The Solve page's settings, kept in the session state by name, and the run that they ask for."""

from collections.abc import Mapping
from dataclasses import fields
from typing import Any, NamedTuple

import streamlit as st

from ihs.formats.sources import Source
from ihs.jit import COMPILED
from ihs.model.errors import InputError, quoted
from ihs.model.goals import MAKESPAN, TARDINESS, goal_named
from ihs.model.instance import Instance
from ihs.search.methods import method_named
from ihs.search.params import PAPER_HARMONIES, PAPER_ITERATIONS, Params
from ihs.search.run import Request


class Slider(NamedTuple):
    label: str
    help: str
    least: float
    most: float
    step: float


SLIDERS = {
    "hms": Slider("Memory size (HMS)", "How many schedules are kept.", 1, 300, 1),
    "hmcr": Slider(
        "Copy from memory (HMCR)", "The chance that a note is copied, not drawn.", 0.0, 1.0, 0.01
    ),
    "par": Slider(
        "Pitch adjustment (PAR)", "The chance that a copied note is changed.", 0.0, 1.0, 0.01
    ),
    "nhm": Slider("New harmonies (NHM)", "How many schedules an iteration tries.", 1, 200, 1),
    "pim": Slider("Mutation (PIM)", "The chance of relieving the busiest machine.", 0.0, 1.0, 0.05),
    "iterations": Slider("Iterations (NI)", "How long the search goes on.", 100, 50_000, 100),
    # With one harmony an iteration, the same effort takes fifty times as many.
    "single_iterations": Slider(
        "Iterations (NI)", "How long the search goes on.", 1000, 10**6, 1000
    ),
}
MOST_SEED = 10**9
LEAST_SECONDS = 0.1

_PAPER = {**vars(Params()), "iterations": PAPER_ITERATIONS, "single_iterations": PAPER_HARMONIES}
PRESETS = {
    "Quick": _PAPER | {"hms": 30, "nhm": 20, "iterations": 2_500, "single_iterations": 50_000},
    "Paper": _PAPER,
    "Thorough": _PAPER | {"hms": 200, "nhm": 100, "iterations": 20_000, "single_iterations": 10**6},
}
IN_A_CROWD = {"iterations": 1_500, "single_iterations": 75_000}
DEFAULTS: dict[str, Any] = {
    "method": "ihs",
    "seed": 1,
    "time_limit": None,
    "seconds": 5.0,
    **_PAPER,
}
if not COMPILED:
    DEFAULTS |= {
        "hms": 20,
        "nhm": 10,
        "iterations": 100,
        "single_iterations": 1000,
        "time_limit": 5.0,
    }


def current_settings(instance: Instance | None = None) -> dict[str, Any]:
    """The goal is among them only where it is not the shop's usual one."""
    settings = {key: st.session_state.get(key, default) for key, default in DEFAULTS.items()}
    if instance and (goal := current_goal(instance)) != usual_goal(instance):
        settings["goal"] = goal
    return settings


def usual_goal(instance: Instance) -> str:
    return TARDINESS if instance.dated_clock and instance.has_due_dates else MAKESPAN


def current_goal(instance: Instance) -> str:
    """Only a shop with due dates offers a choice."""
    chosen: str | None = st.session_state.get("goal")
    return chosen if chosen and instance.has_due_dates else usual_goal(instance)


def is_a_planners(source: Source) -> bool:
    shop = source.reading.instance
    return shop.clock is not None or (shop.has_due_dates and source.public_name is None)


def suit_settings(before: Source, source: Source) -> None:
    """A planner's shop opens with the best method, and the next plain one with the paper's."""
    if is_a_planners(source):
        has_due_dates = source.reading.instance.has_due_dates
        apply_settings({"method": "hybrid", "goal": TARDINESS if has_due_dates else None})
    elif is_a_planners(before):
        apply_settings({"method": DEFAULTS["method"], "goal": None})


def apply_settings(settings: Mapping[str, Any]) -> None:
    for key, value in settings.items():
        st.session_state[key] = value


def iterations_key(settings: Mapping[str, Any]) -> str:
    method = method_named(settings["method"])
    is_single = "many_harmonies" in method.without or (
        "many_harmonies" in method.uses and not settings["many_harmonies"]
    )
    return "single_iterations" if is_single else "iterations"


def request_for(instance: Instance, settings: Mapping[str, Any]) -> Request:
    by_clock = method_named(settings["method"]).default_seconds is not None
    values = {field.name: settings[field.name] for field in fields(Params)}
    values["iterations"] = None if by_clock else settings[iterations_key(settings)]
    return Request(
        instance=instance,
        method=settings["method"],
        params=Params(**values),
        seed=settings["seed"],
        time_limit=settings["seconds" if by_clock else "time_limit"],
        goal=settings.get("goal", usual_goal(instance)),
    )


def held_to_limits(given: Mapping[str, Any], max_seconds: float) -> dict[str, Any]:
    """Settings from a link or a file, checked, and brought within what the controls allow."""
    ranges = {key: (slider.least, slider.most) for key, slider in SLIDERS.items()}
    seconds = LEAST_SECONDS, min(max_seconds, 10.0**6)
    ranges |= {"seed": (0, MOST_SEED), "time_limit": seconds, "seconds": seconds}
    settings = {}
    for key, default in DEFAULTS.items():
        value = given.get(key, default)
        if key == "time_limit" and value is None:
            pass
        elif key in ranges and type(value) in (int, float) and value == value:  # not NaN
            least, most = ranges[key]
            value = type(least)(min(max(value, least), most))
        elif key in ranges or type(value) is not type(default):
            raise InputError(f"The setting {quoted(key)} cannot be {quoted(value)}.")
        settings[key] = value
    method_named(settings["method"])
    return settings | ({"goal": goal_named(given["goal"])} if "goal" in given else {})
