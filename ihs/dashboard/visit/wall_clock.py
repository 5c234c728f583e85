"""The time on the visitor's wall, which on a hosted app is seldom the server's."""

from contextlib import suppress
from datetime import UTC, datetime, timedelta, timezone, tzinfo
from zoneinfo import ZoneInfo

import streamlit as st


def visitor_now() -> datetime:
    """The visitor's date and time of day, without a zone, as a shop's clock tells it."""
    return datetime.now(UTC).astimezone(_visitor_zone()).replace(tzinfo=None)


def _visitor_zone() -> tzinfo | None:
    """The browser's zone, or its offset if we know no such zone. None is the server's zone."""
    if name := st.context.timezone:
        with suppress(LookupError, ValueError, OSError):
            return ZoneInfo(name)
    if (minutes_behind_utc := st.context.timezone_offset) is not None:
        with suppress(ValueError):  # a day or more
            return timezone(-timedelta(minutes=minutes_behind_utc))
    return None
