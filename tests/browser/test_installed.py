"""The `ihs` command of a built wheel, away from the checkout. scripts/check-wheel runs these."""

import os
import subprocess

import pytest

from benchmarks.processes import free_port, running

IHS = os.environ.get("INSTALLED_IHS")
pytestmark = [pytest.mark.browser, pytest.mark.skipif(not IHS, reason="No wheel is installed.")]


def test_it_solves_a_sample(tmp_path):
    printed = subprocess.check_output([IHS, "solve", "tiny-workshop"], cwd=tmp_path, text=True)
    assert "Makespan     10\n" in printed


def test_it_serves_every_page_with_its_samples_and_theme(visit, tmp_path):
    port, headless = free_port(), os.environ | {"STREAMLIT_SERVER_HEADLESS": "true"}
    with running([IHS, "app", "--port", str(port)], port, cwd=tmp_path, env=headless):
        # The very first visit is a deep link.
        tab = visit(f"http://127.0.0.1:{port}/experiments").shows("Gearbox plant")
        questions = {tab.page.locator("h1").inner_text()}
        for title in ("Learn", "What if", "Schedule", "Instance", "Solve"):
            questions.add(tab.go(title).page.locator("h1").inner_text())
        assert len(questions) == 6
        run = tab.page.get_by_role("button", name="Run")
        assert run.evaluate("b => getComputedStyle(b).backgroundColor") == "rgb(31, 104, 188)"
