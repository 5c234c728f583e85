"""The small guesses of a reading, each as a box in which it can be changed."""

from collections.abc import Callable

import streamlit as st

from ihs.dashboard.frame.callbacks import while_shown
from ihs.dashboard.visit.upload import Upload

_LABELS = {
    "sheet": "Sheet or instance",
    "not_eligible": "The number that means not eligible",
    "encoding": "Text encoding",
    "decimal": "Decimal mark",
    "layout": "Text format",
    "unit": "Unit of the times",
}


def guess_boxes(upload: Upload, place: str, changed: Callable[[str, str], None]) -> None:
    def on_change(choice: str, key: str) -> None:
        changed(choice, st.session_state[key])

    for guess in upload.context.guesses:
        key = f"{place}_guess_{guess.choice}"
        taken = st.session_state[key] = getattr(upload.context.choices, guess.choice) or guess.taken
        options = dict.fromkeys([*guess.options, taken])
        label, args = _LABELS[guess.choice], (guess.choice, key)
        st.selectbox(label, options, key=key, on_change=while_shown(on_change), args=args)
