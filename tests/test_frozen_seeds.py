"""The schedule that a seed gives is frozen for every method but `hybrid`, since links name seeds.

`frozen/seeds.json` has four made-up shops, and the hash of each whole schedule in release 776c2b6.
"""

import hashlib
import json

import pytest

import ihs
from tests.shops import ROOT

RECORD = json.loads((ROOT / "tests" / "frozen" / "seeds.json").read_bytes())
SHOPS = {name: ihs.read(json.dumps(shop).encode()) for name, shop in RECORD["shops"].items()}


def schedule_hash(shop, method, goal):
    result = ihs.solve(shop, method, ihs.Params(**RECORD["params"]), seed=RECORD["seed"], goal=goal)
    rows = json.dumps([list(task) for task in result.schedule])
    return hashlib.sha256(rows.encode()).hexdigest()[:16]


@pytest.mark.kernels
@pytest.mark.parametrize("method", RECORD["hashes"])
def test_a_seed_gives_the_released_schedule(method):
    recorded = RECORD["hashes"][method]
    assert {
        name: {goal: schedule_hash(SHOPS[name], method, goal) for goal in goals}
        for name, goals in recorded.items()
    } == recorded
