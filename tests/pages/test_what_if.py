import pytest

import ihs
from ihs.dashboard.what_if.change_forms import FORMS
from ihs.formats.instance_json import write_instance_json
from tests.pages.visit import Visit
from tests.shops import ROOT, SMALL


def solved(shop=None):
    visit = Visit().upload("shop.json", write_instance_json(shop or ihs.read("tiny-workshop")))
    return visit.solve().go("what_if").set("number_input", "Seconds to replan", 0.2)


def add(visit, form):
    visit.set("selectbox", "What if", form)
    if form == "A new order comes in":
        visit.set("selectbox", "A copy of", "Shaft")
    if form == "An operation takes another time":
        visit.set("number_input", "Takes", 20)
    return visit.press("Add this change")


def replan(visit):
    return visit.press("Replan").wait().workspace.work.answers[-1]


@pytest.mark.parametrize("form", FORMS)
def test_each_form_makes_a_change_that_is_replanned(form):
    visit = add(solved(), form)
    answer = replan(visit)
    assert answer.instance != visit.workspace.instance
    assert answer.headline() in visit.text


def test_a_typed_period_stays_when_now_is_set():
    visit = solved().set("number_input", "From", 4).set("number_input", "To", 7)
    visit.set("number_input", "The time is now", 2).press("Add this change")
    assert "1. Lathe is down from 4 to 7" in visit.text


def test_a_refused_scenario_stays_for_mending():
    visit = solved(SMALL).set("selectbox", "What if", "A machine is taken away")
    visit.set("selectbox", "Machine", "Mill").press("Add this change")
    assert "is the only machine" in visit.app.error[0].value
    assert visit.labelled("button", "Replan").disabled and "1. Mill is taken away" in visit.text
    assert not visit.press("Remove").app.error


def test_scenarios_stand_side_by_side_and_one_becomes_the_baseline():
    visit = add(solved(SMALL), "We get a second machine").set("text_input", "Name", "Twin")
    twin = replan(visit)
    replan(add(visit.press("Remove"), "An order is cancelled").set("text_input", "Name", "Less"))
    table = visit.app.dataframe[0].value
    assert list(zip(table["Scenario"], table["Replan"], strict=True)) == [("Less", 5), ("Twin", 5)]
    visit.set("selectbox", "In view", "Twin").press("Keep as the new baseline")
    assert (visit.workspace.instance, visit.result) == (twin.instance, twin.result)


def test_a_scenario_file_is_opened_and_late_jobs_are_flagged():
    frozen = ROOT / "tests" / "frozen"
    visit = Visit().upload("project.json", (frozen / "project-1.json").read_bytes()).go("what_if")
    visit.upload("plan.json", (frozen / "scenario-1.json").read_bytes(), "Open a scenario")
    assert len(replan(visit).scenario.changes) == 9
    assert "1 order late: Shaft by 2" in visit.text


def test_the_bottleneck_is_named():
    assert "A second Lathe saves the most: 1." in solved(SMALL).press("Try a copy").wait().text
