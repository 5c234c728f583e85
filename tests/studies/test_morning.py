"""Work lists go to the floor, and come back with a fresh export."""

import io
from datetime import datetime

import pytest
from python_calamine import CalamineWorkbook

from ihs.formats.choices import Choices, File
from ihs.model.changes import apply_scenario
from ihs.plots.result_files import result_bytes
from ihs.studies.planning.morning import read_news
from ihs.studies.what_if import answer
from tests.formats.tables.sheets import csv, filled_in, read
from tests.studies.test_planning import result_of

ORDERS = (
    "Order,Part,Qty,Due date / 4711,Shaft,60,2027-01-05 / 4712,Shaft,30,2027-01-06 / "
    "4713,Pin,10,2027-01-07"
)
ROUTINGS = (
    "Part,Op,Operation name,Work centre,Setup (min),Run (min per piece) / Shaft,10,Cut,Saw,0,1 / "
    "Shaft,20,Turn,Lathe,30,2 / Pin,10,Turn,Lathe,0,6"
)
SHOP = read(ORDERS, ROUTINGS, plan_start="2027-01-04T08:00")[0]
TITLES = "Order,Step,Machine,Actual start,Actual end / "


@pytest.fixture(scope="module")
def plan():
    rows = [("4711", 1, "Saw", 0, 60), ("4711", 2, "Lathe", 60, 210), ("4712", 1, "Saw", 60, 90)]
    return result_of(SHOP, [*rows, ("4712", 2, "Lathe", 210, 300), ("4713", 1, "Lathe", 0, 60)])


def news_of(plan, *tables, **keywords):
    files = [File(f"{n}.csv", csv(t) if isinstance(t, str) else t) for n, t in enumerate(tables)]
    news = read_news(SHOP, plan.schedule, files, Choices(), **keywords)
    apply_scenario(SHOP, plan.schedule, news.scenario)
    return news, [change.told(SHOP) for change in news.scenario.changes]


def at(hour, minute):
    return datetime(2027, 1, 4, hour, minute)


def test_the_workbook_and_the_report_have_a_list_for_each_machine(plan):
    book = CalamineWorkbook.from_filelike(io.BytesIO(result_bytes(SHOP, plan, "xlsx")))
    titles, first, _ = book.get_sheet_by_name("Saw").to_python()
    assert dict(zip(titles, first, strict=True)) == {
        "Machine": "Saw", "Day": at(8, 0).date(), "Order": "4711", "Part": "Shaft", "Step": 1,
        "Operation": "Cut", "Quantity": 60, "Start": at(8, 0), "End": at(9, 0),
        "Duration (min)": 60, "Actual start": "", "Actual end": "",
    }  # fmt: skip
    assert "Orders" in book.sheet_names
    report = result_bytes(SHOP, plan, "html").decode()
    assert report.count('<section class="machine">') == 2 and "Mon 4 Jan 2027" in report


def test_filled_in_work_lists(plan):
    actual = {("4711", 1): (at(8, 5), at(9, 20)), ("4712", 1): ("9:25", "")}
    lists = filled_in(result_bytes(SHOP, plan, "xlsx"), actual)
    news, told = news_of(plan, lists)
    assert (SHOP.when(news.scenario.now), news.unmatched) == ("Mon 4 Jan 09:26", [])
    assert told == [
        "4713, Turn (step 1), has not begun",
        "4711, Turn (step 2), has not begun",
        "4711, Cut (step 1), runs on Saw from Mon 4 Jan 08:05 to Mon 4 Jan 09:20",
        "4712, Cut (step 1), runs on Saw from Mon 4 Jan 09:25 to about Mon 4 Jan 09:55",
    ]
    assert news.summary() == "1 operation reported, 1 operation under way, 2 operations not begun"
    ran = "4713, Turn (step 1), runs on Lathe from about Mon 4 Jan 08:00 to about Mon 4 Jan 09:00"
    assert news_of(plan, lists, blank_is_as_planned=True)[1] == [ran, *told[2:]]


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ("9999,1,Saw,09:00,09:30", "no order '9999'"),
        ("4712,7,Saw,09:00,09:30", "has no step '7'"),
        ("4712,1,Saw,soon,", "'soon' is no time like"),
        ("4712,1,Saw,2027-01-04,", "no time of day"),
        ("4712,1,Saw,09:30,09:10", "before it starts"),
        ("4711,1,Saw,08:10,09:00", "other times in"),
    ],
)
def test_no_row_is_dropped_in_silence(plan, row, cause):
    news, _ = news_of(plan, f"{TITLES}4711,1,Saw,04/01/2027 08:00,01/04/2027 09:00 / {row}")
    (left,) = news.unmatched
    assert "line 3" in left and cause in left and len(news.groups["Progress"]) == 1


@pytest.mark.parametrize("routings", [[], [ROUTINGS]])
def test_a_fresh_export_with_or_without_routings(plan, routings):
    fresh = (
        "Order,Part,Qty,Due date / 4711,Shaft,60,2027-01-05 / 4712,Shaft,50,2027-01-08 / "
        "4800,Shaft,5,2027-01-05"
    )
    news, told = news_of(plan, fresh, *routings, now=0)
    assert told == [
        "4800 comes in as a new order, due Tue 5 Jan 24:00",
        "4712 is for 50 pieces",
        "4712 is due at Fri 8 Jan 24:00",
        "4713 is cancelled",
    ]
    assert [dict(op) for op in news.scenario.changes[0].job.operations] == [
        {"Saw": 5},
        {"Lathe": 40},
    ]
    assert news.summary() == "1 new order, 1 changed order, 1 vanished order"


def test_an_order_that_is_done_may_vanish_and_an_unknown_part_is_listed(plan):
    fresh = ORDERS.replace("4713,Pin", "4900,Gear")
    news, told = news_of(plan, fresh, now=61)
    assert "'Gear'" in news.unmatched[0] and news.summary() == "Nothing usable differs"
    assert told == [
        "Left out: These orders have no operations, and are not planned: '4900 (Gear)'."
    ]


def test_the_same_export_differs_in_nothing(plan):
    assert news_of(plan, ORDERS, ROUTINGS, now=0)[0].summary() == "Nothing differs"


def test_two_mornings_in_a_row(plan):
    first = f"{TITLES}4711,1,Saw,08:05,09:20 / 4713,1,Lathe,08:00,"
    news, _ = news_of(plan, first)
    *_, day = answer(SHOP, plan.schedule, news.scenario, 0.2, goal="tardiness")
    second = File("next.csv", csv(first + "09:40"))
    later = read_news(day.instance, day.result.schedule, [second], Choices())
    assert [c.told(SHOP) for c in later.scenario.changes] == [
        "4713, Turn (step 1), runs on Lathe from Mon 4 Jan 08:00 to Mon 4 Jan 09:40"
    ]


@pytest.mark.parametrize("step", ["1.0", "1E+00", "１"])
def test_steps_and_dates_as_a_spreadsheet_may_save_them(plan, step):
    news, told = news_of(plan, f"{TITLES}4711,{step},Saw,46391.34375,46391.375")
    assert news.unmatched == []
    assert "4711, Cut (step 1), runs on Saw from Mon 4 Jan 08:15 to Mon 4 Jan 09:00" in told
