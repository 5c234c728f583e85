"""Small pieces that several pages use."""

import re
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from itertools import groupby
from typing import Any

import pandas as pd
import streamlit as st

from ihs.dashboard.server.common import server
from ihs.dashboard.server.pool import Job
from ihs.dashboard.visit.workspace import Workspace
from ihs.formats.shop_files import file_name
from ihs.formats.work_lists import Columns
from ihs.model.instance import Instance
from ihs.model.result import Result
from ihs.plots.result_files import RESULT_FORMATS
from ihs.plots.style import Figure

_HARMLESS = re.compile(
    r"""[('"]*(?!www\.)[^\W_]+([-,.'/][^\W_]+|(?<=[0-9]):[0-5][0-9])*[)'",.;:?!%]*|[×·=%<]""", re.I
)
_POLL_SECONDS = 0.35
_STOP_PATIENCE = 0.5


def literal(text: object) -> str:
    """Markdown that shows any text as it is. Words that could be markup go into code spans."""
    words = str(text).split()
    is_safe = [bool(_HARMLESS.fullmatch(word)) for word in words]
    if words and re.fullmatch(r"\d+[.)]", words[0]):
        is_safe[0] = False  # it would begin a list
    parts = []
    for safe, group in groupby(zip(is_safe, words, strict=True), key=lambda pair: pair[0]):
        part = " ".join(word for _, word in group)
        fence = "`" * (1 + max(map(len, re.findall("`+", part)), default=0))
        parts.append(part if safe else f"{fence} {part} {fence}")
    return " ".join(parts)


def show_error(workspace: Workspace, place: str) -> None:
    if message := workspace.errors.get(place):
        st.error(literal(message[0].upper() + message[1:]), icon=":material/error:")


def kept(key: str) -> dict[str, Any]:
    """The arguments with which a widget keeps its value on other pages."""
    return {"key": key, "persist_state": "session"}


def paged(count: int, each: int, key: str) -> slice:
    """The items on the chosen page. One page alone shows no control."""
    pages = -(-count // each)
    page = st.pagination(pages, key=f"{key}_{pages}") if pages > 1 else 1
    return slice((page - 1) * each, page * each)


def chart(figure: Figure, key: str) -> None:
    """A chart to look at and hover over. It lets a finger scroll the page."""
    st.plotly_chart(figure, key=key, config={"displayModeBar": False})


def figures(values: dict[str, object], helps: dict[str, str] | None = None) -> None:
    """A row of numbers that wraps on a phone."""
    with st.container(horizontal=True, gap="medium"):
        for label, value in values.items():
            st.metric(label, str(value), help=(helps or {}).get(label), width="content")


def table(rows: Sequence[Mapping[str, object]] | Columns) -> None:
    """Columns that are empty throughout are left out."""
    frame = pd.DataFrame(rows).dropna(axis="columns", how="all")
    st.dataframe(frame, hide_index=True, placeholder="", column_config=date_columns(frame))


def date_columns(
    frame: pd.DataFrame, style: str = "ddd D MMM YYYY HH:mm", width: int | None = None
) -> dict[str, Any]:
    dated = frame.select_dtypes("datetime").columns
    return {title: st.column_config.DatetimeColumn(format=style, width=width) for title in dated}


def fold_toggle(shop: Instance) -> bool:
    """Whether charts leave out the time in which nothing works."""
    return bool(shop.shifts) and st.toggle(
        "Fold time off",
        True,
        key="folds",
        persist_state="session",
        help="Leaves out nights, weekends and holidays in which nothing works.",
    )


def is_folded() -> bool:
    return bool(st.session_state.get("folds", True))


def download(
    label: str, make: Callable[[], bytes], name: str, extension: str, is_quiet: bool = False
) -> None:
    """A button whose file is only made when it is pressed."""
    file, icon = file_name(name, extension), ":material/download:"
    st.download_button(
        label,
        make,
        file,
        key=f"download_{label}",
        on_click="ignore",
        icon=None if is_quiet else icon,
        type="tertiary" if is_quiet else "secondary",
    )


def schedule_downloads(instance: Instance, result: Result, name: str) -> None:
    with st.container(horizontal=True):
        for extension, (title, write) in RESULT_FORMATS.items():
            download(title, partial(write, instance, result), name, extension)


def poll_seconds() -> float:
    """Pages ask less often as the server gets busier, in steps so that the pace seldom changes."""
    seconds = _POLL_SECONDS
    while len(server().pool) > 10 * seconds and seconds < 2:
        seconds *= 2
    return seconds


def follow(workspace: Workspace, kind: str, show: Callable[[Job[Any]], object]) -> None:
    """Redraw a part of the page while a job runs, and the whole page when it ends."""
    job, pace = workspace.tasks[kind].job, poll_seconds()

    @st.fragment(run_every=pace)
    def live() -> None:
        if job.ended.is_set() or not pace / 2 <= poll_seconds() <= pace * 2:
            workspace.collect()
            st.rerun()
        show(job)

    live()


def progress_bar(job: Job[Any], fraction: float, text: str, key: str) -> None:
    """A job's progress, what it is waiting for if anything, and Stop."""
    pool = server().pool
    if not job.is_compiled():
        text += " · The solver is being compiled. This happens once, and takes some seconds."
    elif place := pool.place_of(job):
        text += f" · You are number {place} in the queue. Waiting costs no run time."
    elif pool.load > 1:
        text += f" · The server is busy: {len(pool)} runs take turns. Waiting costs no run time."
    with st.container(horizontal=True, vertical_alignment="bottom", wrap=False):
        st.progress(min(fraction, 1.0), text)
        st.button("Stop", key=f"stop_{key}", icon=":material/stop:", on_click=_stop, args=(job,))


def _stop(job: Job[Any]) -> None:
    job.stop()
    job.ended.wait(_STOP_PATIENCE)
