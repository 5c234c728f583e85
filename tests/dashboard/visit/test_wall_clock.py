from datetime import UTC, datetime
from types import SimpleNamespace

import pytest

from ihs.dashboard.visit import wall_clock

MOMENT = datetime(2027, 5, 4, 2, 30, tzinfo=UTC)


class Stopped(datetime):
    @classmethod
    def now(cls, tz=None):
        return MOMENT.astimezone(tz)


@pytest.mark.parametrize(
    ("zone", "offset", "expected"),
    [
        ("America/Los_Angeles", None, datetime(2027, 5, 3, 19, 30)),
        ("Asia/Kolkata", 0, datetime(2027, 5, 4, 8, 0)),
        ("Etc/Unknown", 420, datetime(2027, 5, 3, 19, 30)),
        ("America", -60, datetime(2027, 5, 4, 3, 30)),
        ("+01:00", 5000, MOMENT.astimezone().replace(tzinfo=None)),
        (None, None, MOMENT.astimezone().replace(tzinfo=None)),
    ],
)
def test_now_is_told_by_the_zone_then_by_the_offset_then_by_the_server(
    monkeypatch, zone, offset, expected
):
    monkeypatch.setattr(wall_clock, "datetime", Stopped)
    monkeypatch.setattr("streamlit.context", SimpleNamespace(timezone=zone, timezone_offset=offset))
    assert wall_clock.visitor_now() == expected
