"""What the bar's panel, a what-if's answer and the editor say and do in a shop with dates."""

import json
from dataclasses import replace
from datetime import datetime

import pytest

import ihs
from ihs.formats.instance_json import write_instance_json
from ihs.model.rules import Pin
from ihs.model.scenario import MachineDown, ReportProgress, Scenario
from ihs.studies import what_if
from tests.pages.visit import Visit

SHOP = ihs.Instance(
    machines=["Mill", "Saw"],
    clock=ihs.Clock("2027-01-04", "hour"),
    jobs=[ihs.Job("A", [{"Mill": 5, "Saw": 9}, {"Saw": 2}], due=48)],
)


def planned():
    visit = Visit().upload("shop.json", write_instance_json(SHOP))
    visit.workspace.work.add_run(ihs.solve(SHOP, "spt"))
    return visit


def answered(visit, now, *changes):
    scenario = Scenario(name="News", now=now, changes=changes)
    *_, answer = what_if.answer(SHOP, visit.result.schedule, scenario, 0.01)
    visit.workspace.work.add_answer(answer)
    return answer


def on_first_bar(visit):
    visit.go("schedule").app.session_state[f"view_{visit.workspace.state.family}"].follow(
        "A", ("A", 1)
    )
    return visit.redraw()


def test_pin_holds_the_work_where_the_fields_say_in_one_step():
    visit = on_first_bar(planned())
    before = visit.result
    visit.labelled("selectbox", "Machine").set_value("Saw")
    visit.labelled("datetime_input", "Start").set_value(datetime(2027, 1, 4, 3))
    assert "It is pinned there" in visit.press("Pin").text
    assert list(visit.workspace.instance.pins) == [Pin("A", 1, "Saw", 3)]
    assert visit.result.schedule.by_key["A", 1] == ihs.Task("A", 1, "Saw", 3, 12)
    assert visit.press("Undo").result is before and not visit.workspace.instance.pins


REPORT = ReportProgress("A", 1, "Mill", 0, 5)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ([], "counts as done by the plan"),
        ([replace(REPORT, end_is_estimated=True)], "Its end is estimated"),
        ([REPORT], "was done on Mill"),
    ],
)
def test_only_work_with_a_reported_end_was_done(changes, words):
    visit = planned()
    visit.workspace.adopt(answered(visit, 6, *changes))
    assert words in on_first_bar(visit).text


def test_an_answer_names_lost_work_and_the_day_that_an_order_is_due():
    visit = planned()
    answered(visit, 2, MachineDown("Mill", 2, 4))
    lost = "operation 1 from Mon 4 Jan 00:00 to Mon 4 Jan 02:00 on Mill is lost"
    assert lost in visit.go("what_if").text
    (jobs,) = (table.value for table in visit.app.dataframe if "Due" in table.value)
    assert list(jobs["Due"]) == ["Tue 5 Jan 24:00"]


def test_lost_work_that_a_remark_names_is_not_told_twice():
    visit = planned()
    assert answered(visit, 2, REPORT, MachineDown("Mill", 2, 4)).lost
    text = visit.go("what_if").text
    assert "cuts off" in text and "is lost" not in text


def test_the_editor_leaves_room_for_a_whole_due_date():
    visit = planned()
    visit.app.session_state["view"] = "Edit"
    editors = (json.loads(table.proto.columns) for table in visit.go("instance").app.dataframe)
    assert any(columns.get("Due", {}).get("width", 0) >= 120 for columns in editors)
