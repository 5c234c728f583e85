"""The player of films, and the map of the steps."""

from collections.abc import Callable, Sequence
from functools import cache
from pathlib import Path

import streamlit as st

from ihs.plots.frames import Frame


@cache
def _source(name: str) -> str:
    return Path(__file__).with_name(name).read_text(encoding="utf-8")


def play(
    frames: Sequence[Frame], first: int = 0, seconds: float = 1.6, row: int = 27, key: str = "film"
) -> None:
    """Each frame stands for `seconds`, with rows of `row` pixels. One alone has no controls."""
    if st.context.url is None:  # there is no browser
        st.text(
            "\n".join([frames[first]["caption"], *(p["title"] for p in frames[first]["panels"])])
        )
        return
    st.components.v2.component(
        "player",
        html='<div class="player"></div>',
        css=_source("player.css"),
        js=_source("player.js"),
    )(key=key, data={"frames": frames, "first": first, "seconds": seconds, "row": row})


def step_map(go: Callable[[int], None]) -> None:
    def chosen() -> None:
        if isinstance(step := st.session_state["map"].get("step"), int):
            go(step)

    if st.context.url is not None:
        st.components.v2.component(
            "step_map", html=_source("map.html"), css=_source("map.css"), js=_source("map.js")
        )(key="map", on_step_change=chosen)
