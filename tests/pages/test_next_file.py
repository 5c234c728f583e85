"""Files that follow each other: a mended sheet, next week's orders, one that is not wanted."""

from datetime import datetime

import pytest

from ihs.dashboard.instance.rule_tables import LEFT_OUT, ORDERS, rule_tables
from ihs.dashboard.instance.shop_table import to_table
from ihs.formats.shop_workbook import TEMPLATE, write_shop_workbook
from tests.formats.tables.sheets import csv, times, workbook
from tests.pages.visit import Visit

TITLES = "Order,Part,Qty,Due date"
WEEK_1 = f"{TITLES} / A,Shaft,100,15.01.2027 / B,Gear,10,18.01.2027"
WEEK_2 = f"{TITLES} / C,Shaft,20,22.01.2027 / D,Gear,30,25.01.2027"
ROUTINGS = "Part,Op,Work centre,Setup (min),Run (min) / Shaft,10,Saw,10,2 / Gear,10,Mill,10,3"
SHIFTS = "Days,From,To / Mon-Fri,06:00,14:00"
#: Only if the answer "for the whole order" is kept.
TIMES_2 = {"C": [{"Saw": 12}], "D": [{"Mill": 13}]}


@pytest.fixture(autouse=True)
def visitors_day(monkeypatch):
    for module in ("visit.upload", "review.calendar", "instance.editor"):
        monkeypatch.setattr(f"ihs.dashboard.{module}.visitor_now", lambda: datetime(2027, 1, 19, 9))


def first_week(files=None):
    visit = Visit().upload_all(files or {"orders.csv": csv(WEEK_1), "routings.csv": csv(ROUTINGS)})
    visit.set("radio", "**Is 'Run", "For the whole order")
    visit.set("datetime_input", "The plan starts", datetime(2027, 1, 11, 6))
    return visit.set("multiselect", "Working hours", ["Mon-Fri 08:00-16:00"]).press("Use this shop")


def start_today(visit):
    question = visit.labelled("radio", "**The data is new")
    visit.set("radio", question.label, next(own for own in question.options if "19 Jan" in own))
    return visit.press("Use this shop").workspace.instance


def names(upload):
    return [file.name for file in upload.files]


def edit(visit, part, change):
    shop = visit.workspace.instance
    table = rule_tables(shop)[part].show(shop) if part != "Operations" else to_table(shop)
    visit.workspace.work.edits[part] = change(table)


def on_editor(visit):
    visit.app.session_state["view"] = "Edit"
    return visit


def test_next_weeks_orders_alone_keep_the_routings_and_hours_and_ask_for_the_start():
    visit = first_week().upload("export 2.csv", csv(WEEK_2))
    assert names(visit.workspace.review) == ["export 2.csv", "routings.csv"]
    (question,) = visit.app.radio
    assert question.value is None and question.options == [
        "Today, Tue 19 Jan 2027 06:00",
        "A week later, Mon 18 Jan 2027 06:00",
        "As before, Mon 11 Jan 2027 06:00",
    ]
    assert "Say first when this plan starts" in visit.press("Use this shop").text
    assert list(times(visit.workspace.instance)) == ["A", "B"]
    shop = start_today(visit)
    assert (times(shop), shop.when(0), len(shop.shifts)) == (TIMES_2, "Tue 19 Jan 06:00", 1)

    visit.upload("export 3.csv", csv(WEEK_2.replace("C,", "E,")))
    assert "As before, Tue 19 Jan 2027 06:00" in visit.app.radio[0].options
    visit.set("datetime_input", "The plan starts", datetime(2027, 1, 20)).press("Use this shop")
    assert visit.workspace.instance.when(0) == "Wed 20 Jan 00:00"


def test_the_same_files_again_keep_their_start_unasked():
    visit = first_week().upload_all({"a.csv": csv(WEEK_1), "b.csv": csv(ROUTINGS)})
    assert (visit.workspace.review, visit.workspace.instance.when(0)) == (None, "Mon 11 Jan 06:00")


def test_a_table_replaces_one_sheet_of_a_workbook_and_a_workbook_all_of_them():
    book = workbook(Orders=WEEK_1, Routings=ROUTINGS, Holidays="Date / 2027-01-20")
    visit = first_week({"week.xlsx": book}).upload("orders.csv", csv(WEEK_2))
    shop = start_today(visit)
    assert (times(shop), len(shop.holidays), shop.left_out) == (TIMES_2, 1, ())
    shop = start_today(visit.upload("new.xlsx", workbook(Orders=WEEK_1, Routings=ROUTINGS)))
    assert (names(visit.workspace.upload), shop.holidays) == (["new.xlsx"], ())


def test_mended_routings_with_a_column_more_keep_the_orders():
    mended = ROUTINGS.replace("Run (min)", "Run (min),Note").replace("10,3", "10,7,checked")
    shop = start_today(first_week().upload("routings (1).csv", csv(mended)))
    assert times(shop) == {"A": [{"Saw": 12}], "B": [{"Mill": 17}]}


def test_new_orders_after_an_edit_find_the_files_and_say_what_they_lack():
    visit = first_week().go("instance")
    edit(visit, ORDERS, lambda table: table.assign(Weight=[5, 1]))
    on_editor(on_editor(visit).redraw()).press("Apply changes").upload("new.csv", csv(WEEK_2))
    assert "without your later edits" in visit.text
    assert times(start_today(visit)) == TIMES_2


