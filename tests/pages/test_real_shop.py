from datetime import datetime

import ihs
from ihs.dashboard.instance.shop_table import (
    from_table,
    to_table,
    with_machine_renamed,
    without_machine,
)
from ihs.dashboard.what_if.change_forms import forms_for
from ihs.formats.instance_json import write_instance_json
from ihs.model.scenario import Scenario
from ihs.studies.project import Project, write_project
from tests.pages.visit import PAGES, Visit
from tests.real_shops import WEEK


def planned():
    return (
        Visit()
        .upload("week.json", write_instance_json(WEEK))
        .press("Use the paper's method")
        .solve()
    )


def test_a_plain_shop_shows_no_goal_and_no_dates():
    visit = Visit().pick("tiny-workshop").solve()
    for page in PAGES:
        visit.go(page)
        assert not any(box.label == "Goal" for box in visit.app.selectbox)
        assert not any(word in visit.text.lower() for word in ("shifts", "due ", "tardiness"))


def test_the_goal_is_offered_in_words_and_heeded():
    visit = planned()
    assert visit.labelled("selectbox", "Goal").options[:2] == [
        "Finish everything soonest",
        "Orders on time",
    ]
    assert (visit.result.goal, visit.labelled("metric", "All done").value) == (
        "tardiness",
        "Tue 5 Jan 15:40",
    )
    visit.set("selectbox", "Goal", "flow-time").press("Run").wait()
    assert (visit.result.goal, visit.result.value, visit.workspace.work.shown.is_cached) == (
        "flow-time",
        4760,
        False,
    )
    for page in PAGES:
        visit.go(page)
    assert visit.pick("tiny-workshop").go("solve").solve().result.goal == "makespan"


def test_a_project_brings_its_goal_back():
    visit = planned().set("selectbox", "Goal", "makespan").press("Run").wait()
    work = visit.workspace.work
    project = Project(
        visit.workspace.source, work.shown.recipe, work.runs, work.shown, Scenario(), []
    )
    other = Visit().upload("project.json", write_project(project))
    assert other.labelled("selectbox", "Goal").value == "makespan"
    assert [run.result.goal for run in other.workspace.work.runs] == ["tardiness", "makespan"]


def test_every_form_makes_a_change_and_takes_dates():
    visit = planned().go("what_if")
    for title in forms_for(WEEK, 0):
        visit.set("selectbox", "What if", title)
        if title == "A new order comes in":
            visit.set("selectbox", "A copy of", "4711")
        assert len(visit.press("Add this change").workspace.work.changes) == 1, title
        visit.press("Remove")
    visit.set("selectbox", "What if", "An order is due at another time")
    visit.set("datetime_input", "Due", datetime(2027, 1, 5, 15)).press("Add this change")
    visit.set("datetime_input", "The time is now", datetime(2027, 1, 4, 10)).press("Replan").wait()
    assert "4711 is due at Tue 5 Jan 15:00; now is Mon 4 Jan 10:00" in visit.text
    assert (
        "Do nothing: 1 order late. Replan: 1. Weighted tardiness stays at 1 h 20 min." in visit.text
    )
    assert visit.press("Adopt this plan").workspace.instance.now == 600


def test_the_editor_keeps_what_it_does_not_show():
    for shop in (WEEK, ihs.read("machine-shop")):
        assert from_table(shop, to_table(shop)) == shop
    table = to_table(WEEK).drop(index=0).assign(Job="New")
    table.loc[1, ["m1", "Due"]] = 25, datetime(2027, 1, 5)
    (job,) = from_table(WEEK, table).jobs
    assert (job.name, job.due, job.weight, job.labels) == ("New", 2880, 2, {"Part": "Shaft"})
    assert (job.operations[0].setup, job.operations[1].wait) == (
        {"Lathe 1": 25, "Lathe 2": 20},
        240,
    )
    assert with_machine_renamed(with_machine_renamed(WEEK, "Booth", "B"), "B", "Booth") == WEEK
    assert without_machine(WEEK, "Lathe 2").shifts[0].machines == ("Saw", "Lathe 1", "Booth")
