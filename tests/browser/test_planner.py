import re

import pytest

from tests.formats.tables.sheets import csv

pytestmark = pytest.mark.browser

FILES = {
    "tickets.csv": csv(
        "Ticket,Thing,Howmany,Wanted / T-1,Shaft,100,05/02/2027 / T-2,Flange,40,08/02/2027"
    ),
    "ways.csv": csv(
        "Thing,Nth,Where,Takes / Shaft,1,Saw,0.5 / Shaft,2,Lathe,4 / Flange,1,Lathe,3 / "
        "Flange,2,Drill,1.5"
    ),
}


def test_from_two_files_with_unknown_titles_through_the_questions_to_a_plan(address, visit):
    tab = visit(address).upload_all(FILES).shows("Is this your shop?")
    tab.shows("T-1: Saw 50 min, then Lathe 6 h 40 min")
    tab.page.get_by_text("For the whole order", exact=True).click()
    tab.shows("T-1: Saw 30 s, then Lathe 4 min")
    tab.page.get_by_text("For one piece", exact=True).click()
    tab.shows("T-1: Saw 50 min").choose("Working hours", "Mon-Fri 08:00-16:00")
    tab.page.keyboard.press("Escape")
    tab.shows("1 shift").press("Use this shop").shows("2 jobs, 3 machines, 4 operations")
    tab.click("button", "Run").shows("Run 1.").go("Schedule").shows("Checked: all 4 operations")
    assert {bar[0] for bar in tab.bars("gantt")} == {"T-1", "T-2"}


def test_the_machine_shop_is_planned_by_its_dates(address, visit):
    tab = visit(address).choose("Or pick a sample", "Machine shop")
    tab.click("button", "Run").shows("Run 1.")
    tab.go("Schedule").shows(re.compile(r"Checked: all \d+ operations"))
    axis = "plot => [plot.layout.xaxis.type, (plot.layout.xaxis.rangebreaks ?? []).length > 0]"
    assert tab.chart("gantt").evaluate(axis) == ["date", True]
    tab.page.get_by_text("Fold time off").click()
    assert tab.settle().chart("gantt").evaluate(axis) == ["date", False]