def test_files_with_one_name_and_other_titles_are_both_kept():
    visit = Visit().upload("export.csv", csv(WEEK_1)).upload("export.csv", csv(ROUTINGS))
    assert len(visit.press("Use this shop").workspace.instance.jobs) == 2


def test_another_shop_takes_nothing_from_the_one_before():
    visit = first_week().upload("other.csv", csv("Job,Operation,Lathe,Mill / X,1,3,5 / X,2,-,2"))
    assert (names(visit.workspace.upload), visit.workspace.instance.clock) == (["other.csv"], None)


def test_a_table_of_rules_joins_the_shop_and_any_file_can_be_removed():
    visit = first_week().upload("shifts.csv", csv(SHIFTS))
    assert "The chosen hours were added to them" in visit.text
    assert len(visit.workspace.review.source.reading.instance.shifts) == 2
    visit.set("checkbox", "Ignore the file's own hours", True)
    assert [s.start for s in visit.workspace.review.source.reading.instance.shifts] == ["08:00"]
    visit.app.button(key="remove_shifts.csv").click()
    shop = visit.redraw().press("Use this shop").workspace.instance
    assert (times(shop)["A"], shop.left_out) == ([{"Saw": 12}], ())


def test_corrections_outlast_files_that_come_and_go():
    table = "Week 3,, / Part,Where,Takes / Shaft,Saw,2 / Gear,Mill,3"
    visit = Visit().upload("ways.csv", csv(table)).set("selectbox", "Role of Takes", "piece-time")
    visit.set("selectbox", "Titles", "2").upload("orders.csv", csv(WEEK_1), "Orders, routings")
    visit.upload("ways 2.csv", csv(table.replace("Saw,2", "Saw,4")), "Orders, routings")
    review = visit.workspace.review
    assert times(review.source.reading.instance) == {"A": [{"Saw": 400}], "B": [{"Mill": 30}]}
    visit.upload("junk.json", b"{}", "Orders, routings")
    assert "it is JSON" in visit.text
    for name in ("junk.json", "orders.csv"):
        visit.app.button(key=f"remove_{name}").click()
        visit.redraw()
    assert visit.labelled("selectbox", "Role of Takes").value == "piece-time"


def test_a_review_opens_on_the_sheet_with_the_faults_each_time():
    bad_orders = workbook(Orders=WEEK_1.replace("100", "many"), Routings=ROUTINGS)
    bad_routings = workbook(Orders=WEEK_1, Routings=ROUTINGS.replace("Saw,10", "Saw,ten"))
    visit = Visit()
    for data, cell in ((bad_routings, "ten"), (bad_orders, "many"), (bad_routings, "ten")):
        assert f":material/error:] {cell}]" in visit.upload("week.xlsx", data).text


def test_an_order_with_no_routing_gets_the_review_also_under_a_known_recipe():
    routings = csv(ROUTINGS.replace("Run (min)", "Run (min/pc)"))
    visit = Visit().upload_all({"orders.csv": csv(WEEK_1), "routings.csv": routings})
    assert visit.workspace.review is None and visit.workspace.instance.when(0) == "Tue 19 Jan 00:00"
    visit.press("Columns, start and hours").press("Use this shop")
    visit.upload_all({"o.csv": csv(f"{WEEK_2} / X,Bolt,1,21.01.2027"), "r.csv": routings})
    assert visit.app.title[0].value == "Is this your shop?"
    assert "The plan would leave something out" in visit.text and "Bolt" in visit.text
    (sentence,) = visit.press("Use this shop").workspace.instance.left_out

    edit(visit.go("instance"), ORDERS, lambda table: table.assign(Weight=[5, 1]))
    on_editor(on_editor(visit).redraw()).press("Apply changes")
    assert visit.workspace.instance.left_out == (sentence,)
    edit(visit, LEFT_OUT, lambda table: table.iloc[:0])
    on_editor(on_editor(visit).redraw()).press("Apply changes")
    assert visit.workspace.instance.left_out == ()
    assert visit.press("Undo").workspace.instance.left_out == (sentence,)


def test_the_editor_gives_a_shop_dates_and_moves_its_start():
    visit = on_editor(Visit("instance").pick("tiny-workshop")).redraw()
    on_editor(visit).labelled("selectbox", "Unit of the times").set_value("hour")
    visit.press("Set the start")
    assert visit.workspace.instance.when(3) == "Tue 19 Jan 03:00"
    assert "Shifts" in rule_tables(visit.workspace.instance)

    on_editor(visit).upload("week.xlsx", write_shop_workbook(TEMPLATE))
    on_editor(visit).labelled("datetime_input", "The plan starts").set_value(datetime(2027, 1, 5))
    shop = visit.press("Set the start").workspace.instance
    assert (shop.when(0), shop.job("4711").due) == ("Tue 5 Jan 00:00", 1440)


def test_an_order_that_is_renamed_keeps_the_quantity_typed_in_the_same_edit():
    visit = Visit("instance").upload("week.xlsx", write_shop_workbook(TEMPLATE))
    edit(visit, ORDERS, lambda table: table.assign(Quantity=[200, 40]))
    edit(visit, "Operations", lambda table: table.replace({"Job": {"4711": "Rush"}}))
    on_editor(on_editor(visit).redraw()).press("Apply changes")
    assert visit.workspace.instance.operation("Rush", 1) == {"Saw": 110}
