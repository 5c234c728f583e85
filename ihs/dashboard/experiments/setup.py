"""Set an experiment up, from the paper or one's own, and start it."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import streamlit as st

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
from ihs.model.goals import GOALS, MAKESPAN, goal_for
from ihs.model.times import Time
from ihs.plots.curves import Measure, measure_of
from ihs.search.methods import METHODS
from ihs.search.params import Params
from ihs.studies.claims import Finding, findings
from ihs.studies.experiments import (
    Contender,
    Experiment,
    Run,
    Trial,
    distinctly_named,
    in_order,
    run_trials,
    with_budget,
)
from ihs.studies.paper import SECTIONS, Section

_OWN_SHOP = "The current shop"
_STAND_INS = ("pump-parts", "engine-parts", "gearbox-plant")
_SWEEPS = {"hms": "10, 30, 100, 300", "hmcr": "0.9, 0.95, 0.97, 0.99", "par": "0, 0.01, 0.05, 0.2",
           "nhm": "1, 10, 50, 200", "pim": "0, 0.4, 0.8, 1"}  # fmt: skip
_SWITCHES = {
    "mixed_start": "mixed start",
    "many_harmonies": "many harmonies",
    "mutation": "mutation",
}
_BUDGETS = (1_000, 5_000, 10_000, 50_000, 100_000, 500_000, 1_000_000)
_MOST_TRIALS = 1_000


@dataclass
class Study:
    """An experiment and the runs that it has made so far."""

    title: str
    total: int
    best_known: Mapping[str, Time]
    measures: dict[str, Measure]  # by shop
    trials: Sequence[Trial]
    section: str | None  # of the paper
    runs: list[Run] = field(default_factory=list)

    @cached_property
    def findings(self) -> list[Finding]:
        """Once it has ended."""
        return findings(self.section, self.trials, self.runs) if self.section else []


def duration(seconds: float) -> str:
    return (
        f"about {max(1, round(seconds))} s" if seconds < 90 else f"about {round(seconds / 60)} min"
    )


def _start(
    workspace: Workspace,
    title: str,
    experiment: Experiment,
    sources: Sequence[Source],
    section: str | None = None,
) -> None:
    if experiment.runs * len(experiment.instances) * len(experiment.contenders) > _MOST_TRIALS:
        raise InputError(
            f"The dashboard makes at most {_MOST_TRIALS:,} runs. Use 'ihs bench' for more."
        )
    trials, cores = experiment.trials(), server().pool.cores
    named = zip(experiment.instances, sources, strict=True)
    known = {shop.name: source.entry.upper for shop, source in named if source.entry}
    measures = {s.name: measure_of(s, goal_for(s, experiment.goal)) for s in experiment.instances}
    study = Study(title, len(trials), known, measures, trials, section)

    def steps() -> Iterator[Study]:
        for ended in run_trials(trials, cores):
            if ended:
                study.runs = in_order([*study.runs, *ended], trials)
            yield study

    workspace.start("experiment", steps(), lambda _: None, experiment.contenders[0].method)
    st.session_state["study"] = study


def paper_experiments(workspace: Workspace) -> None:
    def start(number: str, section: Section, classroom: bool) -> None:
        st.session_state["unreached"] = None
        with workspace.reporting("experiment"):
            try:
                sources = [open_named(name) for name in section.shops]
            except InputError:
                st.session_state["unreached"] = number, classroom
                raise
            experiment = section.experiment(
                [source.reading.instance for source in sources], classroom
            )
            _start(
                workspace,
                f"{number} {section.title}. The paper's claim: {section.claim}",
                experiment,
                sources,
                number,
            )

    is_busy = "experiment" in workspace.tasks
    for number, section in SECTIONS.items():
        words, buttons = st.columns([5, 4], vertical_alignment="center")
        words.markdown(f"**{number} {section.title}.** {section.claim}")
        with buttons, st.container(horizontal=True, horizontal_alignment="right", gap="xsmall"):
            for label, classroom in (("Classroom", True), ("Full size", False)):
                seconds = section.estimated_seconds(classroom, server().pool.cores)
                st.button(
                    f"{label}, {duration(seconds)}",
                    key=f"{label}_{number}",
                    disabled=is_busy,
                    width=172,
                    on_click=start,
                    args=(number, section, classroom),
                )
    if unreached := st.session_state.get("unreached"):
        number, classroom = unreached
        stand_in = SECTIONS[number]._replace(shops=_STAND_INS[-len(SECTIONS[number].shops) :])
        st.button(
            f"Run {number} on the samples instead",
            type="primary",
            on_click=start,
            args=(number, stand_in, classroom),
        )


def own_experiment(workspace: Workspace) -> None:
    left, right = st.columns(2)
    with left:
        names = st.multiselect(
            "Shops",
            [_OWN_SHOP, *SAMPLES, *entries()],
            [_OWN_SHOP],
            lambda name: sample_title(name) if name in SAMPLES else name,
            **_kept("shops"),
        )
        runs = st.slider("Runs of each, with seeds from 1", 1, 30, 5, **_kept("runs"))
        by_clock = st.toggle("Give each run a time, not a number of harmonies", **_kept("by_clock"))
        harmonies, seconds = 0, None
        if by_clock:
            seconds = st.slider(
                "Seconds a run",
                0.1,
                float(min(60, max(1, server().limits.max_seconds))),
                1.0,
                0.1,
                **_kept("seconds"),
            )
        else:
            harmonies = st.select_slider(
                "Harmonies a run",
                _BUDGETS,
                50_000 if COMPILED else 1_000,
                "{:,}".format,
                **_kept("harmonies"),
            )
    with right, workspace.reporting("design"):
        contenders = _contenders()
        if harmonies:
            contenders = [with_budget(contender, harmonies) for contender in contenders]
        sources = [workspace.source if name == _OWN_SHOP else _opened(name) for name in names]
        instances = distinctly_named([source.reading.instance for source in sources])
        goal = MAKESPAN
        if any(instance.has_due_dates for instance in instances):
            goal = st.selectbox(
                "Goal", list(GOALS), format_func=lambda name: GOALS[name].title, **_kept("goal")
            )
        experiment = Experiment(
            instances=instances, contenders=contenders, runs=runs, time_limit=seconds, goal=goal
        )

        def start() -> None:
            with workspace.reporting("experiment"):
                _start(workspace, "Your experiment", experiment, sources)

        count = runs * len(instances) * len(contenders)
        st.button(
            f"Make {count} runs, {duration(experiment.estimated_seconds(server().pool.cores))}",
            type="primary",
            icon=":material/play_arrow:",
            key="run_experiment",
            disabled="experiment" in workspace.tasks,
            on_click=start,
        )


@st.cache_resource(max_entries=100, show_spinner="Fetching from the library")
def _opened(name: str) -> Source:
    return open_named(name)


def _kept(name: str) -> dict[str, Any]:
    return kept(f"experiment_{name}")


def _contenders() -> list[Contender]:
    kind = st.radio(
        "Compare", ["Methods", "Improvements", "One parameter"], horizontal=True, **_kept("kind")
    )
    if kind == "Methods":
        methods = st.multiselect(
            "Methods", list(METHODS), ["ihs", "hs", "ga"], method_title, **_kept("methods")
        )
        return [Contender(method.upper(), method) for method in methods]
    if kind == "Improvements":
        st.caption("The paper's method, and the same with each of its improvements switched off.")
        return [Contender("All three")] + [
            Contender(f"No {words}", params=_with(name, False)) for name, words in _SWITCHES.items()
        ]
    name = st.selectbox(
        "Parameter", list(_SWEEPS), format_func=lambda key: SLIDERS[key].label, **_kept("swept")
    )
    text = st.text_input(
        "Its values, with commas between them", _SWEEPS[name], **_kept(f"values_{name}")
    )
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
