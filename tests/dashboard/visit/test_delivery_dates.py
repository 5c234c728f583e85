"""A delivery date for a shop with changes that are not yet adopted."""

import pytest

import ihs
from ihs.model.rules import Pin
from ihs.model.scenario import AddJob, MachineDown, Scenario, Unpin
from ihs.studies.planning.promise import promise

NEW = ihs.Job("New", [{"M": 1}])


@pytest.mark.parametrize(("keep", "date"), [(0, 1), (2, 6)])
def test_work_that_is_to_be_kept_does_not_give_way_to_the_new_order(keep, date):
    shop = ihs.Instance(machines=["M"], jobs=[ihs.Job("A", [{"M": 5}], due=50)])
    *_, found = promise(shop, ihs.solve(shop, "edd"), NEW, Scenario(keep=keep))
    assert (found.instance.job("New").due, found.scenario.keep) == (date, keep)
    assert found.instance.pins == ()


def test_a_pin_that_a_breakdown_has_overtaken_is_lifted_in_the_promise_too():
    job = ihs.Job("A", [{"M": 5}, {"N": 1}], due=50)
    shop = ihs.Instance(machines=["M", "N"], jobs=[job], pins=[Pin("A", 2, "N", 5)])
    pending = Scenario(now=2, changes=[MachineDown("M", 1, 4)])
    *_, found = promise(shop, ihs.solve(shop, "edd"), NEW, pending)
    assert ihs.check(found.instance, found.result.schedule) == []
    assert found.instance.job("New").due == 5 and found.instance.pins == ()
    kinds = [type(change) for change in found.scenario.changes if not isinstance(change, Unpin)]
    assert kinds == [MachineDown, AddJob]
