"""The small guesses of a reading, each as a box in which it can be changed."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from ihs.dashboard.frame.callbacks import bound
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
    for guess in upload.context.guesses:
        taken = getattr(upload.context.choices, guess.choice) or guess.taken
        options = dict.fromkeys([*guess.options, taken])
        name = f"{place}_guess_{guess.choice}_{upload.name}"
        st.selectbox(
            _LABELS[guess.choice], options, **bound(name, taken, partial(changed, guess.choice))
        )
