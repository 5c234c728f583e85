import pytest
from streamlit.runtime.pages_manager import PagesManager

from ihs.dashboard.server.common import server


@pytest.fixture(autouse=True)
def fresh_server(monkeypatch):
    """A real server remembers that it has seen a navigation. AppTest forgets it at every run."""

    class Remembering(PagesManager):
        """AppTest resets this class's flag, and Streamlit reads that of its parent."""

    monkeypatch.setattr("streamlit.testing.v1.app_test.PagesManager", Remembering)
    monkeypatch.setattr(PagesManager, "uses_pages_directory", None)
    # The cores decide when a server is crowded, and how many runs it makes at once.
    monkeypatch.setattr("ihs.dashboard.server.common.usable_cores", lambda: 2)
    server.clear()
