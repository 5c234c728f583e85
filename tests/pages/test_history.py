"""Undo, answers that are out of date, and scenarios that outlive edits."""

import json
from dataclasses import replace
from datetime import datetime

import pytest

import ihs
from ihs.dashboard.schedule.bar import change_by_hand
from ihs.formats.instance_json import write_instance_json
from ihs.formats.reading import Reading
from ihs.formats.sources import Source
from ihs.model.scenario import AddJob, AddOvertime, MachineDown
from ihs.search.run import Request
from ihs.studies.planning.by_hand import moved, pinned
from ihs.studies.planning.mending import mended
from tests.pages.visit import Visit

SHOP = ihs.Instance(
    name="Week",
    machines=["Mill", "Saw"],
    clock=ihs.Clock("2099-01-05", "hour"),
    jobs=[
        ihs.Job("A", [{"Mill": 5}], due=30),
        ihs.Job("B", [{"Saw": 2}], due=30),
        ihs.Job("C", [{"Saw": 1}], due=30),
    ],
)
MILL_DOWN = MachineDown("Mill", 0, 10)


@pytest.fixture
def visit():
    visit = Visit().upload("week.json", write_instance_json(SHOP))
    visit.app.session_state["replan_seconds"] = 0.1
    visit.workspace.work.add_run(ihs.solve(SHOP, "spt", goal="tardiness"))
    return visit.go("schedule")


def drag(visit, job, machine, start):
    change_by_hand(visit.workspace, lambda *plan: moved(*plan, (job, 1), machine, start))
    return visit.redraw()


def pin(visit, job, is_pinned=True):
    change_by_hand(visit.workspace, lambda *plan: pinned(*plan, (job, 1), is_pinned))
    return visit.redraw()


def edit(visit, **fields):
    shop = replace(visit.workspace.instance, **fields)
    result = mended(visit.workspace.instance, visit.result, shop)
    visit.workspace.revise(shop, "Edited here", result, "kept through an edit")
    return visit.redraw()


def replan(visit, *changes):
    visit.workspace.work.set_changes(changes)
    return visit.go("what_if").press("Replan").wait()


def project_file(visit):
    return visit.app.session_state["latest_files"]["Save as a file"].make()


def start_of(visit, job):
    return visit.result.schedule.by_key[job, 1].start


def labels(visit):
    return [button.label for button in visit.app.button]


def test_each_undo_goes_one_step_back_also_after_a_refused_drag(visit):
    seen = []
    for step in (
        lambda: pin(visit, "A"),
        lambda: drag(visit, "B", "Saw", 20),
        lambda: pin(visit, "A", False),
        lambda: drag(visit, "C", "Saw", 9),
        lambda: drag(visit, "C", "Saw", 12),
    ):
        seen.append((visit.workspace.instance, visit.result))
        step()
    assert "Mill cannot do B" in drag(visit, "B", "Mill", 0).text
    while seen:
        assert (visit.press("Undo").workspace.instance, visit.result) == seen.pop()
    assert "Undo" not in labels(visit)


def test_undo_keeps_the_runs_and_scenarios_that_came_since(visit):
    first = visit.result
    drag(visit, "B", "Saw", 20).press("Improve").wait()
    improved = visit.result
    replan(visit, MILL_DOWN).go("schedule").press("Undo")
    assert visit.result is first and [run.result for run in visit.workspace.work.runs] == [
        first,
        improved,
    ]
    assert [own.changes for own in visit.workspace.state.scenarios] == [(MILL_DOWN,)]


def test_a_search_that_ends_after_a_drag_leaves_the_drag_in_view(visit):
    workspace = visit.workspace
    workspace.solve(Request(instance=SHOP, method="lpt"))
    change_by_hand(workspace, lambda *plan: moved(*plan, ("B", 1), "Saw", 20))
    assert "The search's schedule is kept as Run 3" in visit.wait().text
    assert start_of(visit, "B") == 20


def test_an_answer_older_than_a_drag_is_run_again_before_it_is_adopted(visit):
    replan(visit, MILL_DOWN).go("schedule")
    adopt = visit.labelled("button", "Adopt this plan")
    change_by_hand(visit.workspace, lambda *plan: moved(*plan, ("B", 1), "Saw", 4))
    adopt.click()  # it crosses the drag
    assert "This answer is out of date" in visit.redraw().text and start_of(visit, "B") == 4
    assert "It is out of date" in visit.text and "Adopt this plan" not in labels(visit)
    assert "out of date" in visit.go("what_if").text and "Adopt this plan" not in labels(visit)
    visit.press("Run again").wait().press("Adopt this plan")
    assert (start_of(visit, "A"), start_of(visit, "B")) == (10, 4)


def test_an_adopted_replan_with_no_change_is_known_as_adopted(visit):
    replan(drag(visit, "A", "Mill", 40)).press("Adopt this plan")
    assert "The scenario is now the plan" in visit.text and "Adopt this plan" not in labels(visit)
    assert "not adopted" not in visit.go("schedule").text and start_of(visit, "A") < 40
    assert "not adopted" in visit.press("Undo").text and start_of(visit, "A") == 40


