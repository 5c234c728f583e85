from dataclasses import replace

import numpy as np
from hypothesis import given

from benchmarks.random_shops import real_shop
from ihs import Downtime
from ihs.model.arrays import Flattened
from ihs.model.generate import random_shop
from ihs.model.timing import earliest, earliest_of_many
from tests.shops import SEEDS


@given(SEEDS)
def test_many_options_are_timed_as_each_would_be_alone(seed):
    rng, plain = np.random.default_rng(seed), random_shop(3, 2, 2, 2, seed=seed)
    stops = [Downtime(plain.machines[0], start, start + 4) for start in (5, 12, 40)]
    for instance in (real_shop(seed), replace(plain, downtime=stops)):
        shop = Flattened(instance).shop
        none = len(shop.time)
        option, other = rng.integers(none, size=(2, 60))
        machine = shop.machine[option]
        before = np.where((shop.machine[other] == machine) & (machine < shop.machines), other, none)
        op = shop.first_option.searchsorted(option, side="right") - 1
        ready, free = rng.integers(70, size=(2, 60))
        cases = np.column_stack([op, option, ready, before, free])
        timed = np.column_stack(earliest_of_many(shop, *cases.T))
        assert timed.tolist() == [list(earliest(shop, *case)) for case in cases.tolist()]
