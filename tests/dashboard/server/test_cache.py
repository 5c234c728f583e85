from dataclasses import replace

import ihs
from ihs.dashboard.server.cache import RunCache
from ihs.search.run import Request
from tests.shops import SMALL

REQUEST, RESULT = Request(instance=SMALL), ihs.solve(SMALL)


def test_only_the_same_shop_settings_and_seed_hit():
    cache = RunCache()
    cache.put(REQUEST, RESULT)
    assert cache.get(Request(instance=replace(SMALL, name="renamed"))) is RESULT
    others = [
        {"instance": replace(SMALL, jobs=SMALL.jobs[:1])},
        {"seed": 2},
        {"method": "ga"},
        {"params": ihs.Params(par=0.02)},
        {"time_limit": 3},
    ]
    assert [cache.get(replace(REQUEST, **other)) for other in others] == [None] * 5


def test_a_stopped_run_is_not_kept():
    cache = RunCache()
    cache.put(REQUEST, replace(RESULT, status="stopped"))
    assert cache.get(REQUEST) is None


def test_the_least_recently_used_result_goes_first():
    cache = RunCache(most_rows=2 * (len(RESULT.schedule) + len(RESULT.curve)))
    requests = [replace(REQUEST, seed=seed) for seed in range(3)]
    for request in requests:
        cache.put(request, RESULT)
        cache.get(requests[0])
    assert [cache.get(request) for request in requests] == [RESULT, None, RESULT]
