"""The time on the visitor's wall, which on a hosted app is seldom the server's."""

from contextlib import suppress
from datetime import UTC, datetime, timedelta, timezone, tzinfo
from zoneinfo import ZoneInfo

import streamlit as st

from ihs.model.instance import Instance
from ihs.model.times import Time
from ihs.studies.planning.morning import wall_time

#: A plan that ended longer ago is taken for an old example, on which the wall has no bearing.
_IN_USE_FOR = timedelta(days=30)


def visitor_now() -> datetime:
    """The visitor's date and time of day, without a zone, as a shop's clock tells it."""
    return datetime.now(UTC).astimezone(_visitor_zone()).replace(tzinfo=None)


def time_on_the_wall(shop: Instance, last: Time) -> Time | None:
    """The visitor's time, if the plan, which ends at `last`, has begun and is still in use."""
    wall = wall_time(shop, visitor_now())
    if wall is None or not shop.clock:
        return None
    return wall if wall < last + _IN_USE_FOR.total_seconds() / shop.clock.seconds else None


def _visitor_zone() -> tzinfo | None:
    """The browser's zone, or its offset if we know no such zone. None is the server's zone."""
    if name := st.context.timezone:
        with suppress(LookupError, ValueError, OSError):
            return ZoneInfo(name)
    if (minutes_behind_utc := st.context.timezone_offset) is not None:
        with suppress(ValueError):  # a day or more
            return timezone(-timedelta(minutes=minutes_behind_utc))
    return None
