"""Start an experiment, and offer those of the paper."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

import streamlit as st

from ihs.dashboard.server.common import server
from ihs.dashboard.visit.workspace import Workspace
from ihs.formats.sources import Source, open_named
from ihs.model.errors import InputError
from ihs.model.goals import goal_for
from ihs.model.times import Time
from ihs.plots.curves import Measure, measure_of
from ihs.studies.claims import Finding, findings
from ihs.studies.experiments import (
    Experiment,
    Run,
    Trial,
    in_order,
    run_trials,
)
from ihs.studies.paper import SECTIONS, Section

_STAND_INS = ("pump-parts", "engine-parts", "gearbox-plant")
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


def start_study(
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
            start_study(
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
