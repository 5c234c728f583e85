"""Take in taps and drags on the chart's bars."""

import math
from collections.abc import Callable
from datetime import datetime
from pathlib import Path
from typing import Any, NamedTuple

import streamlit as st

from ihs.model.instance import Instance, OperationKey
from ihs.model.limits import MAX_TIME
from ihs.model.times import Time, rounded

_SCRIPT = Path(__file__).with_name("pointer.js").read_text(encoding="utf-8")
_KEY = "pointer"
_EPOCH = datetime(1970, 1, 1)
#: A drop is rounded to the largest of these that is at most a 200th of the time in view.
_STEPS, _STEPS_IN_SECONDS = (0.001, 0.01, 0.1, 1), (1, 60, 300, 900)


class Act(NamedTuple):
    key: OperationKey
    window: tuple[Time, Time]
    #: Of a drag: the row of the drop, and the new start unless that stays.
    row: int | None
    start: Time | None


def listen(shop: Instance, chart: str, on_act: Callable[[Act], None]) -> None:
    def acted() -> None:
        if act := act_from(shop, st.session_state[_KEY].get("act")):
            on_act(act)

    if st.context.url is not None:  # there is a browser
        pointer = st.components.v2.component(_KEY, js=_SCRIPT)
        pointer(key=_KEY, data={"chart": chart}, on_act_change=acted, height=0)


def act_from(shop: Instance, given: Any) -> Act | None:
    """None for what does not fit the shop, which may have changed since the chart was drawn."""
    try:
        key = shop.jobs[given["job"]].name, int(given["operation"])
        shop.operation(*key)
        first, last = (max(0, _time(shop, end)) for end in given["range"])
        row, start = given.get("row"), given.get("start")
        if start is not None:
            start = _even(shop, _time(shop, start), last - first)
        return Act(key, (first, last), None if row is None else int(row), start)
    except (TypeError, ValueError, LookupError, OverflowError):
        return None


def _time(shop: Instance, place: float) -> Time:
    """On an axis of dates a place is in milliseconds."""
    if clock := shop.dated_clock:
        place = (place / 1000 - (clock.date_of(0) - _EPOCH).total_seconds()) / clock.seconds
    return rounded(min(place, MAX_TIME))


def _even(shop: Instance, time: Time, span: Time) -> Time:
    steps = [s / shop.clock.seconds for s in _STEPS_IN_SECONDS] if shop.clock else _STEPS
    step = max((step for step in steps if step <= span / 200), default=steps[0])
    if not shop.clock and all(
        type(t) is int for _, _, op in shop.operations() for t in op.values()
    ):
        step = 1
    return rounded(math.floor(time / step + 0.5) * step)
