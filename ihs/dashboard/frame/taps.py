"""Buttons for forms whose values are only known once the script has drawn their fields."""

from collections.abc import Callable
from typing import Any

import streamlit as st

from ihs.dashboard.frame.callbacks import while_shown


def form_button(label: str, key: str, act: Callable[[], object], **look: Any) -> bool:
    """Draw a button, act if it was tapped, and say whether it was.

    With `if st.button(...)`, a message that interrupts the script run would lose the tap. Here the
    tap waits for the next run. `act` must read the session state before it changes anything,
    since a run can be interrupted at each such reading.
    """
    taps: dict[str, Callable[..., None]] = st.session_state.setdefault("taps", {})

    def perform(action: Callable[[], object]) -> None:
        action()

    def tapped() -> None:
        # It lapses once a page without this button has been drawn.
        taps[key] = while_shown(perform)

    st.button(label, key=key, on_click=tapped, **look)
    if (tap := taps.get(key)) is None:
        return False
    tap(act)
    del taps[key]
    return True
