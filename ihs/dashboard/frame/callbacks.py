"""Tell what a visitor did from what the browser merely repeats.

A browser sends the values of all its widgets with every message. If one crosses the script run that
removes a widget or gives it another value, Streamlit takes the old value for a change.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import count
from time import monotonic
from typing import Any

import streamlit as st

#: When the last script run that came to its end began. All that is on the page was drawn since.
_SINCE = "page_drawn_since"
_BINDINGS = "bindings"
_serial_numbers = count(1)


@contextmanager
def page_run() -> Iterator[None]:
    """Around the whole script."""
    began = monotonic()
    yield
    st.session_state[_SINCE] = began


def while_shown(callback: Callable[..., object]) -> Callable[..., None]:
    """The callback, made to do nothing once its widget has left the page."""
    drawn = monotonic()

    def guarded(*args: object) -> None:
        if drawn >= st.session_state.get(_SINCE, drawn):
            callback(*args)

    return guarded


@dataclass
class _Binding:
    key: str
    #: What the widget with this key holds in the browser, as far as the server has heard.
    value: object
    on_change: Callable[[Any], object]


def bound(name: str, value: object, on_change: Callable[[Any], object]) -> dict[str, Any]:
    """The arguments for a widget that shows a value which is kept elsewhere.

    `on_change` gets each value that the visitor chooses. Writing to the key of a widget on the page
    would undo whatever the visitor did while the server was busy. So each key is written once, and
    a value that changes for any other reason gets a new widget.
    """
    state, act = st.session_state, while_shown(on_change)
    bindings: dict[str, _Binding] = state.setdefault(_BINDINGS, {})
    binding = bindings.get(name)
    if binding is None or binding.value != value:
        binding = _Binding(f"{name}_{next(_serial_numbers)}", value, act)
        state[binding.key] = value
        bindings[name] = binding
    binding.on_change = act

    def reported() -> None:
        if (chosen := state.get(binding.key, binding.value)) != binding.value:
            binding.value = chosen
            bindings[name].on_change(chosen)  # a newer widget may have taken this one's place

    return {"key": binding.key, "on_change": reported, "persist_state": "session"}
