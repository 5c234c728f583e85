"""Keep a widget that has left the page from acting.

A browser sends the values of all its widgets with every message. If one crosses the script run that
removes a widget, Streamlit takes that widget's value for a change, and calls its old callback.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from time import monotonic

import streamlit as st

#: When the last script run that came to its end began. All that is on the page was drawn since.
_SINCE = "page_drawn_since"


@contextmanager
def page_run() -> Iterator[None]:
    """Around the whole script."""
    began = monotonic()
    yield
    st.session_state[_SINCE] = began


def while_shown(callback: Callable[..., object]) -> Callable[..., None]:
    drawn = monotonic()

    def guarded(*args: object) -> None:
        if drawn >= st.session_state.get(_SINCE, drawn):
            callback(*args)

    return guarded
