import subprocess
import sys

import numpy as np
import pytest
from hypothesis import given

import ihs
from benchmarks.random_shops import real_shop
from ihs import Instance, Job
from ihs.model.arrays import Flattened
from ihs.model.real.calendar import end_after, time_for, work_by, worked
from ihs.model.timing import earliest
from ihs.search.dispatching.floor import Floor
from ihs.search.dispatching.rules import RULES
from tests.shops import ROOT, SEEDS, shops

#: All of them wait for A until 4.
QUEUE = Instance(
    machines=["A", "B"],
    jobs=[
        Job("first", [{"A": 4}], due=4, weight=9),
        Job("a", [{"A": 3}, {"B": 9}], release=3, due=22),
        Job("b", [{"A": 1}], release=2, due=40),
        Job("c", [{"A": 6}], release=1, due=15, weight=2),
        Job("d", [{"A": 2}], release=4, due=13, weight=3),
    ],
)


@pytest.mark.parametrize(
    ("rule", "order"),
    {
        "fifo": "cbad", "spt": "bdac", "lpt": "cadb", "wspt": "dbac", "edd": "dcab",
        "slack": "cadb", "cr": "acdb", "mwkr": "acdb", "atc": "dcab",
    }.items(),
)  # fmt: skip
def test_each_rule_orders_a_queue_in_its_own_way(rule, order):
    tasks = [task for task in ihs.solve(QUEUE, rule).schedule if task.machine == "A"]
    assert [task.job for task in sorted(tasks, key=lambda task: task.start)] == ["first", *order]


def test_an_operation_waits_for_the_machine_that_ends_it_first_and_ties_go_to_the_first_job():
    shop = Instance(machines=["A", "B"], jobs=[Job(name, [{"A": 2, "B": 5}]) for name in "xyz"])
    rows = [(task.machine, task.start) for task in ihs.solve(shop, "spt").schedule]
    assert rows == [("A", 0), ("A", 2), ("B", 0)]


@pytest.mark.parametrize("rule", RULES)
def test_no_seed_limit_or_stop_changes_a_rules_schedule(rule):
    shop = ihs.read("machine-shop")
    run = ihs.search(shop, rule, seed=2, time_limit=1e-6)
    run.stop()
    assert run.result().schedule == ihs.solve(shop, rule).schedule


def assert_times_are_those_of_earliest(instance, seed):
    shop, rng = Flattened(instance).shop, np.random.default_rng(seed)
    floor, last = Floor(shop), {}
    while len(floor.open):
        for option in floor.open:
            op, behind = (
                floor.operation[option],
                last.get(shop.machine[option], (len(shop.time), 0)),
            )
            times = earliest(shop, op, option, floor.ready[shop.job[op]], *behind)
            assert (floor.start[option], floor.end[option]) == times
        option = rng.choice(floor.open)
        if shop.machine[option] < shop.machines:
            last[shop.machine[option]] = option, floor.end[option]
        floor.place(option)


@given(shops(), SEEDS)
def test_timing_many_at_once_equals_timing_each(instance, seed):
    assert_times_are_those_of_earliest(instance, seed)
    assert_times_are_those_of_earliest(real_shop(seed, 9), seed)


def test_calendars_convert_many_as_they_convert_one():
    hours = Flattened(ihs.read("machine-shop")).shop.real.calendars
    values = np.random.default_rng(1).integers(1, 20 * hours.week, 2000)
    machines = values % len(hours.machines)
    pairs = list(zip(machines, values, strict=True))
    assert work_by(hours, machines, values).tolist() == [worked(hours, *pair) for pair in pairs]
    assert time_for(hours, machines, values).tolist() == [end_after(hours, *pair) for pair in pairs]


def test_rules_compile_nothing(tmp_path, monkeypatch):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path))
    code = "import ihs; ihs.solve('machine-shop', 'atc', goal='tardiness')"
    subprocess.run([sys.executable, "-c", code], cwd=ROOT, check=True)
    assert list(tmp_path.rglob("*.nb*")) == []
