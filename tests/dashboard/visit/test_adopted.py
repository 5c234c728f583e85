"""What was adopted is not offered again."""

import pytest

import ihs
from ihs.dashboard.visit.shop_work import ShopWork
from ihs.formats.sources import open_named
from ihs.model.scenario import AddJob, MachineDown, Scenario
from ihs.studies import what_if
from tests.dashboard.visit.storage import Storage
from tests.dashboard.visit.test_saver import new_tab, solved

SOURCE = open_named("tiny-workshop")
MACHINE = SOURCE.reading.instance.machines[0]
DOWN, ORDER = MachineDown(MACHINE, 1, 3), AddJob(ihs.Job("Rush", [{MACHINE: 1}]))


def ask(work, name, *changes):
    scenario = Scenario(name=name, changes=changes)
    *_, answer = what_if.answer(work.state.instance, work.shown.result.schedule, scenario, 0.01)
    work.set_changes(changes)
    work.add_answer(answer)
    return answer


def names(work):
    return sorted(scenario.name for scenario in work.state.scenarios)


@pytest.fixture
def work():
    work = ShopWork(SOURCE)
    work.add_run(ihs.solve(work.state.instance, "spt"))
    return work


def test_a_scenario_that_another_took_in_leaves_the_list_until_undo(work):
    ask(work, "Down", DOWN)
    ask(work, "Down later", MachineDown(MACHINE, 4, 5))
    ask(work, "Nothing")
    work.adopt(ask(work, "Delivery", DOWN, ORDER))
    assert names(work) == ["Down later", "Nothing"]
    work.history.undo()
    assert names(work) == ["Delivery", "Down", "Down later", "Nothing"]


def test_the_same_shop_opened_again_has_its_plan_but_not_what_was_adopted(work):
    plan, other = work.shown, ask(work, "Order", ORDER)
    work.adopt(ask(work, "Down", DOWN))
    work.open(SOURCE)
    assert (work.shown, work.answers, work.changes) == (plan, [other], [])
    again = ask(work, "Down", DOWN)
    work.open(SOURCE)
    assert work.answers == [other, again]


def test_an_adoption_that_was_undone_is_still_on_offer(work):
    work.adopt(ask(work, "Down", DOWN))
    work.history.undo()
    work.open(SOURCE)
    assert names(work) == ["Down"]


@pytest.mark.parametrize(("is_undone", "left"), [(False, []), (True, ["Down"])])
def test_nor_does_the_browser_bring_an_adopted_answer_back(is_undone, left):
    storage, (workspace, saver) = Storage(), new_tab()
    solved(workspace, "tiny-workshop")
    answer = ask(workspace.work, "Down", DOWN)
    storage.serve(saver)
    workspace.adopt(answer)
    storage.serve(saver)
    if is_undone:
        workspace.go_back()
        storage.serve(saver)
    workspace, saver = new_tab()
    storage.serve(saver)
    workspace.switch_to(SOURCE)
    storage.serve(saver)
    assert workspace.work.runs and names(workspace.work) == left
