import itertools
import threading

import pytest

from ihs import InputError
from ihs.dashboard.server.limits import HostLimits
from ihs.dashboard.server.pool import Job, Pool, Visitor
from ihs.model.generate import random_shop
from tests.patience import PATIENCE_SECONDS
from tests.shops import SMALL

FOREVER = float("inf")


@pytest.fixture(autouse=True)
def counted_time(monkeypatch):
    """The pool's clock moves on by 0.1 ms at each look, and not otherwise."""
    monkeypatch.setattr("ihs.dashboard.server.pool.monotonic", itertools.count(1000, 1e-4).__next__)


def pool(cores=1, max_queue=FOREVER, grace_seconds=FOREVER):
    return Pool(cores, max_queue, grace_seconds)


def ended(job):
    assert job.ended.wait(PATIENCE_SECONDS)
    return job


def held_by(gate):
    """A job that occupies a core until the gate opens."""
    return Job(Visitor(), (gate.wait(PATIENCE_SECONDS) for _ in range(1)), FOREVER)


def test_visitors_take_turns_however_many_jobs_each_has():
    gate, turns, server = threading.Event(), [], pool()
    server.submit(held_by(gate))
    greedy, modest = Visitor(), Visitor()
    owners = [("greedy", greedy)] * 3 + [("modest", modest)]
    jobs = [
        server.submit(Job(visitor, map(turns.append, [name] * 20), FOREVER))
        for name, visitor in owners
    ]
    assert server.load == 5
    gate.set()
    for job in jobs:
        ended(job)
    assert turns[8:38] in (["greedy", "modest"] * 15, ["modest", "greedy"] * 15)


def test_no_more_cores_are_in_use_than_there_are():
    in_use, peaks, server = [], [], pool(cores=2)

    def steps(cores):
        for _ in range(20):
            in_use.append(cores)
            threading.Event().wait(0.001)
            peaks.append(sum(in_use))
            in_use.remove(cores)
            yield

    for job in [server.submit(Job(Visitor(), steps(n), FOREVER, n == 2)) for n in (1, 2, 1, 1)]:
        ended(job)
    assert max(peaks) == 2


def test_a_full_queue_refuses_and_a_failure_frees_its_place():
    gate, server = threading.Event(), pool(max_queue=1)
    job = server.submit(
        Job(Visitor(), (gate.wait(PATIENCE_SECONDS) / 0 for _ in range(1)), FOREVER)
    )
    with pytest.raises(InputError, match="queue is full"):
        server.submit(held_by(gate))
    gate.set()
    assert ended(job).error == "The run failed: ZeroDivisionError: division by zero"
    assert ended(server.submit(held_by(gate))).error is None


def test_a_job_is_stopped_when_its_visitor_has_left_or_its_time_is_up():
    server = pool(grace_seconds=0.05)
    staying = server.submit(Job(Visitor(), itertools.count(), FOREVER))
    left = server.submit(Job(Visitor(is_present=lambda: False), itertools.count(), FOREVER))
    overdue = server.submit(Job(Visitor(), itertools.count(), max_seconds=0.001))
    assert ended(left).is_stopping and ended(overdue).is_over_time
    assert not staying.ended.is_set()
    staying.stop()
    assert ended(staying).latest > 0


def test_the_host_sets_or_lifts_the_limits(monkeypatch):
    large = random_shop(251, 5, 20, 1, seed=1)
    with pytest.raises(InputError, match="up to 5,000 operations"):
        HostLimits.from_environment().admit(large)
    monkeypatch.setenv("IHS_LIMITS", "off")
    assert HostLimits.from_environment() == HostLimits(FOREVER, FOREVER, FOREVER)
    monkeypatch.setenv("IHS_MAX_OPERATIONS", "3")
    with pytest.raises(InputError, match="up to 3 operations"):
        HostLimits.from_environment().admit(SMALL)
    monkeypatch.setenv("IHS_MAX_QUEUE", "many")
    with pytest.raises(InputError, match="IHS_MAX_QUEUE"):
        HostLimits.from_environment()


def test_in_a_crowd_some_wait_and_know_their_place():
    gate, turns, server = threading.Event(), [], pool()
    server.submit(held_by(gate))
    jobs = [server.submit(Job(Visitor(), map(turns.append, [n] * 9), FOREVER)) for n in range(6)]
    assert [server.place_of(job) for job in jobs] == [0, 0, 1, 2, 3, 4]
    gate.set()
    for job in jobs:
        ended(job)
    assert sorted(turns[:12]) == sorted([*range(6)] * 2) and set(turns[12:33]) == {0, 1, 2}