@pytest.mark.parametrize("is_replanned", [True, False])
def test_a_delivery_date_takes_in_a_breakdown_that_is_not_adopted(visit, is_replanned):
    visit.workspace.work.set_changes([MILL_DOWN])
    if is_replanned:
        replan(visit, MILL_DOWN)
    visit.go("what_if").set("button_group", "Question", "When could we deliver?")
    assert "1. Mill is down" in visit.text
    visit.press("Find the earliest date").wait()
    assert "We could deliver New order by Mon 5 Jan 15:00" in visit.text
    shop = visit.press("Adopt this plan").workspace.instance
    assert (shop.downtime, shop.job("New order").due) == ((ihs.Downtime("Mill", 0, 10),), 15)
    assert visit.workspace.work.changes == []


def test_a_delivery_date_that_is_run_again_is_sought_afresh(visit):
    visit.go("what_if").set("button_group", "Question", "When could we deliver?")
    assert "by Mon 5 Jan 05:00" in visit.press("Find the earliest date").wait().text
    edit(visit, downtime=[ihs.Downtime("Mill", 0, 10)]).press("Run again").wait()
    (scenario,) = visit.workspace.state.scenarios
    assert scenario.name == "We could deliver New order by Mon 5 Jan 15:00"
    assert [type(change) for change in scenario.changes] == [AddJob]


def test_scenarios_outlive_any_number_of_edits_and_a_file(visit):
    replan(visit, MILL_DOWN)
    for due in range(31, 100):
        shop = replace(SHOP, jobs=[replace(job, due=due) for job in SHOP.jobs])
        visit.workspace.revise(shop, "", mended(SHOP, visit.workspace.work.shown.result, shop), "")
    assert "Out of date: 1 scenario" in visit.redraw().text and "1. Mill is down" in visit.text
    file = project_file(visit)
    assert json.loads(file)["version"] == 3
    other = Visit("what_if").upload("project.json", file).press("Run again").wait()
    assert "Out of date" not in other.text
    assert start_of(other.press("Adopt this plan"), "A") == 10


def test_a_scenario_that_no_longer_fits_says_why_and_stays(visit):
    replan(visit, MachineDown("Saw", 0, 1)).press("Remove")
    edit(visit, machines=["Mill"], jobs=SHOP.jobs[:1]).press("Run again")
    assert "no longer fits the shop" in visit.text and "has no machine 'Saw'" in visit.text
    assert "1. Saw is down" in visit.press("Edit").text
    assert "Out of date" not in visit.press("Delete").text
    assert "Out of date: 1 scenario" in visit.press("Undo").text


def test_a_scenario_keeps_its_dates_when_the_plans_start_moves(visit):
    replan(visit, MachineDown("Mill", 24, 30))
    edit(visit, clock=ihs.Clock("2099-01-06", "hour")).press("Run again").wait()
    expected = [MachineDown("Mill", 0, 6)]
    assert list(visit.workspace.work.answers[0].scenario.changes) == expected
    assert visit.workspace.work.changes == expected
    edit(visit, clock=ihs.Clock("2099-01-07", "hour")).press("Run again")
    assert "ends on Tue 6 Jan 06:00, before the plan starts, Wed 7 Jan 00:00" in visit.text


def test_an_older_project_keeps_newer_scenarios_and_can_be_undone(visit):
    older = project_file(visit)
    replan(drag(visit, "B", "Saw", 20), MILL_DOWN)
    before = visit.workspace.state
    visit.app.session_state["seed"] = 5
    visit.upload("project.json", older)
    assert "also lists 1 scenario of yours" in visit.text and start_of(visit, "B") != 20
    assert (visit.workspace.state.scenarios, visit.app.session_state["seed"]) == (
        before.scenarios,
        1,
    )
    assert visit.press("Undo").workspace.state.answers == before.answers
    assert (start_of(visit, "B"), visit.app.session_state["seed"]) == (20, 5)


def test_a_corrected_time_and_replan_in_one_message(visit):
    visit.workspace.work.set_changes([AddOvertime("Mill", 1, 2)])
    visit.go("what_if").set("datetime_input", "The time is now", datetime(2099, 1, 5, 20))
    assert "it is over by now" in visit.text
    visit.labelled("datetime_input", "The time is now").set_value(datetime(2099, 1, 5, 1))
    assert visit.press("Replan").wait().workspace.work.answers[0].scenario.now == 1


@pytest.mark.parametrize("page", ["solve", "schedule", "what_if"])
def test_what_the_reading_left_out_stands_beside_the_plan(page):
    shop = replace(ihs.read("tiny-workshop"), left_out=["Order 7 has no routing."])
    visit = Visit().upload("shop.json", write_instance_json(shop))
    visit.workspace.work.add_run(ihs.solve(shop, "spt"))
    warnings = [warning.value for warning in visit.go(page).app.main.warning]
    assert any("Order 7 has no routing." in warning for warning in warnings)
    assert "keep every rule" not in visit.text


def test_adopting_does_not_bring_back_what_the_shop_no_longer_leaves_out(visit):
    workspace = visit.workspace
    workspace.switch_to(Source(Reading(replace(SHOP, left_out=["Order 7."]), "Table")))
    assert "Order 7." in replan(visit, MILL_DOWN).text
    workspace.switch_to(Source(Reading(SHOP, "Table")))
    assert visit.redraw().press("Adopt this plan").workspace.instance.left_out == ()
