from collections import Counter

import numpy as np
import pytest
from hypothesis import given

import ihs
from ihs import Instance, Job, Task
from ihs.model.arrays import NEVER, Flattened
from ihs.search.decoding import assign, decode, new_board, plan_of
from tests.shops import SEEDS, first_fit, shops

pytestmark = pytest.mark.kernels


def random_harmony(shop, seed):
    rng = np.random.default_rng(seed)
    return rng.integers(np.diff(shop.first_option)).astype(np.uint16), rng.permutation(shop.job)


def decoded(instance, mss, oss):
    flat = Flattened(instance)
    return flat.schedule(plan_of(flat.shop, mss, oss, new_board(flat.shop)))


def naively_decoded(instance, mss, oss):
    keys = [(job.name, number) for job, number, _ in instance.operations()]
    busy = {machine: [] for machine in instance.machines}
    done, ready, tasks = Counter(), Counter(), {}
    for job in (instance.jobs[note] for note in oss):
        done[job.name] += 1
        key, times = (job.name, done[job.name]), job.operations[done[job.name] - 1]
        machine = [name for name in instance.machines if name in times][mss[keys.index(key)]]
        start = first_fit(busy[machine], ready[job.name], times[machine])
        ready[job.name] = start + times[machine]
        busy[machine] += [(start, ready[job.name])] * bool(times[machine])
        tasks[key] = Task(*key, machine, start, ready[job.name])
    return [tasks[key] for key in keys]


def test_a_late_note_goes_into_an_early_gap_that_it_just_fits():
    shop = Instance(
        machines=["A", "B"], jobs=[Job("x", [{"A": 3}, {"B": 2}]), Job("y", [{"A": 9, "B": 3}])]
    )
    schedule = decoded(shop, np.uint16([0, 0, 1]), np.uint16([0, 0, 1]))
    assert [task[2:] for task in schedule] == [("A", 0, 3), ("B", 3, 5), ("B", 0, 3)]


@given(shops(constrained=False), SEEDS)
def test_the_decoder_equals_its_naive_twin(instance, seed):
    harmony = random_harmony(Flattened(instance).shop, seed)
    assert list(decoded(instance, *harmony)) == naively_decoded(instance, *harmony)


@given(shops(), SEEDS)
def test_a_decoded_schedule_is_feasible_and_active(instance, seed):
    schedule = decoded(instance, *random_harmony(Flattened(instance).shop, seed))
    assert ihs.check(instance, schedule) == []
    fixed = {(pin.job, pin.operation) for pin in instance.pins if pin.start is not None}
    for task in (task for task in schedule if task.key not in fixed):
        before = schedule.by_key.get((task.job, task.operation - 1))
        ready = max(before.end if before else 0, instance.job(task.job).release, instance.now)
        busy = [
            (other.start, other.end)
            for other in (*schedule, *instance.downtime)
            if other.machine == task.machine and other is not task and other.start < other.end
        ]
        assert first_fit(busy, ready, task.end - task.start) == task.start


@given(shops(), SEEDS)
def test_the_cutoff_only_drops_harmonies_that_are_worse(instance, seed):
    shop = Flattened(instance).shop
    (mss, oss), board = random_harmony(shop, seed), new_board(shop)
    assign(shop, mss, board)
    cost = decode(shop, oss, board, NEVER)
    assert decode(shop, oss, board, cost) == cost
    assert decode(shop, oss, board, cost - 1) == NEVER
