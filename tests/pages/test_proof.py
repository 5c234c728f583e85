import sys

import pytest

from ihs.dashboard.frame import baseline
from ihs.formats.instance_json import write_instance_json
from ihs.model.generate import random_shop
from ihs.search.proof import prover
from ihs.search.proof import run as proof
from tests.pages.visit import Visit

BUTTON = "Can it be better?"
needs_or_tools = pytest.mark.skipif(not prover.is_installed(), reason="OR-Tools is not installed.")


def roughly_solved(shop):
    return Visit().upload("shop.json", write_instance_json(shop)).solve()


def gain(visit, before):
    return f"improved from {before}" if visit.result.makespan < before else "no better than before"


@needs_or_tools
def test_the_button_improves_a_schedule_and_proves_it(monkeypatch):
    monkeypatch.setenv("IHS_LIMITS", "off")
    monkeypatch.setattr(proof, "perf_counter", lambda: 0.0)  # CP-SAT takes no time
    monkeypatch.setattr(proof, "_FIRST_SHARE", 0.01)
    visit = roughly_solved(random_shop(8, 6, 6, 1, seed=2))
    before = visit.result.makespan
    visit.press(BUTTON).wait()
    assert f"Run 2, {gain(visit, before)}.** Proven optimal" in visit.text
    assert "The bound is from CP-SAT." in visit.text
    assert not [button for button in visit.app.button if button.label.startswith(BUTTON)]


@needs_or_tools
def test_a_try_that_settles_nothing_says_so_and_the_next_is_longer(monkeypatch):
    monkeypatch.setattr(baseline, "PROOF_SECONDS", 0.5)
    silent = [sys.executable, "-c", "import sys; sys.stdin.buffer.read()"]
    monkeypatch.setattr(prover, "_COMMAND", silent)
    shop = random_shop(20, 20, 20, 1, seed=1)
    visit = roughly_solved(shop)
    before = visit.result.makespan
    visit.press(BUTTON).wait()
    assert f"Run 2, {gain(visit, before)}.** No proof in" in visit.text
    assert visit.app.dataframe[-1].value["Method"].tolist() == ["hybrid and CP-SAT", "ihs"]
    assert not roughly_solved(shop).press(BUTTON).wait().workspace.work.shown.is_cached
    visit.go("schedule").press(f"{BUTTON} Try 1 s").wait()
    assert visit.result.params["time_limit"] == 1 and "This is Run 3" in visit.text


@pytest.mark.parametrize("page", ["solve", "schedule"])
@pytest.mark.parametrize("is_local", [True, False], ids=["local", "hosted"])
def test_without_the_extra_only_a_local_app_gives_the_command(page, is_local, monkeypatch):
    monkeypatch.setattr(baseline, "is_installed", lambda: False)
    monkeypatch.setenv("IHS_LIMITS", "off" if is_local else "")
    visit = Visit().solve().go(page).press(BUTTON)
    assert ('`pip install ".[exact]"`' in visit.text) == ("pip " in visit.text) == is_local
    assert ("This server has no exact solver" in visit.text) != is_local
    assert not visit.workspace.tasks.get("solve") and len(visit.workspace.work.runs) == 1
