import pytest

from ihs.dashboard.server import server


@pytest.fixture(autouse=True)
def fresh_server():
    server.clear()
