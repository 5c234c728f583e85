"""On a slow server, a planner types with no Enter and taps at once."""

import json
import zlib
from base64 import urlsafe_b64decode

import pytest

import ihs
from ihs.dashboard.visit.settings import DEFAULTS
from ihs.formats.reading import Reading
from ihs.formats.sources import Source
from ihs.model.scenario import Scenario
from ihs.studies.project import Project, SolvedRun, write_project

pytestmark = pytest.mark.browser

SHOP = ihs.Instance(
    machines=["Mill", "Saw"],
    clock=ihs.Clock("2099-01-05", "hour"),
    jobs=[
        ihs.Job("A", [{"Mill": 5}], due=40, quantity=10),
        ihs.Job("B", [{"Saw": 2}], due=40, quantity=10),
    ],
)


def fill_date(tab, label, digits):
    field = tab.page.get_by_test_id("stDateTimeInput").filter(has_text=label, visible=True)
    field.get_by_role("spinbutton").first.click()
    tab.page.keyboard.type(digits)
    return tab


def test_what_was_typed_is_what_is_used(slow_address, visit):
    run = SolvedRun(1, ihs.solve(SHOP, "edd", goal="tardiness"))
    project = Project(Source(Reading(SHOP, "")), DEFAULTS, [run], run, Scenario(), [])
    tab = visit(f"{slow_address}/what_if", height=1400)
    tab.upload("project.json", write_project(project)).shows("The baseline has")

    # The field's calendar covers the buttons until something else is tapped.
    fill_date(tab, "To", "209901051000").tap("What would a change cost?", "heading")
    tab.tap("Add this change").tap("Replan")
    tab.shows("1. Mill is down from Mon 5 Jan 00:00 to Mon 5 Jan 10:00")
    tab.shows("Everything is done by Mon 5 Jan 15:00")

    tab.page.get_by_text("Name, time limit and files").click()
    assert json.loads(tab.fill("Name", "One").download("Save the scenario")[1])["name"] == "One"
    saved = tab.settle().fill("Name", "Two").download("Save as a file")[1]
    assert json.loads(saved)["draft"]["name"] == "Two"
    packed = tab.settle().fill("Name", "Three").share().partition("s=1.")[2]
    assert json.loads(zlib.decompress(urlsafe_b64decode(packed + "==")))["draft"]["name"] == "Three"
    tab.page.keyboard.press("Escape")

    tab.click("radio", "When could we deliver?").shows("The date takes in these changes")
    tab.type_and_tap({"Name": "Late", "Quantity": 4}, "Find the earliest date")
    tab.shows("We could deliver Late by Mon 5 Jan 12:00").go("Schedule")

    tab.page.mouse.click(*tab.bar("B", 1))
    fill_date(tab.shows("runs on Saw"), "Start", "209901050700").tap("Move")
    tab.shows("now starts on Saw at Mon 5 Jan 07:00").press("Report")
    fill_date(tab, "It ended", "209901051100").page.get_by_text("It began").click()
    tab.tap("It is running late").shows("will end at Mon 5 Jan 11:00")
