"""A planner's pages: defaults, orders, the chart's controls, the editor and the morning."""

import json
from dataclasses import replace
from datetime import datetime

import pandas as pd
import pytest

import ihs
from ihs.dashboard.instance.rule_tables import rule_tables
from ihs.dashboard.instance.shop_table import from_table, to_table
from ihs.formats.instance_json import write_instance_json
from ihs.model.generate import random_shop
from ihs.studies.planning.mending import BY_HAND
from tests.formats.tables.sheets import csv
from tests.pages.visit import Visit

SHOP = ihs.Instance(
    machines=["Mill", "Saw"],
    clock=ihs.Clock("2027-01-04", "hour"),
    shifts=[ihs.Shift("08:00", "16:00")],
    jobs=[
        ihs.Job(
            "A", [ihs.Operation({"Mill": 5}, "Face")], due=20, quantity=10, labels={"Part": "Hub"}
        ),
        ihs.Job(
            "B", [ihs.Operation({"Mill": 5}, "Slot", 1)], due=22, quantity=4, labels={"Part": "Key"}
        ),
    ],
)


def planned():
    visit = Visit().upload("shop.json", write_instance_json(SHOP))
    return visit.set("number_input", "Time limit", 0.2).press("Run").wait()


def chart(visit):
    return json.loads(visit.app.get("plotly_chart")[0].proto.spec)


def orders_drawn(visit):
    return {facts[1] for facts in chart(visit)["data"][0]["customdata"]}


def test_a_planners_shop_opens_with_the_best_method_and_a_plain_one_with_the_papers():
    visit = Visit().upload("due.csv", csv("Job,Operation,Machine,Time,Due / A,1,M,4,3"))
    assert [visit.labelled("selectbox", name).value for name in ("Method", "Goal")] == [
        "hybrid",
        "tardiness",
    ]
    assert "1 order late: A by 1. Everything is done by 4." in visit.press("Run").wait().text
    assert visit.pick("pump-parts").labelled("selectbox", "Method").value == "ihs"
    visit.pick("machine-shop").press("Use the paper's method")
    assert visit.labelled("selectbox", "Method").value == "ihs"


def test_from_a_late_order_through_a_remedy_to_the_adopted_plan_and_back():
    visit = planned().go("schedule")
    assert "1 order late: B by 12 h" in visit.text
    assert list(visit.app.dataframe[0].value["Margin"]) == ["12 h late", "7 h to spare"]
    assert "Meanwhile Mill works on A" in visit.set("selectbox", "Follow an order", "B").text
    assert "B is on time" in visit.press("What would get it on time?").wait().text
    visit.press("Make it a scenario").go("what_if").press("Adopt this plan").go("schedule")
    assert "All 2 orders on time" in visit.text and "adopted from the scenario" in visit.text
    assert "1 order late" in visit.press("Undo").text and visit.workspace.instance == SHOP


def test_a_message_that_crosses_undo_does_not_bring_the_undone_plan_back():
    visit = planned().go("schedule")
    workspace, first = visit.workspace, visit.result
    workspace.revise(SHOP, "", replace(first, method=BY_HAND), "changed by hand")
    with_the_picker = visit.redraw().app._tree.get_widget_states()
    assert visit.labelled("selectbox", "Showing").value == 2
    workspace.go_back()
    visit.redraw().app._run(with_the_picker)
    assert visit.result is first


def test_when_could_we_deliver():
    visit = planned().go("what_if").set("button_group", "Question", "When could we deliver?")
    visit.set("number_input", "Quantity", 2.0).press("Find the earliest date").wait()
    assert "We could deliver New order by Tue 5 Jan 11:00" in visit.text


def test_filters_and_days():
    visit = planned().go("schedule").set("multiselect", "Part", ["Key"])
    assert orders_drawn(visit) == {"B"} and "B<br>Slot" in chart(visit)["data"][0]["text"]
    assert "No order passes" in visit.set("multiselect", "Orders", ["A"]).text
    visit.set("multiselect", "Part", []).set("button_group", "Time in view", "Day").press("Later")
    assert chart(visit)["layout"]["xaxis"]["range"] == [
        "2027-01-05 00:00:00",
        "2027-01-06 00:00:00",
    ]


def test_a_large_plan_opens_on_a_close_up():
    shop = random_shop(100, 20, 20, 2, seed=1)
    visit = Visit().upload("large.json", write_instance_json(shop))
    visit.workspace.work.add_run(ihs.solve(shop, iterations=1, params=ihs.Params(hms=1, nhm=1)))
    bars = chart(visit.go("schedule"))["data"][0]
    assert 100 < len(bars["y"]) == len(bars["text"]) < 600


def test_an_edit_waits_through_a_change_of_page_and_then_mends_the_plan():
    visit = planned().go("instance")
    table = rule_tables(SHOP)["Quantities and weights"].show(SHOP)
    visit.workspace.work.edits["Quantities and weights"] = table.assign(Quantity=[12, 4])
    visit.go("schedule").app.session_state["view"] = "Edit"
    assert "Not yet applied" in visit.go("instance").text
    visit.app.session_state["view"] = "Edit"
    assert "The plan was mended: 1 operation moved" in visit.press("Apply changes").text
    assert [(task.start, task.end) for task in visit.result.schedule] == [(8, 14), (14, 35)]


def test_the_editors_tables_give_the_same_shop_back_and_name_a_bad_row():
    shop = replace(ihs.read("machine-shop"), downtime=[ihs.Downtime("Saw", 5, 90)])
    tables = rule_tables(shop)
    assert all(table.read(shop, table.show(shop)) == shop for table in tables.values())
    assert from_table(shop, to_table(shop)) == shop
    shifts = pd.DataFrame(
        [{"Days": "Mon-Wed", "From": "6:00", "To": "14:00", "Machines": "Saw, Drill"}]
    )
    assert tables["Shifts"].read(shop, shifts).shifts == (
        ihs.Shift("06:00", "14:00", ["Mon", "Tue", "Wed"], ["Saw", "Drill"]),
    )
    with pytest.raises(ihs.InputError, match="Row 1: 'To' is blank"):
        tables["Shifts"].read(shop, shifts.assign(To=None))


def test_a_fresh_export_is_laid_on_the_plan():
    visit = planned().go("what_if").set("button_group", "Question", "Bring the plan up to date")
    export = csv("Order,Part,Qty,Due date / B,Key,4,2027-01-07 / C,Gear,1,2027-01-07")
    visit.upload("orders.csv", export, "Filled-in").set(
        "datetime_input", "The time is now", datetime(2027, 1, 4, 7)
    )
    assert "1 changed order, 1 vanished order" in visit.text and "'Gear'" in visit.text
    assert "The order is on time" in visit.press("Replan from").wait().text
