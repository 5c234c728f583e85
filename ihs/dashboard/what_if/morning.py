"""Bring a plan up to date from filled-in work lists or a fresh export of the orders."""

import streamlit as st

from ihs.dashboard.frame.callbacks import while_shown
from ihs.dashboard.frame.widgets import literal, show_error
from ihs.dashboard.server.common import server
from ihs.dashboard.visit.draft import load_scenario
from ihs.dashboard.visit.workspace import Workspace
from ihs.dashboard.what_if.builder import now_field, replan
from ihs.formats.choices import Choices, File
from ihs.model.changes import apply_scenario
from ihs.model.errors import counted
from ihs.model.result import Result
from ihs.studies.planning.morning import News, read_news

_BLANK = ("Has not begun", "Ran as planned")
_MOST_UNFOLDED = 6


def morning(workspace: Workspace, baseline: Result) -> News | None:
    """The fields. What the files say is returned, for `show_news`."""
    shop, work, news = workspace.instance, workspace.work, None
    key = f"news_{st.session_state.setdefault('news_uploads', 0)}"

    def uploaded() -> None:
        files = {file.name: File(file.name, file.getvalue()) for file in st.session_state[key]}
        work.news = list(({file.name: file for file in work.news} | files).values())
        st.session_state["news_uploads"] += 1

    st.file_uploader(
        "Filled-in work lists, or a fresh export of the orders",
        accept_multiple_files=True,
        key=key,
        on_change=while_shown(uploaded),
        max_upload_size=5,
    )
    for index, file in enumerate(work.news):
        with st.container(horizontal=True, vertical_alignment="center", wrap=False):
            st.text(file.name, width="stretch")
            st.button(
                "Remove",
                key=f"drop_{index}",
                type="tertiary",
                on_click=work.news.remove,
                args=(file,),
            )
    if not work.news:
        st.caption(
            "The work lists are on the Schedule page. Their last two columns take the actual times."
        )
        return None
    now = now_field(workspace, "The last time in the work lists, or else that on the clock")
    is_as_planned = st.radio("A row that was left blank", _BLANK, horizontal=True) == _BLANK[1]
    with workspace.reporting("news"):
        choices = Choices(recipe=workspace.source.reading.recipe)
        found = read_news(shop, baseline.schedule, work.news, choices, now, is_as_planned)
        server().limits.admit(apply_scenario(shop, baseline.schedule, found.scenario).instance)
        news = found
    show_error(workspace, "news")
    return news


def show_news(workspace: Workspace, baseline: Result, news: News) -> None:
    shop, scenario = workspace.instance, news.scenario

    def go() -> None:
        load_scenario(workspace, scenario)
        replan(workspace, baseline, scenario)

    st.subheader(literal(f"{news.summary()}."), anchor=False)
    is_running = "what_if" in workspace.tasks
    st.button(
        f"Replan from {shop.when(scenario.now or 0)}",
        type="primary",
        icon=":material/play_arrow:",
        on_click=go,
        disabled=is_running,
    )
    show_leftovers(news)
    for title, changes in news.groups.items():
        with st.expander(f"{title} ({len(changes):,})", expanded=len(changes) <= _MOST_UNFOLDED):
            st.text("\n".join(change.told(shop) for change in changes))


def show_leftovers(news: News) -> None:
    if news.unmatched:
        st.warning(
            f"{counted(len(news.unmatched), 'row')} could not be used:", icon=":material/warning:"
        )
        with st.container(
            height=200 if len(news.unmatched) > _MOST_UNFOLDED else "content", border=False
        ):
            st.text("\n".join(news.unmatched))
    if news.notes:
        with st.expander(
            f"{counted(len(news.notes), 'note')} on the reading",
            expanded=len(news.notes) <= _MOST_UNFOLDED,
        ):
            st.text("\n".join(news.notes))
