"""Twenty mornings in a row with a floor that works off the plan and reports carelessly."""

import pytest

import ihs
from benchmarks.shop_floor import ShopFloor
from ihs.formats.instance_json import write_instance_json
from ihs.formats.work_lists import work_by_machine
from ihs.model.reports import Report, reports_in

#: The floor writes a start up to so many minutes early.
SLIP = 6


def kept_times(shop):
    """By operation, the times that the shop holds as reported, in its plan or in its history."""
    rows = (Report(row.job, row.operation, *row[6:11]) for row in shop.history.work)
    return {report.key: report for report in (*rows, *reports_in(shop).values())}


def assert_true_to(floor):
    shop, plan, now = floor.shop, floor.plan.schedule, floor.now
    kept = kept_times(shop)
    listed = {task.key for tasks in work_by_machine(shop, plan).values() for task in tasks}
    for key, truth in floor.truth.items():
        written = truth.written_start, truth.written_end
        if written != (None, None):
            assert (kept[key].facts, kept[key].machine) == (written, truth.machine), key
        if (task := plan.by_key.get(key)) and truth.written_end is not None:
            assert key not in listed and 0 <= truth.end - task.end <= SLIP, key
        if task and truth.written_start is not None:
            assert abs(task.start - truth.start) <= SLIP, key
            assert truth.end <= now or (key in listed and task.end > now), key
    for task in plan:
        assert task.key in floor.truth or task.start >= now, task
    assert floor.orders.keys() == shop.job_by_name.keys() | shop.history.jobs
    assert shop.history.jobs.isdisjoint(shop.job_by_name)
    for job in shop.jobs:
        assert job.operations == floor.orders[job.name].operations


@pytest.mark.parametrize("seed", [1, pytest.param(2, marks=pytest.mark.slow)])
def test_every_reported_time_survives_and_the_plan_agrees_with_the_truth(seed):
    floor, warnings = ShopFloor(machines=5, seed=seed), []
    for _ in range(20):
        floor.pin_something()
        news = floor.read(floor.work_a_day())
        assert news.unmatched == []
        warnings += news.warnings
        floor.adopt(news.scenario)
        floor.shop = ihs.read(write_instance_json(floor.shop))
        assert ihs.check(floor.shop, floor.plan) == []
        assert_true_to(floor)
    assert len(floor.shop.history.jobs) > len(floor.shop.jobs)
    for words in ("Two reports clash", "is lifted", "the history has as finished"):
        assert any(words in warning for warning in warnings), words
