import pytest
from playwright.sync_api import expect, sync_playwright

from benchmarks.processes import chromium_path, free_port, running, streamlit_command
from tests.browser.tab import Tab
from tests.patience import PATIENCE_SECONDS
from tests.shops import ROOT

_OFFLINE = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--disable-quic",
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
]
_PATIENCE_MS = 1000 * PATIENCE_SECONDS


@pytest.fixture(scope="module", autouse=True)
def patient_host():
    """On a slow machine, the usual limit of a shared server would cut runs short."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("IHS_MAX_SECONDS", str(PATIENCE_SECONDS))
        yield


@pytest.fixture(scope="module")
def browser():
    expect.set_options(timeout=_PATIENCE_MS)
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium_path(), args=_OFFLINE)
        yield browser
        browser.close()


@pytest.fixture(scope="module")
def address():
    port = free_port()
    with running(streamlit_command(port), port, cwd=ROOT):
        yield f"http://127.0.0.1:{port}"


@pytest.fixture(scope="module")
def slow_address():
    """A server that takes about a second over every answer."""
    port = free_port()
    with running(streamlit_command(port, "tests.browser.slow_server"), port, cwd=ROOT):
        yield f"http://127.0.0.1:{port}"


@pytest.fixture
def visit(browser):
    """Open an address as a new visitor. No page may fail, or ask another host for anything."""
    tabs = []

    def visit(url, width=1366, height=768, beside=None, script=None, **options):
        """`beside` is a tab whose browser this one shares, and `script` runs before each page."""
        size = {"width": width, "height": height}
        context = beside.page.context if beside else browser.new_context(viewport=size, **options)
        page = context.new_page()
        if script:
            page.add_init_script(script)
        page.set_default_timeout(_PATIENCE_MS)
        tabs.append(Tab(page, url))
        return tabs[-1]

    yield visit
    faults = [fault for tab in tabs for fault in tab.faults]
    for tab in tabs:
        tab.page.context.close()
    assert faults == []
