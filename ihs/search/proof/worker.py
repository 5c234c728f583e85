"""The prover's process. It reads its task from stdin, and reports on stdout in lines of JSON."""

import json
import math
import os
import pickle
import sys
import threading
from contextlib import suppress
from pathlib import Path
from typing import Any

from ortools.sat.python import cp_model

from ihs.search.proof.model import Model

#: CP-SAT gives its bounds as floats, which are exact up to here.
_MOST_EXACT = 2**52
_saying = threading.Lock()


def _say(**news: Any) -> None:
    with _saying:
        print(json.dumps(news), flush=True)


def _say_bound(bound: float) -> None:
    if 0 < bound < _MOST_EXACT:
        _say(bound=math.ceil(bound - 1e-6))


class _Reporter(cp_model.CpSolverSolutionCallback):  # type: ignore[misc]
    def __init__(self, model: Model) -> None:
        super().__init__()
        self._model = model

    def on_solution_callback(self) -> None:
        _say(plan=[column.tolist() for column in self._model.plan(self)])


def _end_with_parent() -> None:
    os.read(sys.stdin.fileno(), 1)
    os._exit(0)


def main() -> None:
    with suppress(OSError):  # where memory runs out, Linux ends this process first
        Path("/proc/self/oom_score_adj").write_text("1000")
    shop, least, below, seed, threads = pickle.load(sys.stdin.buffer)
    threading.Thread(target=_end_with_parent, daemon=True).start()
    model, solver = Model(shop, least, below), cp_model.CpSolver()
    settings = solver.parameters
    settings.num_workers, settings.random_seed = threads, seed % 2**31
    settings.cp_model_probing_level = settings.symmetry_level = 0
    # Of two workers, one would by default seek better schedules. Here it raises the bound.
    settings.subsolvers.extend(["default_lp", "objective_lb_search_no_lp"])
    settings.num_full_subsolvers = min(threads, 2)
    settings.use_dynamic_precedence_in_disjunctive = True
    settings.catch_sigint_signal = False
    solver.best_bound_callback = _say_bound
    status = solver.solve(model.model, _Reporter(model))
    if status == cp_model.INFEASIBLE:
        _say(bound=below, is_done=True)
    elif status == cp_model.OPTIMAL:
        _say(bound=solver.value(model.value), is_done=True)


if __name__ == "__main__":
    main()
