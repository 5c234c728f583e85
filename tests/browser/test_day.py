"""A planner's day, and the chart under a mouse and a finger."""

import re
from datetime import datetime

import pytest
from playwright.sync_api import expect

from benchmarks.processes import free_port, running, streamlit_command
from benchmarks.real_shops import factory
from ihs.formats.instance_json import write_instance_json
from tests.formats.tables.sheets import filled_in, workbook
from tests.shops import ROOT

pytestmark = pytest.mark.browser

ODD = "<img src=x onerror=window.hacked=1>"
SHEET = workbook(
    Orders="Order,Part,Qty,Release,Due date / 4711,Shaft,60,2099-01-05,2099-01-07 / "
    f"4712,Flange,40,2099-01-05,2099-01-08 / {ODD},Flange,20,2099-01-05,2099-01-09",
    Routings="Part,Op,Operation name,Work centre,Setup (min),Run (min per piece) / "
    "Shaft,10,Cut,Saw,10,1 / Shaft,20,Turn,Lathe,30,4 / Flange,10,Cut,Saw,10,2 / "
    "Flange,20,Bore,Drill,20,3",
    Shifts="Days,From,To / Mon-Fri,08:00,16:00",
)


def planned(tab):
    return (
        tab.upload("week.xlsx", SHEET)
        .shows("3 jobs")
        .click("button", "Run")
        .shows("All 3 orders on time.")
    )


def set_date(tab, label, *parts):
    field = tab.page.get_by_test_id("stDateTimeInput").filter(has_text=label)
    field.get_by_role("spinbutton").first.click()
    tab.page.keyboard.type("".join(parts))
    tab.page.get_by_role("heading", level=1).click()
    return tab.settle()


def test_the_whole_day(visit):
    port = free_port()
    with running(streamlit_command(port), port, cwd=ROOT):
        tab = planned(visit(f"http://127.0.0.1:{port}", height=1000))
        assert tab.download("Work lists")[0] == "week-work-lists.xlsx"  # the third click

        tab.go("What if").choose("What if…", "A new order comes in")
        set_date(tab, "Due", "2099", "01", "05", "15", "00").press("Add this change")
        tab.shows("due Mon 5 Jan 15:00").click("button", "Replan").shows("All 4 orders on time.")
        tab.press("Adopt this plan").shows("The scenario is now the plan.").shows("4 jobs")
        tab.choose("What if…", "A machine is down for a while").choose("Machine", "Drill")
        tab.press("Add this change").click("button", "Replan").shows("Do nothing:")
        tab.go("Schedule").shows("not adopted").press("Adopt this plan")
        tab.shows("adopted from the scenario: Drill is down")

        before, (x, y) = tab.bars("gantt"), tab.bar("4712", 1)
        tab.drag((x, y), (x, tab.bar("4711", 2)[1])).shows("Lathe cannot do 4712, Cut")
        tab.drag(tab.bar("4712", 1), (x + 200, y)).shows("4712, Cut now starts on Saw")
        assert tab.bars("gantt") != before
        assert tab.press("Undo").bars("gantt") == before
        tab.click("tab", "Work lists").shows("Tue 6 Jan 2099")
        lists = tab.download("Work lists")[1]

        tab.is_saved().page.reload()
        assert tab.shows("adopted from the scenario").bars("gantt") == before

    with running(streamlit_command(port), port, cwd=ROOT):
        old, tab = tab, visit(f"http://127.0.0.1:{port}", beside=tab)
        assert tab.shows("adopted from the scenario").bars("gantt") == before
        assert old.is_saved().shows("adopted from the scenario").bars("gantt") == before
        times = datetime(2099, 1, 5, 8, 10), datetime(2099, 1, 5, 10, 0)
        tab.upload("lists.xlsx", filled_in(lists, {("4711", 1): times}))
        tab.shows("1 operation reported").click("button", "Replan from Mon 5 Jan 10:00")
        tab.shows("Do nothing:").press("Adopt this plan").go("Schedule")
        assert ["4711", 1, "Saw", "Mon 5 Jan 08:10", "Mon 5 Jan 10:00"] in tab.bars("gantt")
        assert tab.page.evaluate("window.hacked") is None


def test_a_bar_is_clicked_pinned_and_reported(address, visit):
    tab = planned(visit(address, height=1000)).go("Schedule")
    tab.page.mouse.click(*tab.bar("4711", 2))
    tab.shows(re.compile(r"It waits longest|It never waits")).press("Pin").shows(
        "is pinned to Lathe"
    )
    tab.press("Unpin").shows("free to move again").press("Report").press("It is done")
    tab.shows("4711, Turn was done at")
    tab.page.mouse.click(*tab.bar(ODD.replace("<", "&lt;").replace(">", "&gt;"), 1))
    tab.shows("onerror=window.hacked=1>")
    assert tab.page.evaluate("window.hacked") is None


def test_on_a_phone_a_swipe_scrolls_and_a_tap_chooses(address, visit):
    desk = planned(visit(address, has_touch=True)).go("Schedule")
    desk.page.get_by_test_id("stSidebar").hover()
    desk.page.get_by_test_id("stSidebarCollapseButton").get_by_role("button").click()
    desk.page.set_viewport_size({"width": 390, "height": 700})
    tab, main = desk.settle(), desk.page.get_by_test_id("stMain")
    x, y = tab.bar("4711", 2)
    top = main.evaluate("main => main.scrollTop")
    fingers = tab.page.context.new_cdp_session(tab.page)
    for kind, rise in [("touchStart", 0), *(("touchMove", 10 * n) for n in range(1, 9))]:
        fingers.send(
            "Input.dispatchTouchEvent", {"type": kind, "touchPoints": [{"x": x, "y": y - rise}]}
        )
    fingers.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})
    assert tab.settle() and main.evaluate("main => main.scrollTop") > top + 30
    expect(tab.page.get_by_role("button", name="Pin")).to_have_count(0)
    tab.page.touchscreen.tap(*tab.bar("4711", 2))
    tab.shows("runs on Lathe, from")


def test_a_click_while_a_file_is_read_does_not_lose_it(address, visit):
    shop, tab = factory(5_000), visit(address)
    file = {"name": "shop.json", "mimeType": "text/plain", "buffer": write_instance_json(shop)}
    with tab.page.expect_response(lambda response: "upload_file" in response.url):
        tab.page.locator("input[type=file]").set_input_files(file)
    tab.page.wait_for_timeout(50)
    tab.go("Schedule").shows(shop.size)
