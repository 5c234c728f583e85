"""Show an experiment's results, as they come and when it has ended."""

from functools import partial
from typing import Any

import streamlit as st

from ihs.dashboard.experiments.setup import Study
from ihs.dashboard.frame.widgets import chart, download, literal, progress_bar, table
from ihs.dashboard.server.pool import Job
from ihs.formats.text_tables import latex_table, markdown_table
from ihs.plots.curves import bands, boxes
from ihs.search.params import PAPER_HARMONIES
from ihs.studies.claims import FAILS, HOLDS
from ihs.studies.run_log import write_runs
from ihs.studies.statistics import TITLES, grouped, rank_test, summarise


def show_live(study: Study, job: Job[Any]) -> None:
    done = len(study.runs)
    progress_bar(job, done / study.total, f"{done} of {study.total} runs", "experiment")
    show_results(study)


def show_results(study: Study) -> None:
    runs = study.runs
    if not runs:
        return
    groups = grouped(runs)
    shop = next(iter(groups))
    if len(groups) > 1:
        shop = st.selectbox("Shop in the charts", list(groups), key="charted_shop", width=260)
    left, right = st.columns([3, 2])
    with left:
        chart(bands(groups[shop], study.measures[shop]), "bands")
    with right:
        chart(boxes(groups[shop], study.measures[shop]), "boxes")
    st.markdown(literal(f"On the final results: {rank_test(groups[shop])}"))
    table([dict(zip(TITLES, row, strict=True)) for row in summarise(runs, study.best_known)])


def show_findings(study: Study) -> None:
    for claim, measured, verdict in study.findings:
        show = {HOLDS: st.success, FAILS: st.warning}.get(verdict, st.info)
        show(f"**{verdict}.** The claim: {claim}  \nMeasured: {measured}")
    if study.findings and study.runs and study.runs[0].evaluations < PAPER_HARMONIES:
        st.caption("These runs are shorter than the paper's, and the verdicts are for this length.")


def show_downloads(study: Study) -> None:
    rows = summarise(study.runs, study.best_known)
    with st.container(horizontal=True):
        download("Runs as CSV", partial(write_runs, study.runs), "runs", "csv")
        download("Table as Markdown", lambda: markdown_table(TITLES, rows).encode(), "table", "md")
        download("Table as LaTeX", lambda: latex_table(TITLES, rows).encode(), "table", "tex")
