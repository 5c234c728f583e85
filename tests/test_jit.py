import os
import subprocess
import sys

import pytest

from ihs.jit import COMPILED
from ihs.search.methods import METHODS
from tests.shops import ROOT

RUNS = """
import ihs
from dataclasses import replace
from ihs.search.methods import METHODS
shop = ihs.read("pump-parts")
for shop in shop, replace(shop, downtime=[ihs.Downtime(shop.machines[0], 5, 20)]):
    for method in METHODS:
        params = ihs.Params(hms=6, nhm=4, stop_at_bound=False)
        result = ihs.solve(shop, method, params, iterations=12, seed=3)
        print(method, result.evaluations, list(result.schedule))
from ihs.model.generate import random_shop
squeezed = ihs.solve(random_shop(15, 10, 10, 1, seed=1), "hybrid", iterations=1)
print(squeezed.evaluations, [task.start for task in squeezed.schedule])
"""


def output(code, **environment):
    command = [sys.executable, "-c", code]
    return subprocess.check_output(command, cwd=ROOT, env=os.environ | environment, text=True)


@pytest.mark.skipif(not COMPILED, reason="There is no compiled code to compare with.")
@pytest.mark.slow
def test_a_seed_gives_the_same_schedule_compiled_with_the_jit_off_and_without_numba():
    compiled = output(RUNS)
    assert compiled.count("Task(") == 2 * len(METHODS) * 26
    assert output(RUNS, NUMBA_DISABLE_JIT="1") == compiled
    assert output("import sys; sys.modules['numba'] = None" + RUNS) == compiled


def test_kernels_still_compile_where_no_cache_can_be_written():
    # numba finds no place to cache a function that has no source file.
    code = "from ihs.jit import kernel; print(kernel(lambda x: x + 1)(1))"
    assert output(code) == "2\n"
