import numpy as np
import pytest
from hypothesis import given

import ihs
from ihs import Instance, Job, Params
from ihs.search.harmony import harmony_search
from ihs.search.memory import new_state
from ihs.search.start import fill_memory
from ihs.studies.trace import Gap, Tracer
from tests.shops import SEEDS, shops

pytestmark = pytest.mark.kernels

PARAMS = Params(hms=5, nhm=3, hmcr=0.8, par=0.3, stop_at_bound=False)


@given(shops(), SEEDS)
def test_a_traced_iteration_equals_a_real_one(instance, seed):
    tracer, rng = Tracer(instance, PARAMS, seed), np.random.default_rng(seed)
    state = new_state(tracer.shop, PARAMS)
    fill_memory(tracer.shop, state, rng, 0, PARAMS.hms)
    for first in range(0, 9, PARAMS.nhm):
        tracer.iterate()
        harmony_search(tracer.shop, state, rng, first, first + PARAMS.nhm, -1)
        for traced, real in zip(tracer.state.memory, state.memory, strict=True):
            assert np.array_equal(traced, real)
    best = tracer.memory()[0]
    result = ihs.solve(instance, params=PARAMS, iterations=3, seed=seed)
    assert tracer.schedule(best.mss, best.oss) == result.schedule


def test_a_placement_shows_the_gaps_that_were_tried():
    jobs = [Job("x", [{"A": 1}, {"B": 2}, {"A": 3}, {"B": 1}]), Job("y", [{"B": 3}])]
    tracer = Tracer(Instance(machines=["A", "B"], jobs=jobs), PARAMS, seed=1)
    placement = tracer.placement(np.uint16([0] * 5), np.uint16([0, 0, 0, 0, 1]), 4)
    assert placement == (4, 0, [Gap(0, 1, False), Gap(3, 6, True)])
