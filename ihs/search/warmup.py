"""Compile a method ahead of its run, so that compiling never counts as searching."""

import threading
from functools import cache, partial

from ihs.interrupts import run_apart
from ihs.jit import COMPILED
from ihs.model.arrays import Flattened, Plan, Shop
from ihs.model.bounds import bound_of
from ihs.model.generate import random_shop
from ihs.search.calm import calm
from ihs.search.engine import Brief
from ihs.search.methods import METHODS
from ihs.search.params import Params

_ready: set[str] = set()
_locks = {method: threading.Lock() for method in METHODS}


def is_ready(method: str) -> bool:
    return not COMPILED or method in _ready


def warm_up(method: str) -> None:
    """Compile the method's kernels, or load them from disk, by solving a tiny shop."""
    if not is_ready(method):
        run_apart(partial(_compile, method))


def _compile(method: str) -> None:
    with _locks[method]:
        if not is_ready(method):
            _solve_tiny_shop(method)
            _ready.add(method)


@cache
def warm_up_replanning() -> None:
    warm_up("hybrid")
    if COMPILED:
        run_apart(_calm_tiny_shop)


def _calm_tiny_shop() -> None:
    shop, plan = _solve_tiny_shop("hybrid")
    next(calm(shop, plan, plan, seed=0, seconds=1))


def _solve_tiny_shop(method: str) -> tuple[Shop, Plan]:
    shop = Flattened(random_shop(2, 2, 2, 2, seed=0)).shop
    params = Params(hms=2, nhm=2, iterations=2, stop_at_bound=False)
    engine = METHODS[method].engine(Brief(shop, bound_of(shop), params, seed=0))
    while not engine.done:
        engine.advance(1, elapsed=0)
    return shop, engine.plan()
