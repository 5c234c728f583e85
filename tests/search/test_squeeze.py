import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from scipy.optimize import isotonic_regression

import ihs
from ihs.model.arrays import Flattened
from ihs.model.bounds import bound_of
from ihs.model.generate import random_shop
from ihs.model.rules import Downtime, Pin
from ihs.search.hybrid import squeeze
from ihs.search.hybrid.compose import Composer
from ihs.search.hybrid.reflection import new_cloud, reflect_row
from ihs.search.run import Request, Search, checked
from ihs.search.warmup import kind_of
from tests.shops import SEEDS, shops

pytestmark = pytest.mark.kernels


def squeezed(flat, seed):
    rng, bound = np.random.default_rng(seed), bound_of(flat.shop)
    first = Composer(flat.shop, bound).afresh(rng, 0).plan
    return squeeze.Squeeze(flat.shop, first, bound.value, math.inf, rng)


@given(seed=SEEDS)
def test_a_row_is_mirrored_where_scipy_finds_the_nearest_points(seed):
    rng, shop = np.random.default_rng(seed), Flattened(random_shop(1, 4, 9, 1, seed=seed)).shop
    time = shop.time.astype(float)
    horizon = time.sum() * rng.uniform(1, 2)
    points = rng.uniform(-0.2, 1.2, 9) * horizon
    cloud = new_cloud(shop, shop.first_option[:-1], points, horizon)
    reflect_row(cloud, 0, 9, horizon)
    packed = np.cumsum(time) - time / 2
    idle = isotonic_regression(points - packed, weights=time).x.clip(0, horizon - time.sum())
    assert (cloud.mirrored + points) / 2 == pytest.approx(packed + idle, abs=1e-3 * horizon)


@given(shop=shops(constrained=False), seed=SEEDS)
def test_the_cost_of_a_squeeze_is_its_checked_schedules(shop, seed):
    flat = Flattened(shop)
    drafting = squeezed(flat, seed)
    before = drafting.cost
    drafting.step()
    assert drafting.cost <= before
    assert checked(flat, drafting.plan).makespan == flat.time(drafting.cost)


@pytest.mark.parametrize("seed", [1, 2, 3])
def test_squeezing_closes_a_third_of_a_first_plans_gap_to_the_bound(seed):
    flat = Flattened(random_shop(12, 12, 13, 1, seed=seed))
    drafting, bound = squeezed(flat, seed), bound_of(flat.shop).value
    before = drafting.cost
    while not drafting.is_done:
        drafting.step()
    assert drafting.cost - bound < 2 / 3 * (before - bound)


def test_a_squeezed_run_is_the_same_however_it_is_sliced(monkeypatch):
    monkeypatch.setattr(squeeze, "_LEAST_OPERATIONS", 2)
    monkeypatch.setattr(squeeze, "_NEAR_ENOUGH", 0)
    shop = random_shop(6, 6, 6, 1, seed=3)
    params = ihs.Params(iterations=3, stop_at_bound=False)
    request = Request(instance=shop, method="hybrid", params=params)
    sliced, whole = (Search(request, n, seconds).result() for n, seconds in ((1, 1e-4), (2, 1)))
    assert (sliced.schedule, sliced.evaluations) == (whole.schedule, whole.evaluations)


def test_only_the_hybrid_in_a_rigid_shop_waits_for_this_kernel():
    rigid, flexible = (random_shop(15, 10, 10, flexibility, seed=1) for flexibility in (1, 5))
    assert kind_of(rigid, "makespan", "hybrid") == "rigid"
    assert kind_of(rigid, "makespan", "ihs") == kind_of(flexible, "makespan", "hybrid") == "plain"


@pytest.mark.parametrize("feature", [None, "downtime", "pins", "now", "release"])
def test_the_kernel_is_compiled_for_just_the_shops_that_are_squeezed(feature):
    shop = random_shop(15, 10, 10, 1, seed=1)
    first, _, times = next(iter(shop.operations()))
    machine = next(iter(times))
    changes = {
        None: {},
        "downtime": {"downtime": [Downtime(machine, 5, 9)]},
        "pins": {"pins": [Pin(first.name, 1, machine, 0)]},
        "now": {"now": 3},
        "release": {"jobs": [replace(first, release=4), *shop.jobs[1:]]},
    }
    shop = replace(shop, **changes[feature])
    assert Flattened(shop).shop.constrained == bool(feature)
    assert kind_of(shop, "makespan") == ("plain" if feature else "rigid")
