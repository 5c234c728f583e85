import os
from datetime import datetime

import pytest
from hypothesis import HealthCheck, settings

from ihs.jit import COMPILED
from tests.shops import SHARED

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    max_examples=150 if COMPILED else 25,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.fixture(scope="session", autouse=True)
def own_environment(tmp_path_factory):
    """No test, nor any process that it starts, may reach the library's real address."""
    with pytest.MonkeyPatch.context() as patch:
        for name in [name for name in os.environ if name.startswith("IHS_")]:
            patch.delenv(name)
        patch.setenv("IHS_LIBRARY", str(tmp_path_factory.mktemp("empty-library")))
        patch.setenv("IHS_CACHE", str(tmp_path_factory.mktemp("cache")))
        patch.setenv("no_proxy", "127.0.0.1")
        yield


@pytest.fixture(autouse=True)
def wall(monkeypatch):
    """Sets the time on the wall, which otherwise stands before all the tests' plans."""

    class Stopped(datetime):
        moment = datetime(2026, 6, 1, 12)

        @classmethod
        def now(cls, tz=None):
            return cls.moment.astimezone(tz) if tz else cls.moment

    for module in ("dashboard.visit.wall_clock", "commands.update"):
        monkeypatch.setattr(f"ihs.{module}.datetime", Stopped)
    return lambda *moment: setattr(Stopped, "moment", datetime(*moment))


@pytest.fixture
def shared(monkeypatch):
    """The folder of other people's data, which also serves as the library."""
    if not (SHARED / "benchmarks").is_dir():
        pytest.skip("The public instances and files in ../shared are not here.")
    monkeypatch.setenv("IHS_LIBRARY", str(SHARED / "benchmarks"))
    return SHARED
