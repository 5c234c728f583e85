import itertools
import sys
from dataclasses import replace

import psutil
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import ihs
from benchmarks.enumeration import Twin
from benchmarks.random_shops import real_shop
from ihs.formats.result_json import result_document, result_from
from ihs.model.arrays import Flattened
from ihs.model.generate import random_shop
from ihs.model.goals import GOALS
from ihs.model.judging import judged
from ihs.search import run as search
from ihs.search.proof import prover
from ihs.search.proof import run as proof
from tests.patience import PATIENCE_SECONDS
from tests.shops import SEEDS

cp_model = pytest.importorskip("ortools.sat.python.cp_model")
SHOP = random_shop(5, 5, 5, 1, seed=6)
HARD = random_shop(20, 20, 20, 1, seed=1)


@pytest.fixture(autouse=True)
def prover_takes_no_time(monkeypatch):
    monkeypatch.setattr(proof, "perf_counter", lambda: 0.0)


@settings(max_examples=150)
@given(SEEDS, st.sampled_from(list(GOALS)))
def test_the_model_never_passes_the_optimum_and_meets_it_where_it_leaves_nothing_out(seed, goal):
    from ihs.search.proof.model import Model

    shop = real_shop(seed, 5)
    flat, solver = Flattened(shop, goal=goal), cp_model.CpSolver()
    optimum = flat.amount(Twin(shop).optima()[goal][0])
    model, solver.parameters.num_workers = Model(flat.shop, 0, optimum + 1), 1
    assert solver.solve(model.model) == cp_model.OPTIMAL
    assert solver.value(model.value) == optimum or prover.left_out(flat.shop)


def provers():
    children = [c for c in psutil.Process().children() if c.status() != psutil.STATUS_ZOMBIE]
    return [child for child in children if "ihs.search.proof.worker" in child.cmdline()]


def test_a_poor_schedule_is_beaten_and_the_best_is_proven_but_not_in_a_file():
    poor, result = ihs.solve(SHOP, "lpt"), ihs.solve(SHOP, "lpt", prove=True, time_limit=20)
    assert (result.status, result.bound_source) == ("optimal", "CP-SAT")
    assert poor.lower_bound < result.lower_bound == result.makespan < poor.makespan
    assert result.makespan == ihs.solve(SHOP, "hybrid", iterations=50).makespan
    reopened = judged(SHOP, result_from(result_document(result)))
    assert (reopened.status, reopened.lower_bound) == ("finished", poor.lower_bound)


def test_the_prover_ends_with_stop():
    run = ihs.search(HARD, "spt", prove=True, time_limit=1000)
    first = next(run)
    [process] = provers()
    run.stop()
    assert (run.result().status, run.result().makespan) == ("stopped", first.best)
    psutil.wait_procs([process], PATIENCE_SECONDS)
    assert provers() == []


def test_a_prover_that_crashes_loses_no_schedule(monkeypatch):
    monkeypatch.setattr(prover, "_COMMAND", [sys.executable, "-c", "import os; os._exit(9)"])
    monkeypatch.setattr(search, "perf_counter", itertools.count(0, 0.05).__next__)
    result = ihs.solve(SHOP, "lpt", prove=True, time_limit=1)
    assert "the prover then failed" in result.bound_source and result.status == "finished"
    assert result.makespan <= ihs.solve(SHOP, "lpt").makespan


def test_a_relaxed_shop_says_what_was_left_out():
    shop = replace(SHOP, clock=ihs.Clock("2027-01-04"), shifts=[ihs.Shift("00:00", "23:00")])
    result = ihs.solve(shop, "lpt", prove=True, time_limit=20)
    assert (result.status, result.bound_source) == ("optimal", "CP-SAT, leaving out shifts")


def test_without_the_extra_proving_is_refused(monkeypatch):
    monkeypatch.setattr(proof, "is_installed", lambda: False)
    with pytest.raises(ihs.InputError, match=r"pip install .*exact"):
        ihs.solve(SHOP, prove=True)
