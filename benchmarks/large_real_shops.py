"""Made-up shops with shifts, 20 families and due dates: the first plan, and how cost grows.

Each shop gets a process of its own, so that its memory is its own.
"""

import multiprocessing
import resource
from concurrent.futures import ProcessPoolExecutor
from time import perf_counter

import ihs
from benchmarks.common import show
from benchmarks.real_shops import factory
from ihs.search.warmup import kind_of, warm_up

#: Operations, weeks and goal.
CASES = (
    *((2_000, 13, goal) for goal in ("tardiness", "late-jobs", "flow-time", "makespan")),
    (20_000, 13, "tardiness"),
    (2_000, 130, "tardiness"),
)
SECONDS = 10
_LAST_SHARE = 0.6  # by then the time goes to moves, and no longer to trying rules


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
    middle = next(progress for progress in search if progress.fraction >= _LAST_SHARE)
    result = search.result()
    move = (result.seconds - middle.seconds) / (result.evaluations - middle.evaluations)
    gain, peak = round(100 * (1 - result.value / first.best), 1), _megabytes()
    return [
        operations,
        weeks,
        goal,
        round(waited, 2),
        gain,
        round(1e6 * move, 1),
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
