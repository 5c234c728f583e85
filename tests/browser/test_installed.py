"""The `ihs` command, away from the checkout. INSTALLED_IHS names the one to try."""

import os
import shutil
import subprocess
import sysconfig

import pytest

from benchmarks.processes import free_port, running
from tests.pages.visit import PAGES

pytestmark = pytest.mark.browser

IHS = os.environ.get("INSTALLED_IHS") or shutil.which("ihs", path=sysconfig.get_path("scripts"))


def test_it_solves_a_sample(tmp_path):
    printed = subprocess.check_output([IHS, "solve", "tiny-workshop"], cwd=tmp_path, text=True)
    assert "Makespan     10\n" in printed


def test_it_serves_every_page_with_its_samples_and_theme(visit, tmp_path):
    port, headless = free_port(), os.environ | {"STREAMLIT_SERVER_HEADLESS": "true"}
    with running([IHS, "app", "--port", str(port)], port, cwd=tmp_path, env=headless):
        # The very first visit is a deep link.
        tabs = [
            visit(f"http://127.0.0.1:{port}/{page}").shows("Gearbox plant") for page in PAGES[::-1]
        ]
        assert len({tab.page.locator("h1").inner_text() for tab in tabs}) == len(PAGES)
        run = tabs[-1].page.get_by_role("button", name="Run")
        assert run.evaluate("b => getComputedStyle(b).backgroundColor") == "rgb(31, 104, 188)"
