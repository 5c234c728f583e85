"""Made-up shops with shifts, 20 families and due dates: the first plan, and how cost grows.

Each shop gets a process of its own, so that its memory is its own.
"""

import multiprocessing
import resource
from concurrent.futures import ProcessPoolExecutor
from time import perf_counter, thread_time
from typing import Any
from unittest.mock import patch

import ihs
from benchmarks.common import show
from benchmarks.real_shops import factory
from ihs.search.hybrid.real import improver
from ihs.search.hybrid.real.anneal import anneal
from ihs.search.warmup import kind_of, warm_up

#: Operations, weeks and goal.
CASES = (
    *((2_000, 13, goal) for goal in ("tardiness", "late-jobs", "flow-time", "makespan")),
    # Flow time never reaches its bound, which would end the moves.
    (20_000, 13, "flow-time"),
    (2_000, 130, "flow-time"),
)
SECONDS = 10


class Stopwatch:
    """Stands in for the annealing kernel, since a run also spends time on trying rules."""

    def __init__(self) -> None:
        self.seconds, self.moves = 0.0, 0

    def __call__(self, *arguments: Any) -> tuple[int, int, bool]:
        began, outcome = thread_time(), anneal(*arguments)
        self.seconds += thread_time() - began
        self.moves += outcome[0] - arguments[3].moves
        return outcome


def _megabytes() -> float:
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024


def measure(operations: int, weeks: int, goal: str) -> list[object]:
    warm_up("hybrid", kind_of(factory(8), goal))
    before, shop = _megabytes(), factory(operations, weeks)
    began = perf_counter()
    search = ihs.search(shop, "hybrid", time_limit=SECONDS, goal=goal)
    first = next(search)
    assert len(first.schedule) == operations  # built and checked
    waited = perf_counter() - began
    with patch.object(improver, "anneal", stopwatch := Stopwatch()):
        result = search.result()
    gain, peak = round(100 * (1 - result.value / first.best), 1), _megabytes()
    return [
        operations,
        weeks,
        goal,
        round(waited, 2),
        gain,
        round(1e6 * stopwatch.seconds / stopwatch.moves, 1) if stopwatch.moves else "",
        round(peak),
        round(peak - before),
    ]


def main() -> None:
    context = multiprocessing.get_context("spawn")
    with ProcessPoolExecutor(1, context, max_tasks_per_child=1) as pool:
        for goal in ("tardiness", "makespan"):  # compiling must not count
            pool.submit(warm_up, "hybrid", kind_of(factory(8), goal)).result()
        rows = [pool.submit(measure, *case).result() for case in CASES]
    titles = ["Operations", "Weeks", "Goal", "First plan (s)", "Gain in 10 s (%)", "A move (µs)"]
    show([*titles, "Peak (MB)", "Of it the shop's"], rows)


if __name__ == "__main__":
    main()
