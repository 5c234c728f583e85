"""Fields for times. A moment is a date where the shop has dates, and a length names its unit."""

from datetime import datetime
from typing import Any

import streamlit as st

from ihs.dashboard.visit.draft import time_typed
from ihs.formats.work_lists import with_unit
from ihs.model.clock import Clock
from ihs.model.instance import Instance
from ihs.model.limits import MAX_TIME
from ihs.model.times import Time, rounded

#: The range of a plan's start.
FIRST_START, LAST_START = datetime(1900, 1, 1), datetime(2999, 12, 31)


def length(shop: Instance, label: str, suggested: Time, key: str | None = None) -> Time:
    """With a key, what was typed stays when the suggestion changes."""
    first, label = float(min(suggested, MAX_TIME)), with_unit(shop, label)
    return rounded(st.number_input(label, 0.0, float(MAX_TIME), first, 1.0, "%g", key=key))


def moment(shop: Instance, label: str, suggested: Time, key: str | None = None) -> Time:
    if not (clock := shop.dated_clock):
        return length(shop, label, suggested, key)
    first = clock.date_of(min(suggested, clock.latest, MAX_TIME))
    return time_typed(shop, _date(clock, label, first, key=key) or first) or 0


def optional_moment(shop: Instance, label: str, if_blank: str, **more: Any) -> Time | None:
    if clock := shop.dated_clock:
        chosen = _date(clock, label, None, **more)
        if chosen is None:
            st.caption(f"{if_blank}.")
        return time_typed(shop, chosen)
    label = with_unit(shop, label)
    return time_typed(
        shop,
        st.number_input(label, 0.0, float(MAX_TIME), None, 1.0, "%g", placeholder=if_blank, **more),
    )


def _date(clock: Clock, label: str, first: datetime | None, **more: Any) -> datetime | None:
    limits = clock.date_of(0), clock.date_of(min(clock.latest, MAX_TIME))
    return st.datetime_input(label, first, *limits, format="YYYY-MM-DD", **more)
