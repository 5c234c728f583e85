import pytest

from ihs import Downtime, InputError, Job, Schedule, Task
from ihs.model.changes import apply_scenario
from ihs.model.instance import Pin
from ihs.model.scenario import (
    AddJob,
    CopyMachine,
    MachineDown,
    PinOperation,
    ReleaseJob,
    RemoveJob,
    RemoveMachine,
    ScaleMachine,
    Scenario,
    SetTime,
)
from tests.shops import SMALL, SMALL_PLAN


def changed(*changes, now=None):
    return apply_scenario(SMALL, SMALL_PLAN, Scenario(now=now, changes=changes))


def test_each_kind_of_change_does_what_it_says():
    def shop(change):
        return changed(change).instance

    assert shop(MachineDown("Mill", 1, 2)).downtime == (Downtime("Mill", 1, 2),)
    assert shop(RemoveMachine("Lathe")).operation("Shaft", 1) == {"Mill": 5}
    assert shop(CopyMachine("Mill", "Twin")).operation("Gear", 1) == {"Mill": 2, "Twin": 2}
    assert shop(ScaleMachine("Mill", 1.1)).operation("Shaft", 1) == {"Lathe": 3, "Mill": 5.5}
    assert shop(SetTime("Gear", 1, "Mill", 7)).operation("Gear", 1) == {"Mill": 7}
    assert list(shop(AddJob(Job("Rush", [{"Mill": 1}]))).job_by_name) == ["Shaft", "Gear", "Rush"]
    assert list(shop(RemoveJob("Shaft")).job_by_name) == ["Gear"]
    assert shop(ReleaseJob("Gear", 4)).job("Gear").release == 4
    assert shop(PinOperation("Gear", 2, "Mill", 9)).pins == (Pin("Gear", 2, "Mill", 9),)


def test_work_that_has_started_is_frozen_with_its_old_time():
    shop, lost = changed(ScaleMachine("Lathe", 2), now=1)
    assert set(shop.pins) == {Pin("Shaft", 1, "Lathe", 0, redo_time=6), Pin("Gear", 1, "Mill", 0)}
    assert (shop.operation("Shaft", 1)["Lathe"], shop.operation("Gear", 2)["Lathe"]) == (3, 6)
    assert lost == []


def test_an_attempt_that_a_coming_breakdown_would_cut_off_ends_now():
    assert changed(MachineDown("Lathe", 2, 9), now=1).lost == [Task("Shaft", 1, "Lathe", 0, 1)]


def test_an_interrupted_operation_is_lost_and_free_to_move():
    shop, lost = changed(MachineDown("Lathe", 2, 9), now=2)
    assert lost == [Task("Shaft", 1, "Lathe", 0, 2)]
    assert shop.pins == (Pin("Gear", 1, "Mill", 0),)


def test_a_breakdown_that_is_entered_late_undoes_what_had_run_only_by_the_plan():
    shop, lost = changed(MachineDown("Mill", 1, 2), now=4)
    assert lost == [Task("Gear", 1, "Mill", 0, 1)]
    assert {pin.job for pin in shop.pins} == {"Shaft"}


@pytest.mark.parametrize(
    ("changes", "now", "words"),
    [
        ([RemoveJob("Bolt")], None, "no job 'Bolt'"),
        ([CopyMachine("Saw", "Saw 2")], None, "no machine 'Saw'"),
        ([CopyMachine("Mill", "Lathe")], None, "already has a machine"),
        ([AddJob(SMALL.jobs[0])], None, "already has a job"),
        ([SetTime("Gear", 3, "Mill", 1)], None, "has no operation 3"),
        ([RemoveMachine("Mill")], None, "only machine for job 'Shaft', operation 2"),
        ([MachineDown("Mill", 5, 2)], None, "ends at 2, not after its start"),
        ([ScaleMachine("Mill", 0)], None, "above 0"),
        ([PinOperation("Gear", 2, "Lathe", 1)], None, "clashes with the job's order"),
        ([PinOperation("Gear", 1, "Mill", 0), PinOperation("Shaft", 1, "Mill", 1)], None, "pin of"),
        ([MachineDown("Mill", 1, 4), PinOperation("Gear", 1, "Mill", 0)], None, "with downtime"),
        ([SetTime("Gear", 1, "Mill", 1)], 2, "has finished before now"),
        ([SetTime("Shaft", 1, "Lathe", 1)], 2, "has started before now"),
        ([PinOperation("Gear", 2, "Lathe", 2)], 3, "is before now"),
    ],
)
def test_a_refusal_names_the_change_and_the_cause(changes, now, words):
    with pytest.raises(InputError, match=rf"Change {len(changes)} \({changes[-1]}\): .*{words}"):
        changed(*changes, now=now)


def test_a_baseline_of_another_shop_is_refused():
    with pytest.raises(InputError, match="belongs to another shop"):
        apply_scenario(SMALL, Schedule(SMALL_PLAN.tasks[:2]), Scenario())
