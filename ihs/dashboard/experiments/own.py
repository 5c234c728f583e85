"""The form for an experiment of one's own."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import streamlit as st

from ihs.dashboard.experiments.setup import duration, start_study
from ihs.dashboard.frame.titles import method_title, sample_title
from ihs.dashboard.frame.widgets import kept
from ihs.dashboard.server.common import server
from ihs.dashboard.visit.settings import SLIDERS
from ihs.dashboard.visit.workspace import Workspace
from ihs.formats.library import entries
from ihs.formats.samples import SAMPLES
from ihs.formats.sources import Source, open_named
from ihs.jit import COMPILED
from ihs.model.errors import InputError, quoted
from ihs.model.goals import GOALS, MAKESPAN
from ihs.search.methods import METHODS
from ihs.search.params import Params
from ihs.studies.experiments import (
    Contender,
    Experiment,
    distinctly_named,
    with_budget,
)

_OWN_SHOP = "The current shop"
_SWEEPS = {"hms": "10, 30, 100, 300", "hmcr": "0.9, 0.95, 0.97, 0.99", "par": "0, 0.01, 0.05, 0.2",
           "nhm": "1, 10, 50, 200", "pim": "0, 0.4, 0.8, 1"}  # fmt: skip
_SWITCHES = {
    "mixed_start": "mixed start",
    "many_harmonies": "many harmonies",
    "mutation": "mutation",
}
_BUDGETS = (1_000, 5_000, 10_000, 50_000, 100_000, 500_000, 1_000_000)
_DEFAULTS: dict[str, Any] = {
    "shops": [_OWN_SHOP],
    "runs": 5,
    "by_clock": False,
    "seconds": 1.0,
    "harmonies": 50_000 if COMPILED else 1_000,
    "kind": "Methods",
    "methods": ["ihs", "hs", "ga"],
    "swept": "hms",
    "goal": MAKESPAN,
} | {f"values_{name}": text for name, text in _SWEEPS.items()}


def own_experiment(workspace: Workspace) -> None:
    left, right = st.columns(2)
    with left:
        _effort_fields()
    with right:
        _contender_fields()
        label = "Make the runs"
        with workspace.reporting("design"):
            sources = _sources(workspace)
            if _have_due_dates(sources):
                st.selectbox(
                    "Goal", list(GOALS), format_func=lambda name: GOALS[name].title, **_kept("goal")
                )
            experiment = _experiment(sources)
            count = experiment.runs * len(experiment.instances) * len(experiment.contenders)
            seconds = experiment.estimated_seconds(server().pool.cores)
            label = f"Make {count} runs, {duration(seconds)}"
        # It stays through a mistake, so that one tap follows the correction.
        st.button(
            label,
            type="primary",
            icon=":material/play_arrow:",
            key="run_experiment",
            disabled="experiment" in workspace.tasks,
            on_click=_start,
            args=(workspace,),
        )


def _start(workspace: Workspace) -> None:
    """Read the form afresh: what was typed just before the tap is newer than the page."""
    with workspace.reporting("design"):
        sources = _sources(workspace)
        experiment = _experiment(sources)
        with workspace.reporting("experiment"):
            start_study(workspace, "Your experiment", experiment, sources)


def _kept(name: str) -> dict[str, Any]:
    return kept(f"experiment_{name}")


def _chosen(name: str) -> Any:
    return st.session_state.get(f"experiment_{name}", _DEFAULTS[name])


def _effort_fields() -> None:
    st.multiselect(
        "Shops",
        [_OWN_SHOP, *SAMPLES, *entries()],
        _DEFAULTS["shops"],
        lambda name: sample_title(name) if name in SAMPLES else name,
        **_kept("shops"),
    )
    st.slider("Runs of each, with seeds from 1", 1, 30, _DEFAULTS["runs"], **_kept("runs"))
    if st.toggle("Give each run a time, not a number of harmonies", **_kept("by_clock")):
        most = float(min(60, max(1, server().limits.max_seconds)))
        st.slider("Seconds a run", 0.1, most, _DEFAULTS["seconds"], 0.1, **_kept("seconds"))
    else:
        st.select_slider(
            "Harmonies a run", _BUDGETS, _DEFAULTS["harmonies"], "{:,}".format, **_kept("harmonies")
        )


def _contender_fields() -> None:
    kind = st.radio(
        "Compare", ["Methods", "Improvements", "One parameter"], horizontal=True, **_kept("kind")
    )
    if kind == "Methods":
        st.multiselect(
            "Methods", list(METHODS), _DEFAULTS["methods"], method_title, **_kept("methods")
        )
    elif kind == "Improvements":
        st.caption("The paper's method, and the same with each of its improvements switched off.")
    else:
        name = st.selectbox(
            "Parameter", list(_SWEEPS), format_func=lambda key: SLIDERS[key].label, **_kept("swept")
        )
        st.text_input(
            "Its values, with commas between them", _SWEEPS[name], **_kept(f"values_{name}")
        )


def _sources(workspace: Workspace) -> list[Source]:
    return [workspace.source if name == _OWN_SHOP else _opened(name) for name in _chosen("shops")]


@st.cache_resource(max_entries=100, show_spinner="Fetching from the library")
def _opened(name: str) -> Source:
    return open_named(name)


def _have_due_dates(sources: Sequence[Source]) -> bool:
    return any(source.reading.instance.has_due_dates for source in sources)


def _experiment(sources: Sequence[Source]) -> Experiment:
    contenders, by_clock = _contenders(), _chosen("by_clock")
    if not by_clock:
        contenders = [with_budget(contender, _chosen("harmonies")) for contender in contenders]
    return Experiment(
        instances=distinctly_named([source.reading.instance for source in sources]),
        contenders=contenders,
        runs=_chosen("runs"),
        time_limit=_chosen("seconds") if by_clock else None,
        goal=_chosen("goal") if _have_due_dates(sources) else MAKESPAN,
    )


def _contenders() -> list[Contender]:
    if _chosen("kind") == "Methods":
        return [Contender(method.upper(), method) for method in _chosen("methods")]
    if _chosen("kind") == "Improvements":
        return [Contender("All three")] + [
            Contender(f"No {words}", params=_with(name, False)) for name, words in _SWITCHES.items()
        ]
    name = _chosen("swept")
    return _sweep(name, _chosen(f"values_{name}"))


def _sweep(name: str, text: str) -> list[Contender]:
    slider, values = SLIDERS[name], []
    for word in text.replace(",", " ").split():
        try:
            values.append(type(slider.least)(word))
            if not slider.least <= values[-1] <= slider.most:
                raise ValueError(word)
        except ValueError:
            raise InputError(
                f"{name.upper()} goes from {slider.least} to {slider.most}, not {quoted(word)}."
            ) from None
    return [
        Contender(f"{name.upper()} {value:g}", params=_with(name, value))
        for value in dict.fromkeys(values)
    ]


def _with(name: str, value: Any) -> Params:
    return replace(Params(), **{name: value})
