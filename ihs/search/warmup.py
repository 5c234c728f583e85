"""Compile a method ahead of its run, so that compiling never counts as searching."""

import threading
from dataclasses import replace
from functools import cache, partial
from typing import Literal, TypeAlias, get_args

from ihs.interrupts import run_apart
from ihs.jit import COMPILED
from ihs.model.arrays import Flattened, Plan, Shop, ids, needs_real_arrays
from ihs.model.bounds import bound_of
from ihs.model.clock import Clock
from ihs.model.generate import random_shop
from ihs.model.goals import FLOW_TIME, MAKESPAN
from ihs.model.instance import Instance
from ihs.model.rules import Shift
from ihs.search.calm import calm
from ihs.search.decoding import new_board, plan_of
from ihs.search.engine import Brief
from ihs.search.methods import METHODS
from ihs.search.params import Params

#: Which kernels a run needs. They are compiled apart, so that a plain shop waits for no others.
Kind: TypeAlias = Literal["plain", "timed", "sum goal"]

_ready: set[tuple[str, Kind]] = set()
_locks = {(method, kind): threading.Lock() for method in METHODS for kind in get_args(Kind)}


def kind_of(instance: Instance, goal: str) -> Kind:
    return (
        "sum goal"
        if goal != MAKESPAN
        else "timed"
        if needs_real_arrays(instance, goal)
        else "plain"
    )


def is_ready(method: str, kind: Kind = "plain") -> bool:
    return not COMPILED or (method, kind) in _ready


def warm_up(method: str, kind: Kind = "plain") -> None:
    """Compile the method's kernels, or load them from disk, by solving a tiny shop."""
    if not is_ready(method, kind):
        run_apart(partial(_compile, method, kind))


def _compile(method: str, kind: Kind) -> None:
    with _locks[method, kind]:
        if not is_ready(method, kind):
            _solve_tiny_shop(method, kind)
            _ready.add((method, kind))


@cache
def warm_up_replanning(kind: Kind = "plain") -> None:
    warm_up("hybrid", kind)
    if COMPILED:
        run_apart(partial(_calm_tiny_shop, kind))


def _calm_tiny_shop(kind: Kind) -> None:
    shop, plan = _solve_tiny_shop("hybrid", kind)
    next(calm(shop, plan, plan, seed=0, seconds=1))


def _solve_tiny_shop(method: str, kind: Kind) -> tuple[Shop, Plan]:
    instance = random_shop(2, 2, 2, 2, seed=0)
    if kind != "plain":
        instance = replace(instance, clock=Clock("2027-01-04"), shifts=[Shift("08:00", "16:00")])
    shop = Flattened(instance, goal=FLOW_TIME if kind == "sum goal" else MAKESPAN).shop
    params = Params(hms=2, nhm=2, iterations=2, stop_at_bound=False)
    engine = METHODS[method].engine(Brief(shop, bound_of(shop), params, seed=0))
    while not engine.done:
        engine.advance(1, elapsed=0)
    plan_of(shop, ids(shop.operations), shop.job, new_board(shop))  # a short hybrid never decodes
    return shop, engine.plan()
