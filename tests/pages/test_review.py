"""The screen on which an upload is checked."""

from datetime import datetime

import ihs
from ihs.formats.recipe_file import write_recipe
from ihs.formats.shop_workbook import TEMPLATE, write_shop_workbook
from tests.formats.tables.sheets import csv, times
from tests.pages.visit import Visit

ORDERS = csv("Order,Part,Qty,Due date / 4711,Shaft,100,15.01.2027")
ROUTINGS = csv("Part,Op,Work centre,Setup (min),Run (min) / Shaft,10,Saw,10,0.5")
BOTH = {"orders.csv": ORDERS, "routings.csv": ROUTINGS}
PLANT = ihs.read("gearbox-plant")


def test_a_file_with_no_question_opens_at_once_and_can_be_corrected():
    visit = Visit().upload("week.xlsx", write_shop_workbook(TEMPLATE))
    assert visit.workspace.instance == TEMPLATE and TEMPLATE.size in visit.text
    visit.press("Columns, start and hours").set("selectbox", "Role of Wait", "ignore")
    assert visit.workspace.instance == TEMPLATE
    assert not visit.press("Use this shop").workspace.instance.has_waits


def test_a_question_is_answered_and_the_next_file_needs_none():
    visit = Visit().upload_all(BOTH)
    assert "4711: Saw 1 h" in visit.text and visit.workspace.instance == PLANT
    visit.set("radio", "**Is 'Run", "For the whole order")
    assert "4711: Saw 10 min 30 s" in visit.text
    visit.set("datetime_input", "The plan starts", datetime(2027, 1, 11, 6))
    visit.set("multiselect", "Working hours", ["Mon-Fri 08:00-16:00"]).press("Use this shop")
    shop = visit.workspace.instance
    assert (times(shop), shop.when(0), len(shop.shifts)) == (
        {"4711": [{"Saw": 10.5}]},
        "Mon 11 Jan 06:00",
        1,
    )
    recipe = write_recipe(visit.workspace.source.reading.recipe)

    later = BOTH | {"orders.csv": ORDERS.replace(b"4711", b"4800")}
    for other in (visit.upload_all(later), Visit().upload_all(later | {"recipe.json": recipe})):
        (question,) = other.app.radio
        other.set("radio", "**The data is new", question.options[-1]).press("Use this shop")
        assert times(other.workspace.instance) == {"4800": [{"Saw": 10.5}]}
        assert other.workspace.instance.shifts == shop.shifts


def test_orders_and_routings_one_after_the_other():
    visit = Visit().upload("orders.csv", ORDERS)
    assert "No table lists the operations" in visit.text
    visit.upload("routings.csv", ROUTINGS).press("Use this shop")
    assert times(visit.workspace.instance) == {"4711": [{"Saw": 60}]}


def test_a_refused_table_shows_all_its_faults_and_is_no_dead_end():
    rows = "".join(f" / J{n},1,Saw,{n},soon" for n in range(1, 10))
    visit = Visit().solve().upload("week.csv", csv(f"Job,Op,Machine,Minutes,Processing time{rows}"))
    assert visit.text.count("red-background") == 9 and visit.workspace.work.runs
    assert visit.labelled("button", "Use this shop").disabled
    visit.set("selectbox", "Role of Processing time", "ignore").press("Use this shop")
    assert visit.workspace.instance.operation_count == 9


def test_a_review_waits_while_other_pages_are_seen_and_can_be_cancelled():
    visit = Visit().upload_all(BOTH).go("instance")
    assert visit.app.title[0].value == "What is in this shop?"
    assert visit.press("Go on with").app.title[0].value == "Is this your shop?"
    assert (visit.press("Cancel").workspace.review, visit.workspace.instance) == (None, PLANT)


def test_a_bad_shift_is_refused_and_the_reading_stays():
    visit = Visit().upload_all(BOTH).set("text_input", "Other hours", "whenever")
    assert "no shift like" in visit.text and "4711: Saw 1 h" in visit.text
    assert "Mend or clear the other hours" in visit.press("Use this shop").text
    visit.set("text_input", "Other hours", "Mon-Thu 7:00-15:30; Fri 7:00-12:00")
    assert len(visit.press("Use this shop").workspace.instance.shifts) == 2
