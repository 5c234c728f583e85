"""Bring a plan up to date from filled-in work lists or a fresh export of the orders."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import streamlit as st

from ihs.dashboard.frame.callbacks import while_shown
from ihs.dashboard.frame.taps import form_button
from ihs.dashboard.frame.time_fields import optional_moment
from ihs.dashboard.frame.widgets import download, literal, show_error
from ihs.dashboard.server.common import server
from ihs.dashboard.visit.asking import ask_what_if
from ihs.dashboard.visit.draft import (
    current_scenario,
    draft_key,
    load_scenario,
    time_typed,
    to_type,
)
from ihs.dashboard.visit.wall_clock import time_on_the_wall, visitor_now
from ihs.dashboard.visit.workspace import Workspace
from ihs.dashboard.what_if import present
from ihs.formats.choices import Choices, File
from ihs.formats.csv_files import write_history_csv
from ihs.model.changes import apply_scenario
from ihs.model.errors import counted
from ihs.model.result import Result
from ihs.model.times import Time
from ihs.studies.planning.morning import News, read_news

_BLANK = ("Has not begun", "Ran as planned")
_MISSING = ("Is cancelled", "Stays")
_MOST_UNFOLDED = 6


def morning(workspace: Workspace, baseline: Result) -> News | None:
    """The fields. What the files say is returned, for `show_news`."""
    shop, news = workspace.instance, None
    _files(workspace)
    if not workspace.work.news:
        st.caption(
            "The work lists are on the Schedule page. Their last two columns take the actual times."
        )
    else:
        now = _now_field(workspace, baseline)
        blank = st.radio(
            "A row that was left blank",
            _BLANK,
            horizontal=True,
            key="blank_rows",
            persist_state="session",
        )
        missing = st.radio(
            "An order that an export lacks",
            _MISSING,
            horizontal=True,
            key=draft_key(workspace, "missing_orders"),
            persist_state="session",
        )
        present.keep_field(workspace)
        with workspace.reporting("news"):
            found = _read(workspace, baseline, now, blank == _BLANK[1], missing == _MISSING[1])
            server().limits.admit(apply_scenario(shop, baseline.schedule, found.scenario).instance)
            keep = current_scenario(workspace).keep
            news = found._replace(scenario=replace(found.scenario, keep=keep))
        show_error(workspace, "news")
    if shop.history.work:
        st.caption(f"{counted(len(shop.history.jobs), 'finished order')} left the plan.")
        download("History", partial(write_history_csv, shop), f"{shop.name} history", "csv")
    return news


def _files(workspace: Workspace) -> None:
    key = f"news_{st.session_state.setdefault('news_uploads', 0)}"

    def uploaded() -> None:
        files = {file.name: File(file.name, file.getvalue()) for file in st.session_state[key]}
        work = workspace.work
        work.news = list(({file.name: file for file in work.news} | files).values())
        st.session_state["news_uploads"] += 1

    def remove(name: str) -> None:
        workspace.work.news = [file for file in workspace.work.news if file.name != name]

    st.file_uploader(
        "Filled-in work lists, or a fresh export of the orders",
        accept_multiple_files=True,
        key=key,
        on_change=while_shown(uploaded),
        max_upload_size=5,
    )
    for index, file in enumerate(workspace.work.news):
        with st.container(horizontal=True, vertical_alignment="center", wrap=False):
            st.text(file.name, width="stretch")
            st.button(
                "Remove", key=f"drop_{index}", type="tertiary", on_click=remove, args=(file.name,)
            )


def _read(
    workspace: Workspace,
    baseline: Result,
    now: Time | None,
    is_as_planned: bool = False,
    only_adds: bool = False,
) -> News:
    shop, files = workspace.instance, workspace.work.news
    choices = Choices(recipe=workspace.source.reading.recipe)
    return read_news(
        shop, baseline.schedule, files, choices, now, is_as_planned, visitor_now(), only_adds
    )


def _now_field(workspace: Workspace, baseline: Result) -> Time:
    """It suggests the visitor's time, or the lists' last if that is later, until one is typed."""
    shop, state, key = workspace.instance, st.session_state, draft_key(workspace, "news_now")
    files, suggested = state.get(f"{key}_suggestion", (None, shop.now))
    if files != workspace.work.news:
        is_typed = bool(files) and state.get(key) not in (None, to_type(shop, suggested))
        suggested = shop.now
        with workspace.reporting("news"):
            suggested = _read(workspace, baseline, None).scenario.now or shop.now
        suggested = max(suggested, time_on_the_wall(shop, baseline.makespan) or 0)
        state[f"{key}_suggestion"] = list(workspace.work.news), suggested
        if not is_typed:
            state[key] = to_type(shop, suggested)
    optional_moment(
        shop,
        present.NOW_LABEL,
        shop.when(suggested),
        key=key,
        persist_state="session",
        help="Nothing is planned before then. It also dates the times that have no date.",
    )
    # A field of dates drops seconds, so one that was left alone keeps its exact time.
    is_left_alone = state.get(key) in (None, to_type(shop, suggested))
    now: Time = suggested if is_left_alone else time_typed(shop, state[key]) or 0
    present.warn_of_the_past(workspace, now, key)
    return now


def show_news(workspace: Workspace, news: News) -> None:
    shop, scenario = workspace.instance, news.scenario

    def replan() -> None:
        with workspace.reporting("what_if"):
            load_scenario(workspace, scenario)
            ask_what_if(workspace, scenario)

    st.subheader(literal(f"{news.summary()}."), anchor=False)
    if form_button(
        f"Replan from {shop.when(scenario.now or 0)}",
        "replan_news",
        replan,
        type="primary",
        icon=":material/play_arrow:",
        disabled="what_if" in workspace.tasks,
    ):
        st.rerun()
    show_leftovers(news)
    for title, changes in news.groups.items():
        with st.expander(f"{title} ({len(changes):,})", expanded=len(changes) <= _MOST_UNFOLDED):
            st.text("\n".join(change.told(shop) for change in changes))


def show_leftovers(news: News) -> None:
    _listed(f"{counted(len(news.unmatched), 'row')} could not be used in full:", news.unmatched)
    _listed(f"{counted(len(news.warnings), 'warning')}:", news.warnings)
    if news.notes:
        with st.expander(
            f"{counted(len(news.notes), 'note')} on the reading",
            expanded=len(news.notes) <= _MOST_UNFOLDED,
        ):
            st.text("\n".join(news.notes))


def _listed(title: str, lines: Sequence[str]) -> None:
    if lines:
        st.warning(title, icon=":material/warning:")
        with st.container(height=200 if len(lines) > _MOST_UNFOLDED else "content", border=False):
            st.text("\n".join(lines))
