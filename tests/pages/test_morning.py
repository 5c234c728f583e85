"""The What-if page on the second morning: the time now, kept hours, and the history."""

from datetime import datetime

import pytest

import ihs
from ihs.dashboard.what_if.present import NOW_LABEL
from ihs.formats.instance_json import write_instance_json
from ihs.model.scenario import NotStarted
from ihs.studies.planning.by_hand import not_begun
from tests.formats.tables.sheets import csv
from tests.pages.visit import Visit
from tests.studies.test_floor_reports import SHOP, TITLES, at

UPDATE = "Bring the plan up to date"


@pytest.fixture
def visit():
    visit = Visit().upload("shop.json", write_instance_json(SHOP))
    return visit.set("selectbox", "Method", "fifo").press("Run").wait()


def with_list(visit, rows):
    visit.go("what_if").set("button_group", "Question", UPDATE)
    return visit.upload("list.csv", csv(TITLES + rows), "Filled-in")


def now_of(visit):
    return visit.labelled("datetime_input", NOW_LABEL).value


def test_the_update_asks_for_now_and_never_plans_into_last_night(visit, wall):
    wall(2027, 5, 4, 6, 30)
    with_list(visit, "A,1,8:00,9:45 / B,1,9:44,11:00 / C,1,, / A,2,, / D,1,8:00,10:00")
    assert now_of(visit) == datetime(2027, 5, 4, 6, 30) and "Two reports clash" in visit.text
    visit.press("Replan from Tue 4 May 06:30").wait()
    assert "Two reports clash" in visit.text
    visit.press("Adopt this plan")
    assert visit.result.schedule.by_key["C", 1].start == at("Tue 08:00")

    wall(2027, 5, 5, 7, 0)
    with_list(visit, "C,1,8:05,9:00")
    assert now_of(visit) == datetime(2027, 5, 5, 7) and "1 finished order retired" in visit.text
    visit.press("Replan from").wait().press("Adopt this plan")
    assert visit.result.schedule.by_key["C", 1].start == at("Tue 08:05")
    assert "1 finished order left the plan" in visit.text


def test_a_typed_now_outlasts_another_file_and_another_page(visit):
    with_list(visit, "A,1,8:00,9:45").set("datetime_input", NOW_LABEL, datetime(2027, 5, 3, 12))
    visit.upload("more.csv", csv(TITLES + "B,1,9:45,"), "Filled-in").go("schedule").go("what_if")
    assert now_of(visit) == datetime(2027, 5, 3, 12)


def test_a_what_if_on_a_running_plan_starts_from_the_visitors_time(visit, wall):
    wall(2027, 5, 3, 9, 10)
    assert now_of(visit.go("what_if")) == datetime(2027, 5, 3, 9, 10)
    wall(2027, 5, 4, 7, 0)
    assert "It is Tue 4 May 07:00 already" in visit.redraw().text
    assert now_of(visit.press("Use the time on my clock")) == datetime(2027, 5, 4, 7)
    assert now_of(visit.set("datetime_input", NOW_LABEL, None).redraw()) is None


def test_a_plan_that_has_not_begun_and_a_plain_shop_show_none_of_this(visit):
    assert now_of(visit.go("what_if")) is None and "already" not in visit.text
    plain = Visit().solve().go("what_if")
    assert not any(field.label.startswith("Keep the") for field in plain.app.number_input)


def test_the_hours_to_keep_reach_the_replan_and_outlast_its_adoption(visit):
    visit.go("what_if").set("number_input", "Keep the next hours", 24.0).press("Replan").wait()
    (answer,) = visit.workspace.work.answers
    assert (answer.scenario.keep, answer.moved) == (1440, set())
    assert visit.press("Adopt this plan").labelled("number_input", "Keep the next").value == 24


def test_the_forms_can_say_that_work_has_not_begun(visit):
    visit.go("what_if").set("datetime_input", NOW_LABEL, datetime(2027, 5, 3, 12))
    visit.set("selectbox", "What if", "An operation has not begun").press("Add this change")
    assert list(visit.workspace.work.changes) == [NotStarted("A", 1)]
    visit.press("Replan").wait().press("Adopt this plan")
    assert visit.result.schedule.by_key["A", 1].start >= at("12:00")
    edit = not_begun(visit.workspace.instance, visit.result, ("D", 1))
    assert edit.result.schedule.by_key["D", 1].start >= at("12:00")
    assert ihs.check(edit.shop, edit.result) == []
