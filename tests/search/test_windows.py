import pytest
from hypothesis import given

import ihs
from ihs.model.generate import random_shop
from ihs.search.hybrid import windows
from ihs.search.run import Request, Search
from tests.shops import SEEDS, shops

pytestmark = pytest.mark.kernels


@pytest.fixture(autouse=True)
def in_small_shops_too(monkeypatch):
    monkeypatch.setattr(windows, "_LEAST_OPERATIONS", 2)
    monkeypatch.setattr(windows, "_MOST_FLEXIBILITY", 99)
    monkeypatch.setattr(windows, "_IDLE_ROUNDS", 2)


@given(shop=shops(constrained=False), seed=SEEDS)
def test_the_cost_that_windows_report_is_their_checked_schedules(shop, seed):
    params = ihs.Params(iterations=2, stop_at_bound=False)
    flat, engine = Search(
        Request(instance=shop, method="hybrid", params=params, seed=seed)
    )._begin()
    while not engine.done:
        engine.advance(1, 0)
    schedule = flat.schedule(engine.plan())
    assert ihs.check(shop, schedule) == []
    assert schedule.makespan == flat.time(engine.costs()[0])


@pytest.mark.parametrize("flexibility", [1, 2])
def test_windows_beat_a_rule_however_the_run_is_sliced(flexibility):
    shop = random_shop(8, 6, 6, flexibility, seed=3)
    request = Request(instance=shop, method="hybrid", params=ihs.Params(iterations=2))
    sliced, whole = (Search(request, n, seconds).result() for n, seconds in ((1, 1e-4), (2, 1)))
    assert sliced.schedule == whole.schedule
    assert whole.makespan < ihs.solve(shop, "mwkr").makespan
