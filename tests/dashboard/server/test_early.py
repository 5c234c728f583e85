import pytest

import ihs
from ihs.dashboard.server import early
from ihs.jit import COMPILED
from ihs.search import warmup
from ihs.search.engine import Compiled
from ihs.search.run import Request


@pytest.mark.skipif(not COMPILED, reason="Nothing is compiled.")
def test_a_run_that_begins_before_the_compiler_ends_gives_the_same_schedule(monkeypatch):
    shop = ihs.read("gearbox-plant")
    expected = ihs.solve(shop, iterations=30)
    monkeypatch.setattr(warmup, "_compiled", {})
    monkeypatch.setattr(early, "_PAUSE_SECONDS", 0)
    request = Request(instance=shop, params=ihs.Params(iterations=30))
    search = early.EarlySearch(request, slice_seconds=1e-9)  # the least that a step can do
    while (progress := search.step()).iterations < 2:
        assert progress.seconds == 0
    warmup._compiled[early.FIRST] = Compiled.LOOP
    assert (search.result().schedule, search.result().curve) == (expected.schedule, expected.curve)
