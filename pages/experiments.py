"""Rerun the paper's experiments, or make one's own."""

from functools import partial

import streamlit as st

from ihs.dashboard.experiments.own import own_experiment
from ihs.dashboard.experiments.setup import paper_experiments
from ihs.dashboard.experiments.view import show_downloads, show_findings, show_live, show_results
from ihs.dashboard.frame.navigation import open_page
from ihs.dashboard.frame.widgets import follow, show_error

workspace = open_page("Which method is really better?")
study = st.session_state.get("study")

if study:
    with st.container(border=True):
        st.markdown(study.title)
        if "experiment" in workspace.tasks:
            follow(workspace, "experiment", partial(show_live, study))
        else:
            st.caption(
                f"{len(study.runs)} of {study.total} runs. Bands span the best run to the worst."
            )
            show_results(study)
            show_findings(study)
            show_downloads(study)
else:
    st.markdown(
        "One run proves little. An experiment repeats each run with several seeds, and compares."
    )

paper, own = st.tabs(["The paper's experiments", "Your own"])
with paper:
    paper_experiments(workspace)
with own:
    own_experiment(workspace)
    show_error(workspace, "design")
show_error(workspace, "experiment")
