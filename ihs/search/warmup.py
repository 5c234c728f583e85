"""Compile a method ahead of its run, so that compiling never counts as searching."""

import threading
from dataclasses import replace
from functools import cache, partial
from typing import Literal, TypeAlias, get_args

import numpy as np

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
from ihs.search.engine import Brief, Compiled
from ihs.search.hybrid.squeeze import Squeeze, is_rigid
from ihs.search.methods import METHODS
from ihs.search.params import Params

#: Which kernels a run needs. They are compiled apart, so that a plain shop waits for no others.
Kind: TypeAlias = Literal["plain", "rigid", "timed", "sum goal"]

_compiled: dict[tuple[str, Kind], Compiled] = {}
_locks = {(method, kind): threading.Lock() for method in METHODS for kind in get_args(Kind)}


def kind_of(instance: Instance, goal: str, method: str = "hybrid") -> Kind:
    if goal != MAKESPAN:
        return "sum goal"
    if needs_real_arrays(instance, goal):
        return "timed"
    is_constrained = instance.downtime or instance.pins or instance.now
    if is_constrained or any(job.release for job in instance.jobs):
        return "plain"
    if not METHODS[method].local_search:
        return "plain"
    options = [len(times) for _, _, times in instance.operations()]
    return "rigid" if is_rigid(len(options), sum(options)) else "plain"


def compiled(method: str, kind: Kind = "plain") -> Compiled:
    if not COMPILED or METHODS[method].is_rule:
        return Compiled.ALL
    return _compiled.get((method, kind), Compiled.NOTHING)


def warm_up(method: str, kind: Kind = "plain", part: Compiled = Compiled.ALL) -> None:
    """Compile the method's kernels, or load them from disk, by solving a tiny shop."""
    if compiled(method, kind) < part:
        run_apart(partial(_compile, method, kind, part))


def _compile(method: str, kind: Kind, part: Compiled) -> None:
    with _locks[method, kind]:
        if compiled(method, kind) < part:
            _solve_tiny_shop(method, kind, part)
            _compiled[method, kind] = part


@cache
def warm_up_replanning(kind: Kind = "plain") -> None:
    warm_up("hybrid", kind)
    if COMPILED:
        run_apart(partial(_calm_tiny_shop, kind))


def _calm_tiny_shop(kind: Kind) -> None:
    shop, plan = _solve_tiny_shop("hybrid", kind)
    next(calm(shop, plan, plan, seed=0, seconds=1))


def _solve_tiny_shop(method: str, kind: Kind, part: Compiled = Compiled.ALL) -> tuple[Shop, Plan]:
    instance = random_shop(2, 2, 2, 2, seed=0)
    if kind in ("timed", "sum goal"):
        instance = replace(instance, clock=Clock("2027-01-04"), shifts=[Shift("08:00", "16:00")])
    shop = Flattened(instance, goal=FLOW_TIME if kind == "sum goal" else MAKESPAN).shop
    params = Params(hms=2, nhm=2, iterations=2, stop_at_bound=False)
    engine = METHODS[method].engine(Brief(shop, bound_of(shop), params, seed=0))
    engine.compiled = part
    while not engine.done:
        engine.advance(1, elapsed=0)
    if kind == "rigid":
        Squeeze(shop, engine.plan(), 1, 1.0, np.random.default_rng(0)).step()
    if part == Compiled.ALL:  # a short hybrid never decodes
        plan_of(shop, ids(shop.operations), shop.job, new_board(shop))
    return shop, engine.plan()
