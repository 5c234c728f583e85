"""What is on the screen is what runs, however slow the server and however quick the visitor."""

import csv
import json

import pytest
from playwright.sync_api import expect

from ihs.dashboard.visit.settings import PRESETS
from tests.browser.slow_server import GAP_SECONDS

pytestmark = pytest.mark.browser

SWEEP = "Its values, with commas between them"


def slider(tab, label):
    return tab.page.get_by_role("slider", name=label)


def project(tab):
    _, data = tab.press("Share").download("Save the project")
    tab.page.keyboard.press("Escape")
    return json.loads(data)


def test_solve_runs_and_shares_the_settings_on_the_screen(slow_address, visit):
    tab = visit(slow_address)
    tab.page.get_by_text("Seed, limits and switches").click()

    # Run is tapped while the browser still holds the sliders of before the preset.
    tab.tap("Quick", "radio").type_and_tap({"Seed": 77}, "Run").shows("Run 1.")
    assert slider(tab, "Memory size").input_value() == "30"

    # Each move is made while the answer to the one before is on its way.
    for label in ("Memory size", "New harmonies") * 3:
        slider(tab, label).press("ArrowRight")
        tab.wait_until_heard()
        tab.page.wait_for_timeout(1500 * GAP_SECONDS)
    tab.settle()
    assert slider(tab, "Memory size").input_value() == "33"
    assert slider(tab, "New harmonies").input_value() == "23"

    # Neither the tap nor the change after it is lost.
    tab.tap("Run").type("Seed", 78).shows("Run 2.")
    saved = project(tab)
    first, second = saved["runs"]
    assert (first["seed"], first["params"]["hms"]) == (77, PRESETS["Quick"]["hms"])
    assert (second["params"]["hms"], second["params"]["nhm"]) == (33, 23)
    assert saved["settings"].items() >= {"hms": 33, "nhm": 23, "seed": 78}.items()

    # The page is left while the server is busy, and while the browser reports on saving.
    slider(tab, "Mutation").press("ArrowRight")
    tab.wait_until_heard().fill("Seed", 79).go("Instance").go("Solve")
    tab.page.get_by_text("Seed, limits and switches").click()
    assert tab.field("Seed").input_value() == "79"
    assert slider(tab, "Memory size").input_value() == "33"


def contenders(tab):
    _, data = tab.download("Runs as CSV")
    rows = csv.DictReader(data.decode("utf-8-sig").splitlines())
    return [row["contender"] for row in rows if row["seed"] == "1"]


def test_an_experiment_sweeps_the_values_just_typed(slow_address, visit):
    tab = visit(f"{slow_address}/experiments").click("tab", "Your own")
    slider(tab, "Harmonies a run").press("Home")
    tab.page.get_by_text("One parameter").click()
    tab.type_and_tap({SWEEP: "7, x"}, "Make").shows("not 'x'")
    assert tab.page.get_by_text("Your experiment").count() == 0
    tab.type_and_tap({SWEEP: "7, 9"}, "Make").shows("10 of 10 runs. Bands")
    assert contenders(tab) == ["HMS 7", "HMS 9"]
    tab.click("tab", "Your own").type_and_tap({SWEEP: "11"}, "Make").shows("5 of 5 runs. Bands")
    assert contenders(tab) == ["HMS 11"]


def test_learn_follows_quick_taps_and_the_browsers_back_button(slow_address, visit):
    tab = visit(f"{slow_address}/learn?step=8")
    heading = tab.page.get_by_role("heading", level=3)
    tab.tap("Next")
    tab.wait_until_heard()
    tab.tap("Another example").settle()
    assert heading.inner_text().startswith("9.") and "step=9&example=2" in tab.page.url
    tab.press("Next")
    tab.page.go_back()
    expect(heading).to_contain_text("9.")

    tab = visit(f"{slow_address}/learn?step=11").press("Drill (6)").shows("1 of 9")
    tab.page.locator(".st-key-place_3_0 button").click()
    tab.wait_until_heard()
    assert "1 of 9" in tab.tap("Undo").settle().page.get_by_test_id("stMain").inner_text()
