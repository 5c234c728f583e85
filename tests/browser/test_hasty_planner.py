"""The review and the editor use what was typed just before a tap, however slow the server."""

import pytest

import ihs
from tests.formats.tables.sheets import csv

pytestmark = pytest.mark.browser

ORDERS = "Order,Part,Qty,Due date / A,Shaft,100,15.01.2027 / B,Gear,10,18.01.2027"
ROUTINGS = "Part,Op,Work centre,Setup (min),Run (min) / Shaft,10,Saw,10,2 / Gear,10,Mill,10,3"
FILES = {"orders.csv": csv(ORDERS), "routings.csv": csv(ROUTINGS)}


def type_start(tab, digits):
    """Year, month, day, hour and minute, with no Enter."""
    tab.page.get_by_test_id("stDateTimeInputField").get_by_role("spinbutton").first.click()
    tab.page.keyboard.type(digits)
    return tab


def type_cell(tab, x, y, text):
    """Leave the cell open, with no Enter."""
    tab.page.locator(".dvn-scroller").click(position={"x": x, "y": y})
    tab.settle().page.keyboard.press("Enter")
    tab.page.locator("#portal input, #portal textarea").fill(text)
    return tab


def downloaded(tab):
    return ihs.read(tab.click("tab", "Download").settle().download("JSON")[1])


def test_from_the_review_through_the_editor_with_no_enter(slow_address, visit):
    tab = visit(f"{slow_address}/instance").upload_all(FILES).shows("Is this your shop?")
    tab.type_and_tap({"Other hours": "whenever"}, "Use this shop").shows("Mend or clear")
    tab.tap("For the whole order", "radio")
    tab.fill("Other hours", "Mon-Thu 07:00-15:30")
    type_start(tab, "202701110600").tap("Use this shop").shows("What is in this shop?")
    shop = downloaded(tab)
    assert (shop.when(0), shop.shifts[0].end) == ("Mon 11 Jan 06:00", "15:30")
    assert shop.operation("A", 1) == {"Saw": 12}

    tab.click("tab", "Edit").settle().page.get_by_text("Quantities and weights").click()
    type_cell(tab.settle(), 400, 50, "200").page.get_by_text("Changeovers").click(force=True)
    tab.shows("Not yet applied: quantities").page.get_by_text(
        "Quantities and weights"
    ).first.click()
    type_cell(tab.settle(), 400, 85, "20").tap("Apply changes").settle()
    type_start(tab.press("Move the plan's start"), "202701120700").tap("Set the start").settle()
    tab.press("Add a machine").fill("Its name", "Drill")
    tab.page.get_by_role("button", name="Add", exact=True).click()
    shop = downloaded(tab.shows("3 machines"))
    assert [job.quantity for job in shop.jobs] == [200, 20]
    assert (shop.when(0), shop.when(shop.job("A").due)) == ("Tue 12 Jan 07:00", "Sat 16 Jan 00:00")
